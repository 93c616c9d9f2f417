namespace DoseGrain.Statistics;

/// <summary>
/// Draws the measurements of a stage's patients. The random numbers do not depend on the time of the data cut, so a
/// later cut draws the same patients again with more of their visits.
/// </summary>
internal sealed class VisitDraws
{
    /// <summary>The parts of a group's random key.</summary>
    private const int DropoutPart = 0;
    private const int OutcomesPart = 1;

    private readonly Visits visits;
    private readonly TrueConditions conditions;
    private readonly Leaving leaving;
    private readonly double[] times;
    private readonly int vectors;

    /// <summary>
    /// Rows of measurements: each one's share of the effect, and the columns of the covariance's root.
    /// </summary>
    private readonly LaneArray onset;
    private readonly LaneArray root;

    /// <summary>The same for the arm being drawn: its means, and the root times its SD.</summary>
    private readonly LaneArray means;
    private readonly LaneArray scaledRoot;
    private (double Key, int Patients, double Effect)[] arms = [];
    private double[] errors = [];
    private int[] seen = [];
    private int[] order = [];

    public VisitDraws(TrueConditions conditions)
    {
        (this.conditions, visits) = (conditions, conditions.Visits!.Visits);
        var covariance = new VisitCovariance(visits);
        (times, leaving) = ([.. visits.Times], new Leaving(conditions.Visits, covariance.Sd));
        (int width, int measurements) = (1 + times.Length, visits.Measurements);
        vectors = LaneArray.VectorsFor(width);
        (onset, means) = (new(vectors), new(vectors));
        (root, scaledRoot) = (new(measurements * vectors), new(measurements * vectors));
        for (int row = 0; row < width; row++)
        {
            onset.Scalars[row] = row == 0 ? 0 : visits.OnsetAt(row - 1);
            for (int k = 0; k < measurements; k++)
            {
                root.Scalars[LaneArray.PlaceOf(row, k, measurements)] = covariance.Root(row, k + width - measurements);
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

        bool needsOrder = !cut.Arrivals.IsEmpty || conditions.Drift is not null;
        ReadOnlySpan<int> places = needsOrder ? Shuffle(key, drawn.Patients) : [];
        drawn.Clear();
        VisitTable table = drawn.Visits ??= new VisitTable();
        for (int i = 0; i < groups.Length; i++)
        {
            (double arm, int patients, double effect) = arms[i];
            int first = table.Add(visits, arm, stage.Index, patients);
            Span<double> rows = table.RowsFrom(first);
            LaneArray.Reserve(ref seen, patients);
            Measure(groups[i].Then(OutcomesPart), patients, control, effect, conditions.Sd!.At(arm), rows);
            leaving.Decide(
                groups[i].Then(DropoutPart), conditions.Dropout.At(arm), control, rows, seen.AsSpan(0, patients));
            if (needsOrder)
            {
                PlaceInTime(places.Slice(first, patients), stage, cut, rows);
            }

            Conclude(drawn, arm, patients, rows, near: control + effect + drift);
        }
    }

    [MethodImpl(Kernel.Options)]
    private static void FillWithNormals(RandomStream random, Span<double> numbers)
    {
        foreach (ref double number in numbers)
        {
            number = random.Normal();
        }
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

    /// <summary>Draws all the measurements of an arm's patients, as if nobody left and nothing drifted.</summary>
    private void Measure(RandomKey key, int patients, double control, double effect, double sd, Span<double> rows)
    {
        LaneArray.Reserve(ref errors, patients * visits.Measurements);
        Span<double> own = errors.AsSpan(0, patients * visits.Measurements);
        RandomStream random = key.Stream();
        FillWithNormals(random, conditions.Errors is null ? own : []);
        for (int k = 0; conditions.Errors is not null && k < own.Length; k++)
        {
            own[k] = PatientDraws.Error(ref random, conditions.Errors);
        }

        means.Scalars.Fill(control);
        means.Scalars[0] = visits.Baseline ? control : 0;
        LaneMath.AddTo(means.Vectors, effect, onset.Vectors);
        scaledRoot.Vectors.Clear();
        LaneMath.AddTo(scaledRoot.Vectors, sd, root.Vectors);
        Correlate(own, visits.Measurements, rows);
    }

    /// <summary>Each row's last vector runs into the next row, which is written after it.</summary>
    [MethodImpl(Kernel.Options)]
    private void Correlate(ReadOnlySpan<double> independent, int measurements, Span<double> rows)
    {
        ReadOnlySpan<Lanes> columns = scaledRoot.Vectors;
        ReadOnlySpan<Lanes> start = means.Vectors;
        for (int at = 0, row = 0; at < independent.Length; at += measurements, row += 1 + times.Length)
        {
            ReadOnlySpan<double> own = independent.Slice(at, measurements);
            for (int v = 0; v < start.Length; v++)
            {
                Lanes sum = start[v];
                ReadOnlySpan<Lanes> part = columns.Slice(v * own.Length, own.Length);
                for (int k = 0; k < own.Length; k++)
                {
                    sum = LaneMath.MultiplyAdd(Lanes.Of(own[k]), part[k], sum);
                }

                sum.CopyTo(rows[(row + (v * LaneArray.Width))..]);
            }
        }
    }

    /// <summary>
    /// Holds back the visits that are not yet due, and adds the drift to the visits but not the baseline.
    /// </summary>
    private void PlaceInTime(ReadOnlySpan<int> places, (int Index, double Before) stage, DataCut cut, Span<double> rows)
    {
        for (int patient = 0; patient < places.Length; patient++)
        {
            while (seen[patient] > 0 && !cut.IsDue(places[patient], times[seen[patient] - 1]))
            {
                seen[patient]--;
            }

            if (conditions.Drift?.At(stage.Before + places[patient], stage.Index) is double shift)
            {
                foreach (ref double outcome in rows.Slice(1 + (patient * (1 + times.Length)), times.Length))
                {
                    outcome += shift;
                }
            }
        }
    }

    /// <summary>Marks the visits that an arm's patients lack, and gives the groups the arm's last visit.</summary>
    /// <param name="near">A value near the arm's mean, to avoid losing digits.</param>
    [MethodImpl(Kernel.Options)]
    private void Conclude(SufficientStatistics drawn, double arm, int patients, Span<double> rows, double near)
    {
        (int width, int observed, double sum, double squares) = (1 + times.Length, 0, 0, 0);
        for (int patient = 0; patient < patients; patient++)
        {
            Span<double> row = rows.Slice(patient * width, width);
            if (seen[patient] < width - 1)
            {
                row[(1 + seen[patient])..].Fill(double.NaN);
                continue;
            }

            double gap = row[^1] - near;
            (observed, sum, squares) = (observed + 1, sum + gap, squares + (gap * gap));
        }

        drawn.Add(arm, patients, observed, [near + (sum / observed)]);
        drawn.Scatter[0] += observed > 0 ? Math.Max(squares - (sum * sum / observed), 0) : 0;
    }
}
