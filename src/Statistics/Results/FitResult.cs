namespace DoseGrain.Statistics;

public enum FitStatus
{
    Converged,
    AtBound,
    Failed,
}

/// <summary>Why a profile interval ends where it does, if not because the data rule out what lies beyond.</summary>
public enum IntervalEnd
{
    /// <summary>The curve at the limit has a parameter at one of its bounds, so wider bounds could move it.</summary>
    AtBound,

    /// <summary>The data allow a dose at the end of the range, or none within it. The limit is that end.</summary>
    PastRange,

    /// <summary>The data allow every value on this side. The limit is infinite.</summary>
    Unbounded,
}

/// <summary>An estimate with its standard error, and the interval that <see cref="Scenario.Fit"/> asks for.</summary>
public readonly record struct Estimate(double Value, double Se, double Lower, double Upper)
{
    /// <summary>An estimate that does not exist: all its numbers are NaN.</summary>
    public static Estimate Missing { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>What sets the lower limit of a profile interval, where the likelihood alone does not.</summary>
    public IntervalEnd? LowerEnd { get; init; }

    /// <summary>What sets the upper limit of a profile interval, where the likelihood alone does not.</summary>
    public IntervalEnd? UpperEnd { get; init; }
}

/// <summary>An estimate that belongs to one dose, with its standard error and interval.</summary>
public sealed record DoseEstimate(double Dose, double Value, double Se, double Lower, double Upper)
{
    /// <summary>The response estimated, where the model has several.</summary>
    public string? Response { get; init; }

    /// <summary>In a study with arms: the arm whose effect it is.</summary>
    public string? Arm { get; init; }

    /// <summary>The regimen whose curve it is of, where the study has several.</summary>
    public string? Regimen { get; init; }

    /// <summary>What sets the lower limit of a profile interval, where the likelihood alone does not.</summary>
    public IntervalEnd? LowerEnd { get; init; }

    /// <summary>What sets the upper limit of a profile interval, where the likelihood alone does not.</summary>
    public IntervalEnd? UpperEnd { get; init; }
}

/// <summary>A candidate curve fitted to data, with its model weight.</summary>
public sealed record CandidateFit(string Name, FitStatus Status, double Aic, double Weight)
{
    /// <summary>Whether the analysis selects this candidate; with averaging, whether it weighs most.</summary>
    public bool Selected { get; init; }

    /// <inheritdoc cref="FitResult.Size"/>
    public double? Size { get; init; }

    /// <summary>The candidate's free parameters, by name.</summary>
    public IReadOnlyDictionary<string, Estimate> Estimates { get; init; } = new Dictionary<string, Estimate>();

    /// <summary>The criterion's target doses on the candidate's curve.</summary>
    public IReadOnlyDictionary<string, Estimate> Targets { get; init; } = new Dictionary<string, Estimate>();

    /// <summary>The curve at the estimates; null where the fit failed.</summary>
    public Model? Model { get; init; }
}

/// <summary>What a covariate adds to the curve, on the link's scale, with its Wald interval.</summary>
/// <param name="Value">The coefficient: per unit of a numeric covariate, or of a level over the reference.</param>
public sealed record CovariateEffect(string Name, double Value, double Se, double Lower, double Upper)
{
    /// <summary>The factor's level; null for a numeric covariate.</summary>
    public string? Level { get; init; }

    /// <summary>The factor's first level.</summary>
    public string? Reference { get; init; }

    /// <summary>The covariate's mean, or the level's share of the patients, at which the curve is reported.</summary>
    public double Mean { get; init; }
}

/// <summary>The test of a rival model against the group means.</summary>
public sealed record RivalFit(double Aic, double LackOfFitPValue);

/// <summary>The model fitted to data by maximum likelihood.</summary>
public sealed record FitResult
{
    public required FitStatus Status { get; init; }

    /// <summary>
    /// With candidates: the name of the curve that the status, estimates, residuals and AIC describe. That curve is the
    /// scenario's model, whichever is selected, and is called "model" if it is not a candidate.
    /// </summary>
    public string? EstimatesOf { get; init; }

    /// <summary>The free parameters of the scenario's model, by name.</summary>
    public required IReadOnlyDictionary<string, Estimate> Estimates { get; init; }

    /// <summary>With candidates: the name of the curve that gives the targets and effects, or "average".</summary>
    public string? TargetsOf { get; init; }

    /// <summary>The criterion's target doses; with candidates, on the selected or averaged curve.</summary>
    public required IReadOnlyDictionary<string, Estimate> Targets { get; init; }

    /// <summary>
    /// The differences from the lowest dose, on the link's scale, of the curve that gives the targets: at every higher
    /// level or, on an interval, at 20 even doses. Empty where the fit failed.
    /// </summary>
    public IReadOnlyList<DoseEstimate> Effects { get; init; } = [];

    /// <summary>The residual sum of squares of one normal response; otherwise NaN.</summary>
    public required double Rss { get; init; }

    public required double Aic { get; init; }

    /// <summary>The residual standard deviation of each normal response.</summary>
    public IReadOnlyList<double>? Sd { get; init; }

    /// <summary>The residual correlations of several responses.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Correlation { get; init; }

    /// <summary>The negative binomial size parameter; null if the counts are not overdispersed.</summary>
    public double? Size { get; init; }

    /// <summary>The patients with an outcome; 0 for estimates that do not say.</summary>
    public required int Patients { get; init; }

    /// <summary>The number of estimates fitted, where the data are estimates from another analysis.</summary>
    public int? FittedEstimates { get; init; }

    /// <summary>The covariates' coefficients, where the fit is adjusted.</summary>
    public IReadOnlyList<CovariateEffect>? Covariates { get; init; }

    public IReadOnlyList<CandidateFit>? Candidates { get; init; }

    /// <summary>The study's test, in a final analysis.</summary>
    public TestResult? Test { get; init; }

    /// <summary>The posterior over the candidates, where the study has a prior or a decision.</summary>
    public PosteriorResult? Posterior { get; init; }

    /// <summary>What the study's decision rules say.</summary>
    public DecisionResult? Decision { get; init; }

    /// <summary>
    /// For real data: the curve that gives the targets, as expected outcomes over the doses, with a pointwise
    /// confidence band of Wald intervals.
    /// </summary>
    public IReadOnlyList<DoseEstimate>? Curve { get; init; }

    public RivalFit? Rival { get; init; }

    /// <summary>For real data: each arm's estimate, free of any curve and adjusted as the test is.</summary>
    public IReadOnlyList<ArmResult>? Arms { get; init; }

    /// <summary>For real data with visits: the arms over time, the visits' covariance and the missing data.</summary>
    public VisitResult? Visits { get; init; }

    /// <summary>Where the records of interims were given: whether the trial kept to each of them.</summary>
    public IReadOnlyList<InterimAudit>? Interims { get; init; }

    /// <summary>With several regimens: the <see cref="Estimates"/> and <see cref="Targets"/> of each.</summary>
    public IReadOnlyDictionary<string, RegimenFit>? Regimens { get; init; }

    /// <summary>For real data of several stages: the unadjusted outcomes by stage and arm.</summary>
    public IReadOnlyList<StageMean>? StageMeans { get; init; }

    /// <summary>
    /// Where the shares can differ between stages and the study leaves <c>fit.stages</c> out: the same analysis with an
    /// intercept for each stage. Its test is that of a fixed design.
    /// </summary>
    public FitResult? Adjusted { get; init; }

    /// <summary>The model at the estimates; null where the fit failed.</summary>
    public Model? Model { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
