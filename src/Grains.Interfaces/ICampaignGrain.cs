using Orleans.Concurrency;

namespace DoseGrain.Grains.Interfaces;

/// <summary>Runs a study's scenarios, a bounded number at a time. Its key is the campaign's ID.</summary>
[Alias("campaign")]
public interface ICampaignGrain : IGrainWithStringKey
{
    /// <summary>Starts the campaign, or resumes it from wherever it stopped. A completed one stays as it is.</summary>
    /// <returns>Whether the campaign was already stored.</returns>
    [Alias("submit")]
    Task<bool> SubmitAsync(CampaignOrder order);

    /// <summary>Starts or stops computing, whichever the stored state calls for.</summary>
    [Alias("wake")]
    Task WakeAsync();

    /// <summary>Wakes the campaign, and answers as soon as it ends or the time is up.</summary>
    /// <exception cref="StoreException">It cannot go on until its store is mended.</exception>
    [Alias("wait")]
    Task<CampaignStatus> WaitAsync(TimeSpan longest);

    /// <summary>Notes that a scenario has stored this many trials.</summary>
    [Alias("report"), OneWay]
    Task ReportAsync(int scenario, long trials);

    /// <summary>Notes the progress of the named null distribution. Its reports must arrive in order.</summary>
    [Alias("report-law")]
    Task ReportCalibrationAsync(string distribution, CalibrationProgress progress);
}

/// <summary>A study to run.</summary>
/// <param name="Trials">The trials asked for, over all scenarios.</param>
[GenerateSerializer, Immutable, Alias("campaign-order")]
public sealed record CampaignOrder(
    [property: Id(0)] string EngineVersion,
    [property: Id(1)] string Name,
    [property: Id(2)] StudySource Study,
    [property: Id(3)] int Scenarios,
    [property: Id(4)] long Trials)
{
    /// <summary>Whether to search as the study's <c>optimize</c> key says, in place of running its scenarios.</summary>
    [Id(5)]
    public bool IsSearch { get; init; }

    /// <summary>Whether the scenarios are those of the study's stress test.</summary>
    [Id(6)]
    public bool IsStress { get; init; }

    /// <summary>How many protocols the scenarios have, each with null trials of its own; 0 stands for one.</summary>
    [Id(7)]
    public int Protocols { get; init; }
}
