namespace DoseGrain.Grains.Interfaces;

/// <summary>The stored campaigns. Nothing here starts any computation.</summary>
[Alias("archive")]
public interface ICampaignArchive : IGrainWithIntegerKey
{
    /// <summary>Every campaign, the newest first.</summary>
    [Alias("list")]
    Task<IReadOnlyList<CampaignStatus>> ListAsync();

    [Alias("status")]
    Task<CampaignStatus> StatusAsync(string campaign);

    [Alias("study")]
    Task<StudySource> StudyAsync(string campaign);

    /// <summary>The scenarios in a range of indices that have a plan so far.</summary>
    [Alias("scenarios")]
    Task<IReadOnlyList<ScenarioOutput>> ScenariosAsync(string campaign, int first, int count);

    /// <summary>What a search has found, as of its last round; null before the first.</summary>
    [Alias("search")]
    Task<JsonText?> SearchAsync(string campaign);

    /// <summary>The label of every campaign that has one, by its ID.</summary>
    [Alias("labels")]
    Task<IReadOnlyDictionary<string, CampaignLabel>> LabelsAsync();

    /// <summary>Sets those parts of a campaign's label that are not null.</summary>
    [Alias("label")]
    Task LabelAsync(string campaign, CampaignLabel label);

    /// <summary>Stops a campaign and keeps its results so far. One that has ended stays as it is.</summary>
    [Alias("cancel")]
    Task<CampaignStatus> CancelAsync(string campaign);

    /// <summary>Removes a campaign that is not running, with all its results.</summary>
    [Alias("delete"), ResponseTimeout("01:00:00")]
    Task DeleteAsync(string campaign);
}

/// <summary>A study as it was submitted.</summary>
/// <param name="Text">The file as its author wrote it.</param>
/// <param name="Resolved">The canonical JSON, with every default filled in. A stress test adds its scenarios.</param>
[GenerateSerializer, Immutable, Alias("study-source")]
public sealed record StudySource(
    [property: Id(0)] string File,
    [property: Id(1)] string Text,
    [property: Id(2)] string Resolved);

/// <summary>What a scenario has given so far.</summary>
/// <param name="Simulation">The summary of its stored trials; null where there are none.</param>
[GenerateSerializer, Immutable, Alias("scenario-output")]
public sealed record ScenarioOutput(
    [property: Id(0)] int Index,
    [property: Id(1)] bool Done,
    [property: Id(2)] JsonText Plan,
    [property: Id(3)] JsonText? Simulation);
