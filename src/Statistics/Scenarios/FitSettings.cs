namespace DoseGrain.Statistics;

/// <summary>How the final analysis gives its intervals, and chooses among candidate curves.</summary>
public sealed record FitSettings
{
    /// <summary>If this is left out, <see cref="Scenario.Intervals"/> says which kind a scenario gets.</summary>
    public IntervalMethod Intervals
    {
        get => StatedIntervals ?? IntervalMethod.Wald;
        init => StatedIntervals = value;
    }

    /// <summary>Where null, a study with arms adjusts if its shares can differ, and one with doses pools.</summary>
    public StageModel? Stages { get; init; }

    /// <summary>How a study with visits is analysed.</summary>
    public VisitAnalysis Analysis { get; init; } = VisitAnalysis.Mmrm;

    /// <summary>The mixed model's covariance structures, in the order in which they are tried.</summary>
    public IReadOnlyList<CovarianceStructure> Covariance { get; init; } = [CovarianceStructure.Unstructured];

    /// <summary>How patients without a binary outcome count.</summary>
    public MissingOutcomes Missing { get; init; } = MissingOutcomes.Excluded;

    /// <summary>The parameters that all regimens' curves share, besides the control's mean.</summary>
    public IReadOnlyList<string> Shared { get; init; } = [];

    /// <summary>The confidence level of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    public SelectionRule Select { get; init; } = SelectionRule.Aic;

    public SelectionPool Among { get; init; } = SelectionPool.All;

    /// <summary>Columns of real data that add to the curve, on the link's scale. Text is a factor.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Covariates that are factors even if they hold numbers. They need not be listed twice.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];

    /// <summary>The covariates, and then the factors that are not among them.</summary>
    public IReadOnlyList<string> AllCovariates => [.. Covariates.Union(Factors, StringComparer.OrdinalIgnoreCase)];

    internal IntervalMethod? StatedIntervals { get; private init; }

    /// <summary>Whether the choice among the candidates rests on their contrasts.</summary>
    internal bool NeedsTest => Select == SelectionRule.MaxT || Among == SelectionPool.Significant;
}

public enum IntervalMethod
{
    /// <summary>The estimate ± a multiple of its standard error.</summary>
    Wald,

    /// <summary>The values that the likelihood ratio test does not reject.</summary>
    Profile,
}

public enum SelectionRule
{
    /// <summary>The candidate with the greatest prior weight times exp(−AIC / 2).</summary>
    Aic,

    /// <summary>The candidate with the greatest contrast statistic.</summary>
    MaxT,

    /// <summary>The mean of the fitted curves, each with its prior weight times exp(−AIC / 2).</summary>
    Average,
}

public enum SelectionPool
{
    All,

    /// <summary>The candidates whose contrast is significant, or all if none is.</summary>
    Significant,
}

/// <summary>How the analysis treats a trial's stages.</summary>
public enum StageModel
{
    /// <summary>All stages share one mean for each arm.</summary>
    Pooled,

    /// <summary>Each stage has an intercept of its own, so that arms are compared only within stages.</summary>
    Adjusted,
}

/// <summary>How the analysis counts patients whose binary outcome is missing.</summary>
public enum MissingOutcomes
{
    /// <summary>They are left out.</summary>
    Excluded,

    /// <summary>They count as non-responders, whose outcome is 0.</summary>
    NonResponder,
}
