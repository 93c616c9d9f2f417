namespace DoseGrain.Grains.Interfaces;

public enum CampaignState
{
    Running,

    /// <summary>Unfinished or partly lost, and no process is working on it. Running its study resumes it.</summary>
    Interrupted,
    Completed,
    Cancelled,
    Failed,
}

/// <summary>Where a campaign stands. It counts only work that is stored.</summary>
[GenerateSerializer, Immutable, Alias("campaign-status")]
public sealed record CampaignStatus
{
    /// <summary>The campaign's ID.</summary>
    [Id(0)]
    public required string Campaign { get; init; }

    [Id(1)]
    public required string Name { get; init; }

    [Id(2)]
    public required string EngineVersion { get; init; }

    [Id(3)]
    public required CampaignState State { get; init; }

    [Id(4)]
    public required DateTimeOffset Submitted { get; init; }

    [Id(5)]
    public required int Scenarios { get; init; }

    [Id(6)]
    public required int ScenariosDone { get; init; }

    /// <summary>The trials asked for, less those that a scenario left out on reaching its precision.</summary>
    [Id(7)]
    public required long Trials { get; init; }

    [Id(8)]
    public required long TrialsDone { get; init; }

    /// <summary>
    /// The share of the trials and foreseen null trials that is done, from 0 to 1. Without any trials, it
    /// is the share of the scenarios.
    /// </summary>
    [Id(9)]
    public required double Progress { get; init; }

    /// <summary>The time spent running, over every resumption.</summary>
    [Id(10)]
    public required double Seconds { get; init; }

    /// <summary>The recent rate while the campaign runs, and otherwise its mean rate. Null before any trial.</summary>
    [Id(11)]
    public double? TrialsPerSecond { get; init; }

    /// <summary>Null unless the campaign is running and its rate is known.</summary>
    [Id(12)]
    public double? SecondsLeft { get; init; }

    [Id(13)]
    public CampaignFailure? Failure { get; init; }

    /// <summary>Whether some scenario is waiting for the null trials of its calibrated test.</summary>
    [Id(14)]
    public bool Calibrating { get; init; }

    /// <summary>The null trials needed by the protocols that the campaign has reached so far.</summary>
    [Id(15)]
    public long NullTrials { get; init; }

    [Id(16)]
    public long NullTrialsDone { get; init; }

    /// <summary>The scenarios whose results the store has lost since the campaign completed.</summary>
    [Id(17)]
    public int ScenariosLost { get; init; }

    /// <summary>Null unless the campaign is a search, which keeps no scenarios.</summary>
    [Id(18)]
    public SearchStatus? Search { get; init; }

    /// <summary>Whether the campaign is a stress test of its study.</summary>
    [Id(19)]
    public bool Stress { get; init; }
}

/// <summary>Where a search stands.</summary>
/// <param name="Rounds">The rounds that are finished.</param>
/// <param name="Phase">What it is doing, in words.</param>
/// <param name="Best">The leader's latest value, from trials that had no part in making it the leader.</param>
/// <param name="BestMcse">Its Monte Carlo standard error.</param>
[GenerateSerializer, Immutable, Alias("search-status")]
public sealed record SearchStatus(
    [property: Id(0)] int Rounds,
    [property: Id(1)] string Phase,
    [property: Id(2)] int Protocols,
    [property: Id(3)] double? Best = null,
    [property: Id(4)] double? BestMcse = null);

/// <summary>Why a campaign failed.</summary>
/// <param name="Scenario">The index of the scenario at fault, if one is.</param>
/// <param name="BadInput">Whether the study is at fault, so that running it again would fail again.</param>
[GenerateSerializer, Immutable, Alias("campaign-failure")]
public sealed record CampaignFailure(
    [property: Id(0)] string Message,
    [property: Id(1)] int? Scenario,
    [property: Id(2)] bool BadInput)
{
    /// <summary>The parts of the message, where the study is at fault.</summary>
    [Id(3)]
    public StudyFault? Fault { get; init; }
}

/// <summary>A fault in a study that only running it has shown.</summary>
/// <param name="Line">Null where the fault is the whole file's.</param>
/// <param name="Key">Null where no key is at fault.</param>
[GenerateSerializer, Immutable, Alias("study-fault")]
public sealed record StudyFault(
    [property: Id(0)] int? Line,
    [property: Id(1)] string? Key,
    [property: Id(2)] string Problem,
    [property: Id(3)] string Remedy);
