namespace DoseGrain.Statistics;

/// <summary>One simulated trial under one strategy, step by step.</summary>
/// <param name="Fit">The fit to all the trial's data.</param>
/// <param name="Outcomes">The outcomes counted for the trial, such as fitFailed.</param>
public sealed record TrialReplay(
    string Strategy,
    IReadOnlyList<StageReplay> Stages,
    FitResult Fit,
    double Efficiency,
    IReadOnlyList<string> Outcomes)
{
    /// <summary>The result of the look that stopped the trial for futility, if one did.</summary>
    public FutilityResult? Stop { get; init; }

    /// <summary>The decision at the look that ended the trial, if one did and the study has decision rules.</summary>
    public DecisionResult? EarlyDecision { get; init; }

    /// <summary>The data of the final analysis. They include the outcomes that were pending at a stop.</summary>
    public TrialData Data
    {
        get => field ?? Stages[^1].Data;
        init;
    }

    /// <summary>The trial's value of each measure; NaN where it has none.</summary>
    public IReadOnlyDictionary<string, double> Measures { get; init; } = new Dictionary<string, double>();
}

/// <param name="Interim">The fit that the stage was chosen from; null for a first or fixed stage.</param>
/// <param name="Data">All patients up to and including this stage, with the outcomes known at the next interim.</param>
public sealed record StageReplay(FitResult? Interim, bool FallbackUsed, Design Design, TrialData Data)
{
    /// <summary>The result of the futility look before this stage, if there was one.</summary>
    public FutilityResult? Futility { get; init; }

    /// <summary>
    /// The decision at the look before this stage, if there was one and the study has decision rules.
    /// </summary>
    public DecisionResult? Decision { get; init; }

    /// <summary>With a calendar: when the trial went on to its next stage or interim, or else ended.</summary>
    public double? Time { get; init; }
}

/// <summary>One simulated trial under one strategy, as a row of a table.</summary>
/// <param name="Estimates">In the order of <see cref="Simulator.Estimands"/>.</param>
/// <param name="Doses">The doses used over all stages, with their <paramref name="Patients"/>.</param>
public sealed record TrialRow(
    long Trial,
    string Strategy,
    double Efficiency,
    IReadOnlyList<Estimate> Estimates,
    IReadOnlyList<double> Doses,
    IReadOnlyList<int> Patients,
    IReadOnlyList<string> Outcomes)
{
    /// <summary>In the order of <see cref="Simulator.Measures"/>; NaN where the trial has none.</summary>
    public IReadOnlyList<double> Measures { get; init; } = [];

    /// <summary>In a study with arms: the name of the arm at each dose. A comparator's dose is NaN.</summary>
    public IReadOnlyList<string>? Arms { get; init; }
}
