namespace DoseGrain.Statistics;

/// <summary>What the simulated trials of a scenario show. Each Mcse is a Monte Carlo standard error.</summary>
public sealed record SimulationResult(
    IReadOnlyDictionary<string, StrategyResult> Strategies,
    IReadOnlyList<string> Warnings)
{
    /// <summary>With a decision, and one true curve for all trials: that curve's effects.</summary>
    public TrueEffectSummary? TrueEffects { get; init; }
}

public sealed record StrategyResult
{
    /// <summary>The trials completed.</summary>
    public required long Trials { get; init; }

    public required EfficiencySummary Efficiency { get; init; }

    /// <summary>By parameter and by target.</summary>
    public required IReadOnlyDictionary<string, EstimateSummary> Estimates { get; init; }

    public required Allocation Allocation { get; init; }

    /// <summary>The number of trials with each outcome, such as fitAtBound, fitFailed and fallbackUsed.</summary>
    public required IReadOnlyDictionary<string, long> Outcomes { get; init; }

    /// <summary>The means over the trials of the measures that apply, such as effectError, by name.</summary>
    public IReadOnlyDictionary<string, Rate> Measures { get; init; } = new Dictionary<string, Rate>();

    public SimulatedTest? Test { get; init; }

    /// <summary>With a decision: each arm in the study's order, or each dose level in ascending order.</summary>
    public IReadOnlyList<SimulatedArm>? Arms { get; init; }

    /// <summary>With a decision, and truths drawn from the prior: the decisions by the true largest effect.</summary>
    public IReadOnlyList<DecisionsAtEffect>? ByTrueEffect { get; init; }

    /// <summary>With candidate curves: how often the final analysis selects each.</summary>
    public IReadOnlyDictionary<string, Rate>? Selection { get; init; }

    /// <summary>With a rival model: how well the trials tell it from the model.</summary>
    public Discrimination? Discrimination { get; init; }
}

/// <summary>The distribution of a quantity over the trials in which it exists.</summary>
public abstract record Spread
{
    public long Count { get; init; }

    public double Mean { get; init; }

    public double Mcse { get; init; }

    public double Median { get; init; }

    public double MedianMcse { get; init; }

    public double Q05 { get; init; }

    public double Q05Mcse { get; init; }

    public double Q25 { get; init; }

    public double Q75 { get; init; }

    public double Q95 { get; init; }

    public double Q95Mcse { get; init; }
}

public sealed record EfficiencySummary : Spread;

public sealed record EstimateSummary : Spread
{
    public double Truth { get; init; }

    public double Bias { get; init; }

    public double BiasMcse { get; init; }

    public double Rmse { get; init; }

    public double RmseMcse { get; init; }

    /// <summary>The share of intervals that hold the truth, among <see cref="CoverageCount"/> intervals.</summary>
    public double Coverage { get; init; }

    public double CoverageMcse { get; init; }

    public long CoverageCount { get; init; }

    /// <summary>The mean squared error under the planned strategy over that under this one.</summary>
    public double RelativeEfficiency { get; init; }

    public double RelativeEfficiencyMcse { get; init; }
}

/// <summary>Mean patients by dose.</summary>
/// <param name="Binned">Whether freely chosen doses are gathered in bins, each shown at its mean dose.</param>
public sealed record Allocation(
    IReadOnlyList<double> Doses,
    IReadOnlyList<double> Patients,
    IReadOnlyList<double> PatientsMcse,
    bool Binned)
{
    /// <summary>In a study with arms: the name of the arm at each dose. A comparator's dose is NaN.</summary>
    public IReadOnlyList<string>? Arms { get; init; }
}

/// <summary>A share of trials or a mean over them, among <paramref name="Count"/> that could be judged.</summary>
public sealed record Rate(double Value, double Mcse, long Count);

/// <param name="Truth">The curve that generates the data: model, rival or neither.</param>
/// <param name="Rejection">
/// How often the lack-of-fit test rejects the rival at the 5% level: the type I error under a true rival, else the
/// power.
/// </param>
/// <param name="ModelPicked">How often AIC prefers the model to the rival.</param>
/// <param name="TruthPicked">How often AIC picks the right one; null where neither is right.</param>
public sealed record Discrimination(string Truth, Rate Rejection, Rate ModelPicked, Rate? TruthPicked);
