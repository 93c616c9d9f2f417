using DoseGrain.Grains.Interfaces;
using Orleans.Concurrency;

namespace DoseGrain.Grains;

/// <summary>The archive for clients, on whichever silo they reach.</summary>
[GrainType("archive"), StatelessWorker(1), Reentrant]
internal sealed class ArchiveGrain(CampaignArchive archive) : Grain, ICampaignArchive
{
    public Task<IReadOnlyList<CampaignStatus>> ListAsync() => archive.ListAsync();

    public Task<CampaignStatus> StatusAsync(string campaign) => archive.StatusAsync(campaign);

    public Task<StudySource> StudyAsync(string campaign) => archive.StudyAsync(campaign);

    public Task<IReadOnlyList<ScenarioOutput>> ScenariosAsync(string campaign, int first, int count) =>
        archive.ScenariosAsync(campaign, first, count);

    public Task<JsonText?> SearchAsync(string campaign) => archive.SearchAsync(campaign);

    public Task<IReadOnlyDictionary<string, CampaignLabel>> LabelsAsync() => archive.LabelsAsync();

    public Task LabelAsync(string campaign, CampaignLabel label) => archive.LabelAsync(campaign, label);

    public Task<CampaignStatus> CancelAsync(string campaign) => archive.CancelAsync(campaign);

    public Task DeleteAsync(string campaign) => archive.DeleteAsync(campaign);
}
