namespace DoseGrain.Statistics;

public sealed record Simulation
{
    public const long DefaultTrials = 10_000;

    /// <summary>The <see cref="TruthName"/> of a drug without any effect.</summary>
    public const string Flat = "flat";

    /// <summary>The <see cref="TruthName"/> under which each trial draws its own curve from the prior.</summary>
    public const string FromPrior = "prior";

    /// <summary>The number of trials; with <see cref="Precision"/>, the most that are run.</summary>
    public long Trials { get; init; } = DefaultTrials;

    public long Seed { get; init; } = 1;

    /// <summary>The curve that generates the data. The default is the planning model.</summary>
    public Model? Truth { get; init; }

    /// <summary>
    /// In place of <see cref="Truth"/>: a candidate's name, <see cref="Flat"/> or <see cref="FromPrior"/>.
    /// </summary>
    public string? TruthName { get; init; }

    /// <summary>In place of <see cref="Truth"/>: the mean by arm or ascending level, on the link's scale.</summary>
    public IReadOnlyList<double>? TruthMeans { get; init; }

    public Drift? Drift { get; init; }

    /// <summary>
    /// What is added to every arm's true mean throughout the trial, on the link's scale. It moves the control away from
    /// historical controls, and leaves the effects as they are.
    /// </summary>
    public double ControlShift { get; init; }

    /// <summary>The true standard deviation of each arm, or of each dose level in ascending order.</summary>
    public IReadOnlyList<double>? SdByArm { get; init; }

    /// <summary>The true distribution of the errors, where it is not normal.</summary>
    public ErrorDistribution? Errors { get; init; }

    /// <summary>The true distribution of the outcomes, unknown to the analysis; by default the scenario's.</summary>
    public Response? Response { get; init; }

    /// <summary>
    /// Names among adaptive, planned, oracle and the compared designs. The default is all that apply.
    /// </summary>
    public IReadOnlyList<string>? Strategies { get; init; }

    /// <summary>Stop once every strategy's mean efficiency has a Monte Carlo standard error below this.</summary>
    public double? Precision { get; init; }

    /// <summary>
    /// Target Monte Carlo standard errors by name: of a measure such as <c>effectError</c>, or an estimate's
    /// <c>bias</c>, <c>rmse</c> or <c>coverage</c>, as in <c>edp50.rmse</c>. The trials stop once all are met.
    /// </summary>
    public IReadOnlyDictionary<string, double> PrecisionOf { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// The chance that a patient gives no outcome. With visits it is the chance of missing the last visit: patients
    /// leave for good, with the same chance before each visit.
    /// </summary>
    public double Dropout { get; init; }

    /// <summary>
    /// In place of <see cref="Dropout"/>: the dropout probability at each of the dose levels, in ascending order. It is
    /// interpolated at a fixed design's doses between the levels.
    /// </summary>
    public IReadOnlyList<double>? DropoutByDose { get; init; }

    /// <summary>
    /// With visits: multiplies the odds of leaving, for each standard deviation by which the last value seen, the
    /// baseline included, is worse than the control's true mean.
    /// </summary>
    public double DropoutOdds { get; init; } = 1;

    /// <summary>The true calendar. A calibrated test keeps to the scenario's own, as it does in a real trial.</summary>
    public Accrual? Accrual { get; init; }

    /// <summary>
    /// Whether each trial ends with its test, and fits no final curve. The results then have the rejections, the
    /// stops, the patients and the duration, and no estimates or efficiencies.
    /// </summary>
    public bool TestOnly { get; init; }

    internal bool StopsEarly => Precision is not null || PrecisionOf.Count > 0;
}
