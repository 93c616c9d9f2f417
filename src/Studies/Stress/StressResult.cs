using DoseGrain.Statistics;

namespace DoseGrain.Studies;

/// <summary>What a stress test shows, finally or so far.</summary>
public sealed class StressResult
{
    /// <summary>The level of the test; NaN for a study with a decision and no test.</summary>
    public required double Alpha { get; init; }

    /// <summary>The trial's size in every scenario.</summary>
    public required int Patients { get; init; }

    /// <summary>The simulated trials of each scenario.</summary>
    public required long Trials { get; init; }

    /// <summary>
    /// The greatest simulated type I error that Monte Carlo error explains, in the worst of all the scenarios.
    /// </summary>
    public required double SizeLimit { get; init; }

    /// <summary>By the keys of <see cref="Departure"/>: those that apply to the study.</summary>
    public required IReadOnlyDictionary<string, DepartureResult> Departures { get; init; }
}

/// <summary>The scenarios of one kind of departure, and the worst of them. A value is null before its trials.</summary>
public sealed class DepartureResult
{
    /// <summary>False where the type I error is above the level by more than Monte Carlo error explains.</summary>
    public required bool? Holds { get; init; }

    /// <summary>The greatest type I error. Other shapes leave a flat curve as it is, so theirs is the plan's.</summary>
    public required StressRate? WorstSize { get; init; }

    /// <summary>The least power, over the conditions and the true curves.</summary>
    public required StressRate? WorstPower { get; init; }

    /// <summary>Whether <see cref="WorstPower"/> is clearly under four fifths of that without any departure.</summary>
    public required bool? PowerCollapses { get; init; }

    /// <summary>Where the type I error fails: the setting that mends it, if there is one.</summary>
    public required string? Mend { get; init; }

    /// <summary>Those that have trials so far.</summary>
    public required IReadOnlyList<StressRate> Scenarios { get; init; }

    /// <summary>With a decision: the chance of a go in each scenario. Under a flat curve, that is a false go.</summary>
    public IReadOnlyList<StressRate>? Decisions { get; init; }

    /// <summary>With a decision: the greatest chance of a false go. That of other shapes is the plan's.</summary>
    public StressRate? WorstFalseGo { get; init; }

    /// <summary>With a decision: the least chance of a go, over the conditions and the true curves.</summary>
    public StressRate? WorstGo { get; init; }
}

/// <summary>How often the test rejects, or the decision is go, under one condition and one true curve.</summary>
public sealed class StressRate
{
    /// <summary>The departure in words, such as "SD 1.5, not 1".</summary>
    public required string Condition { get; init; }

    /// <summary>The name of the true curve.</summary>
    public required string Truth { get; init; }

    /// <summary>Whether the drug has no effect, so that the value is a type I error and not a power.</summary>
    public required bool FlatTruth { get; init; }

    public required double Value { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Value"/>, given the test's calibration.</summary>
    public required double Mcse { get; init; }

    public required long Trials { get; init; }

    /// <summary>
    /// Whether this type I error is clearly above the level, this chance of a false go is clearly above one and a half
    /// times the plan's, or this power or chance of a go has collapsed.
    /// </summary>
    public required bool Fails { get; init; }

    /// <summary>For a study with a calendar: the mean time at which the last outcome is due.</summary>
    public required Rate? Duration { get; init; }

    /// <summary>The keys under <c>simulation</c> that state the condition and the true curve, as JSON.</summary>
    public required string Simulation { get; init; }
}
