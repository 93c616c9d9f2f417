using System.Runtime.CompilerServices;

namespace DoseGrain.Statistics;

/// <summary>The patients of a stage as a calendar has them at one time.</summary>
/// <param name="arrivals">
/// When each was enrolled, in that order; empty if all of them have had their last visit.
/// </param>
internal readonly ref struct DataCut(ReadOnlySpan<double> arrivals, double time)
{
    public ReadOnlySpan<double> Arrivals { get; } = arrivals;

    /// <summary>Whether a patient's visit at this time after enrolment has come.</summary>
    public bool IsDue(int patient, double visit) => Arrivals.IsEmpty || Arrivals[patient] + visit <= time;
}

/// <summary>
/// Draws the measurements of a stage's patients, and who leaves when. The random numbers do not depend on the time of
/// the data cut, so a later cut draws the same patients again with more of their visits.
/// </summary>
internal sealed class VisitDraws
{
    /// <summary>The parts of a group's random key.</summary>
    private const int DropoutPart = 0;
    private const int OutcomesPart = 1;

    /// <summary>The chance of leaving is bounded beforehand for each whole SD of a value, up to this many.</summary>
    private const int BoundedSds = 4;

    private readonly VisitConditions course;
    private readonly TrueConditions conditions;
    private readonly double[] times;
    private readonly double[] spreads;
    private readonly int width;
    private readonly int vectors;

    /// <summary>
    /// Rows of measurements: the columns of the covariance's root, each one's onset, and 1 at each visit.
    /// </summary>
    private readonly LaneArray root;
    private readonly LaneArray onset;
    private readonly LaneArray treated;
    private readonly double[] normals;
    private readonly double[] bounds = new double[(2 * BoundedSds) + 2];
    private (double Key, int Patients, double Effect)[] arms = [];
    private int[] order = [];
    private (double Dropout, double LogOdds) leaving = (double.NaN, 0);

    public VisitDraws(TrueConditions conditions)
    {
        (this.conditions, course) = (conditions, conditions.Visits!);
        var covariance = new VisitCovariance(course.Visits);
        (times, spreads, width) = ([.. course.Visits.Times], covariance.Sd, covariance.Sd.Length);
        vectors = LaneArray.VectorsFor(width);
        (root, onset, treated) = (new(width * vectors), new(vectors), new(vectors));
        normals = new double[width];
        for (int k = 0; k < width; k++)
        {
            (onset.Scalars[k], treated.Scalars[k]) = k == 0 ? (0, 0) : (course.Visits.OnsetAt(k - 1), 1);
            for (int row = 0; row < width; row++)
            {
                root.Scalars[(k * vectors * LaneArray.Width) + row] = covariance.Root(row, k);
            }
        }
    }

    /// <param name="key">The stage's key.</param>
    /// <param name="stage">Its index, and the trial's patients who were enrolled before it.</param>
    /// <param name="control">The control's true mean, without any drift.</param>
    /// <param name="drawn">Holds the last visit's expected outcomes, and gets the patients.</param>
    public void Draw(
        RandomKey key,
        ReadOnlySpan<RandomKey> groups,
        (int Index, double Before) stage,
        double control,
        DataCut cut,
        SufficientStatistics drawn)
    {
        double drift = conditions.Drift?.At(stage.Before, stage.Index) ?? 0;
        LaneArray.Reserve(ref arms, groups.Length);
        for (int i = 0; i < groups.Length; i++)
        {
            arms[i] = (drawn.Enrolled.Doses[i], (int)drawn.Observed(i), drawn.AllMeans[i] - drift - control);
        }

        bool inOrder = !cut.Arrivals.IsEmpty || conditions.Drift is { IsByStage: false };
        ReadOnlySpan<int> places = inOrder ? Shuffle(key, drawn.Patients) : [];
        drawn.Clear();
        VisitTable table = drawn.Visits ??= new VisitTable();
        for (int i = 0; i < groups.Length; i++)
        {
            (double arm, int patients, double effect) = arms[i];
            int first = table.Add(course.Visits, arm, stage.Index, patients);
            (RandomStream random, RandomStream leaves) =
                (groups[i].Then(OutcomesPart).Stream(), groups[i].Then(DropoutPart).Stream());
            double sd = conditions.Sd!.At(arm);
            bool mayLeave = PrepareLeaving(conditions.Dropout.At(arm));
            for (int patient = first; patient < first + patients; patient++)
            {
                double shift = inOrder ? conditions.Drift?.At(stage.Before + places[patient], stage.Index) ?? 0 : drift;
                Measure(ref random, table.RowLanes(patient), control, shift, effect, sd);
                Span<double> row = table.Row(patient);
                int seen = mayLeave ? VisitsBeforeLeaving(ref leaves, row, control, shift) : times.Length;
                while (inOrder && seen > 0 && !cut.IsDue(places[patient], times[seen - 1]))
                {
                    seen--;
                }

                row[0] = table.HasBaseline ? row[0] : 0;
                for (int missed = 1 + seen; missed < row.Length; missed++)
                {
                    row[missed] = double.NaN;
                }
            }

            AddLastVisit(drawn, arm, first, control + effect);
        }
    }

    /// <summary>Gives the groups the last visit of the arm just drawn.</summary>
    /// <param name="near">A value near the arm's mean, to avoid losing digits.</param>
    private static void AddLastVisit(SufficientStatistics drawn, double arm, int first, double near)
    {
        VisitTable table = drawn.Visits!;
        (int observed, double sum, double squares) = (0, 0, 0);
        for (int patient = first; patient < table.Count; patient++)
        {
            double gap = table.Row(patient)[^1] - near;
            (observed, sum, squares) =
                double.IsNaN(gap) ? (observed, sum, squares) : (observed + 1, sum + gap, squares + (gap * gap));
        }

        drawn.Add(arm, table.Count - first, observed, [near + (sum / observed)]);
        drawn.Scatter[0] += observed > 0 ? Math.Max(squares - (sum * sum / observed), 0) : 0;
    }

    /// <returns>Each patient's place in the stage's order of enrolment, which is random.</returns>
    private ReadOnlySpan<int> Shuffle(RandomKey key, int patients)
    {
        LaneArray.Reserve(ref order, patients);
        RandomStream random = key.Then(StageParts.SinglePatients).Stream();
        for (int i = 0; i < patients; i++)
        {
            int other = (int)(random.Uniform() * (i + 1));
            order[i] = order[other];
            order[other] = i;
        }

        return order.AsSpan(0, patients);
    }

    /// <summary>Draws all of a patient's measurements. A drift shifts the visits, and not the baseline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(
        ref RandomStream random,
        Span<Lanes> row,
        double control,
        double shift,
        double effect,
        double sd)
    {
        for (int k = course.Visits.Baseline ? 0 : 1; k < normals.Length; k++)
        {
            normals[k] =
                conditions.Errors is null ? random.Normal() : PatientDraws.Error(ref random, conditions.Errors);
        }

        for (int v = 0; v < row.Length; v++)
        {
            Lanes error = Lanes.Zero;
            for (int k = 0; k < normals.Length; k++)
            {
                error = LaneMath.MultiplyAdd(Lanes.Of(normals[k]), root[(k * vectors) + v], error);
            }

            row[v] = control + (shift * treated[v]) + (effect * onset[v]) + (sd * error);
        }
    }

    /// <summary>
    /// Finds the log odds of leaving before a visit, and bounds that spare most patients an exponential.
    /// </summary>
    /// <returns>Whether anybody leaves.</returns>
    private bool PrepareLeaving(double dropout)
    {
        if (dropout != leaving.Dropout)
        {
            leaving = (dropout, Math.Log(Math.Pow(1 - dropout, -1.0 / times.Length) - 1));
            for (int step = 0; step < bounds.Length; step++)
            {
                bounds[step] = step < bounds.Length - 1 ? ChanceOfLeaving(step - BoundedSds) : 1;
            }
        }

        return dropout > 0;
    }

    /// <param name="risk">The SDs by which the last value lies on the side that makes patients leave.</param>
    private double ChanceOfLeaving(double risk) =>
        1 / (1 + Math.Exp(-leaving.LogOdds - (Math.Abs(course.LogOddsPerSd) * risk)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int VisitsBeforeLeaving(ref RandomStream random, ReadOnlySpan<double> row, double control, double shift)
    {
        int seen = times.Length;
        double perUnit = Math.Sign(course.LogOddsPerSd) / course.ControlSd;
        for (int visit = 0; visit < times.Length; visit++)
        {
            // Every patient takes a random number for each visit, so that later patients' numbers stay the same.
            double chance = random.Uniform();
            double risk =
                spreads[visit] == 0 ? 0 : perUnit * (row[visit] - control - (visit > 0 ? shift : 0)) / spreads[visit];
            int step = (int)double.ClampNative(risk + BoundedSds + 1, 0, bounds.Length - 1);
            if (chance < bounds[step] && visit < seen && chance < ChanceOfLeaving(risk))
            {
                seen = visit;
            }
        }

        return seen;
    }
}
