namespace DoseGrain.Statistics;

/// <summary>
/// The enrolled patients of a trial with visits, in reusable buffers. A patient's row holds the baseline, or 0 in a
/// study without one, and then each visit's outcome. An outcome that is missing or yet to come is NaN.
/// </summary>
internal sealed class VisitTable
{
    private (double Arm, int Stage)[] patients = [];
    private double[] rows = [];

    public int Count { get; private set; }

    /// <summary>The length of a row: one more than the visits.</summary>
    public int Width { get; private set; }

    public bool HasBaseline { get; private set; }

    /// <summary>For real data with covariates: each patient's values. Otherwise empty.</summary>
    public List<IReadOnlyList<CovariateValue>> Covariates { get; } = [];

    /// <summary>
    /// The iterated fits to this table, which serve again for its next patients. The checks, the analysis and the
    /// report of real data all ask for the same fit, which is slow.
    /// </summary>
    public Dictionary<(VisitAnalysis, CovarianceStructure, int Stages, int Covariates), IteratedFit> Fits { get; } = [];

    /// <summary>Rises whenever the patients change.</summary>
    public long Edition { get; private set; }

    public double ArmOf(int patient) => patients[patient].Arm;

    public int StageOf(int patient) => patients[patient].Stage;

    public Span<double> Row(int patient) => rows.AsSpan(patient * Width, Width);

    /// <summary>The rows from a patient's on, and after them room for one more vector.</summary>
    public Span<double> RowsFrom(int patient) =>
        rows.AsSpan(patient * Width, ((Count - patient) * Width) + LaneArray.Width);

    /// <summary>The first patient after this one whose arm or stage differs, or else the count.</summary>
    public int EndOfRun(int patient)
    {
        (double arm, int stage) = patients[patient];
        while (patient < Count && patients[patient].Arm == arm && patients[patient].Stage == stage)
        {
            patient++;
        }

        return patient;
    }

    /// <summary>The mean baseline of all enrolled patients who have one, and the variance of that mean.</summary>
    public (double Mean, double Variance) MeanBaseline()
    {
        (int count, double first, double sum, double squares) = (0, 0, 0, 0);
        for (int at = 0; HasBaseline && at < Count * Width; at += Width)
        {
            if (!double.IsNaN(rows[at]))
            {
                first = count++ == 0 ? rows[at] : first;
                (sum, squares) = (sum + (rows[at] - first), squares + ((rows[at] - first) * (rows[at] - first)));
            }
        }

        return count < 2 ? (first, 0) : (first + (sum / count), (squares - (sum * sum / count)) / (count - 1) / count);
    }

    public void Clear()
    {
        Count = 0;
        Covariates.Clear();
        Edition++;
    }

    /// <summary>Adds patients of one arm and stage. The caller fills their rows, in order.</summary>
    /// <returns>The index of the first of them.</returns>
    public int Add(Visits visits, double arm, int stage, int count)
    {
        (Width, HasBaseline) = (1 + visits.Times.Count, visits.Baseline);
        int first = Grow(count);
        patients.AsSpan(first, count).Fill((arm, stage));
        return first;
    }

    public void Add(VisitTable other)
    {
        (Width, HasBaseline) = (other.Width, other.HasBaseline);
        int first = Grow(other.Count);
        other.patients.AsSpan(0, other.Count).CopyTo(patients.AsSpan(first));
        other.rows.AsSpan(0, other.Count * Width).CopyTo(rows.AsSpan(first * Width));
        Covariates.AddRange(other.Covariates);
    }

    public PatientVisits[] ToPatients() =>
    [
        .. Enumerable.Range(0, Count).Select(i => new PatientVisits(DoseLine.Shown(ArmOf(i)), Row(i)[1..].ToArray())
        {
            Baseline = HasBaseline ? Row(i)[0] : null,
            Covariates = Covariates.ElementAtOrDefault(i) ?? [],
        }),
    ];

    private int Grow(int count)
    {
        Edition++;
        Count += count;
        LaneArray.Reserve(ref patients, Count);
        LaneArray.Reserve(ref rows, (Count * Width) + LaneArray.Width);
        return Count - count;
    }
}
