namespace DoseGrain.Studies;

/// <summary>How a result in the scenarios of <c>vary</c> becomes one number.</summary>
public enum Across
{
    Mean,
    Worst,
}

/// <summary>A result that a search makes small or large, or keeps to a bound.</summary>
/// <param name="Path">The result's path in a simulated strategy's JSON.</param>
/// <param name="Bound">Null for the objective.</param>
public sealed record SearchGoal(string Path, bool LowerIsBetter, Across Over, double? Bound)
{
    /// <summary>The settings of the scenarios that count, by path, as they are written; null if all count.</summary>
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    /// <summary>With <see cref="Where"/>: the indices of the study's scenarios that have those settings.</summary>
    public IReadOnlyList<int>? Scenarios { get; init; }

    /// <summary>The factor that makes a smaller value the better one.</summary>
    internal int Sign => LowerIsBetter ? 1 : -1;

    internal bool CountsRejections => Path.Split('.') is ["measures", "rejected" or "doseFound", ..];

    internal bool CountsGoes => Path.Split('.') is ["measures", "go" or "correctGo" or "rightDose", ..];
}

/// <summary>What a search has found. Until it is complete, it has only its rounds and its leader.</summary>
public sealed record SearchResult
{
    public required SearchGoal Objective { get; init; }

    public required IReadOnlyList<SearchGoal> Constraints { get; init; }

    /// <summary>The search's winner, or the nearest to the constraints if none meets them.</summary>
    public ProtocolResult? Best { get; init; }

    /// <summary>The study as it is written; null if it does not have the results that are asked for.</summary>
    public ProtocolResult? Start { get; init; }

    /// <summary>The best design found without an interim; null if the winner is one, or none is valid.</summary>
    public ProtocolResult? OneStage { get; init; }

    /// <summary>The winner, and then the runners-up by their fresh values.</summary>
    public IReadOnlyList<ProtocolResult> Ranking { get; init; } = [];

    public SearchGain? GainOverStart { get; init; }

    public SearchGain? GainOverOneStage { get; init; }

    public IReadOnlyList<SettingChange> Sensitivity { get; init; } = [];

    public IReadOnlyList<RoundSummary> Rounds { get; init; } = [];

    /// <summary>The settings that lead the search so far.</summary>
    public IReadOnlyList<Setting> Leader { get; init; } = [];

    /// <summary>The trials spent, without the null trials of calibrated tests.</summary>
    public long Trials { get; init; }

    /// <summary>The different protocols that were tried among the study's choices, valid or not.</summary>
    public int Protocols { get; init; }

    /// <summary>Those of them that were invalid, by the key at fault.</summary>
    public IReadOnlyList<PassedOver> PassedOver { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A protocol's results on random numbers that had no part in choosing it.</summary>
/// <param name="Study">A whole study file as JSON, with its <c>vary</c> and without <c>optimize</c>.</param>
/// <param name="Trials">The trials in each scenario.</param>
/// <param name="Adapts">Whether it has an interim.</param>
public sealed record ProtocolResult(
    IReadOnlyList<Setting> Settings,
    string Study,
    double Value,
    double Mcse,
    long Trials,
    int Patients,
    bool Adapts,
    IReadOnlyList<ConstraintResult> Constraints)
{
    public bool Feasible => Constraints.All(constraint => constraint.Met);

    /// <summary>The share of its trials that have no part in its value, as when they give no estimate.</summary>
    public double Missing { get; init; }
}

/// <param name="Met">Whether it keeps to its bound, or misses it by less than two Monte Carlo errors.</param>
public sealed record ConstraintResult(string Path, double Value, double Mcse, bool Met);

/// <summary>By how much the winner is better than another protocol.</summary>
/// <param name="Clear">
/// Whether the gain exceeds two Monte Carlo errors. Where the patients are minimised, a one-stage design must also miss
/// a constraint when it has only the winner's.
/// </param>
public sealed record SearchGain(double Value, double Mcse, bool Clear)
{
    /// <summary>Whether the error allows for their common random numbers. Otherwise it is usually too large.</summary>
    public bool Paired { get; init; }

    /// <summary>The patients with whom the other protocol would do as well.</summary>
    public int? PatientsToMatch { get; init; }

    /// <summary>The most patients tried, where even they did not suffice.</summary>
    public int? PatientsTooFew { get; init; }
}

/// <summary>The winner with one setting changed.</summary>
/// <param name="Loss">How much worse the objective is than the winner's, on the same random numbers.</param>
/// <param name="Mcse">The Monte Carlo error of the loss, found like a <see cref="SearchGain"/>'s.</param>
public sealed record SettingChange(Setting Setting, double Loss, double Mcse, bool Feasible);

public enum SearchPhase
{
    /// <summary>A few trials that show whether the results that are asked for exist.</summary>
    Pilot,
    Search,
    OneStage,
    Confirmation,
    Sensitivity,
}

/// <param name="Trials">The trials of each protocol in each scenario.</param>
/// <param name="Spent">All trials up to the round's end.</param>
/// <param name="Value">The objective of the protocol that led as the round began; NaN without one.</param>
public sealed record RoundSummary(SearchPhase Phase, int Protocols, long Trials, long Spent, double Value, double Mcse);

/// <param name="Problem">The problem of the first such protocol.</param>
public sealed record PassedOver(string Key, string Problem, int Protocols);
