namespace DoseGrain.Statistics;

/// <summary>What a curve is fitted to: doses, their weights or patients, and the mean outcomes there.</summary>
/// <param name="nuisance">How many numbers hold the estimates of the nuisance parameters.</param>
internal sealed class Sample(Family family, int nuisance = 0)
{
    private readonly int width = family.ObservationWidth;
    private LaneArray observations;

    public Family Family => family;

    public DesignMeasure Points { get; } = new();

    /// <summary>
    /// The analysed trial that the sample comes from. A sample of a design's expected outcomes has none.
    /// </summary>
    public AnalysedData Data { get; private set; } = null!;

    /// <inheritdoc cref="AnalysedData.Adjusted"/>
    public AdjustedLoss? Adjusted { get; private set; }

    /// <summary>The patients with an outcome.</summary>
    public int Patients { get; private set; }

    /// <summary>The estimates of the nuisance parameters, in a layout that the likelihood defines.</summary>
    public double[] Nuisance { get; } = new double[nuisance];

    /// <summary>For counts: the table that their likelihood reads.</summary>
    public CountTable Counts => field ??= new CountTable();

    /// <summary>
    /// The constant that is subtracted from a regression's deviance, so that a free mean for each arm gives about 0.
    /// </summary>
    public double Origin { get; set; }

    /// <summary>The part of the deviance that no curve can remove. It sets the scale of the tolerances.</summary>
    public double Baseline { get; set; }

    /// <summary>A deviance this small is rounding error.</summary>
    public double Rounding { get; set; }

    /// <summary>The means by dose, where there is one normal response.</summary>
    public ReadOnlySpan<double> SingleMeans
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => observations.Scalars[..Points.Count];
    }

    public Span<Lanes> Observation(int vector) => observations.Slice(vector * width, width);

    /// <summary>One number of a dose's observation.</summary>
    public ref double Entry(int dose, int column) => ref observations.Scalars[LaneArray.PlaceOf(dose, column, width)];

    /// <summary>The numbers from a dose's first on. Its others follow a vector's width apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Entries(int dose) => observations.Scalars[LaneArray.PlaceOf(dose, 0, width)..];

    /// <summary>Takes a design's doses and weights. The caller then fills the observations.</summary>
    public void Reset(DesignMeasure design)
    {
        Points.CopyFrom(design);
        LaneArray.Reserve(ref observations, design.Vectors * width);
        Baseline = 0;
        Rounding = 0;
    }

    /// <summary>Loads a trial's doses and outcomes.</summary>
    public void Observe(AnalysedData data)
    {
        if (Data != data || Adjusted != data.Adjusted)
        {
            (Data, Adjusted) = (data, data.Adjusted);
        }

        SufficientStatistics statistics = data.Groups;
        Patients = statistics.Patients;
        LaneArray.Reserve(ref observations, statistics.Enrolled.Vectors * width);
        if (family.Responses == 1 && statistics.ObservedDoses == statistics.Enrolled.Count)
        {
            CopyAll(statistics);
        }
        else
        {
            CopyObserved(statistics);
        }

        for (int v = 0; width > family.Responses && v < Points.Vectors; v++)
        {
            family.Complete(Observation(v));
        }
    }

    [MethodImpl(Kernel.Options)]
    private void CopyAll(SufficientStatistics statistics)
    {
        ReadOnlySpan<Lanes> patients = statistics.ObservedLanes;
        ReadOnlySpan<Lanes> means = statistics.SingleMeanLanes;
        Points.CopyDosesOf(statistics.Enrolled, patients);
        for (int v = 0; v < means.Length; v++)
        {
            observations[v * width] = (patients[v] > 0).Choose(means[v], Lanes.Of(statistics.Means(0)[0]));
        }
    }

    private void CopyObserved(SufficientStatistics statistics)
    {
        Points.Clear();
        for (int i = 0; i < statistics.Enrolled.Count; i++)
        {
            if (statistics.Observed(i) > 0)
            {
                Append(statistics.Enrolled.Doses[i], statistics.Observed(i), statistics.Means(i));
            }
        }
    }

    private void Append(double dose, double patients, ReadOnlySpan<double> means)
    {
        int index = Points.Count;
        Points.Add(dose, patients);
        for (int r = 0; r < means.Length; r++)
        {
            if (index % LaneArray.Width == 0)
            {
                Observation(index / LaneArray.Width)[r] = Lanes.Of(means[r]);
            }

            Entry(index, r) = means[r];
        }
    }
}
