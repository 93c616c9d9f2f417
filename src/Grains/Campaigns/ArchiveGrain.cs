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

    /// <summary>Also waits for the work to stop, so that a deletion may follow at once.</summary>
    public async Task<CampaignStatus> CancelAsync(string campaign)
    {
        CampaignStatus status = await archive.CancelAsync(campaign);
        await GrainFactory.GetGrain<ICampaignGrain>(campaign).WakeAsync();
        return status;
    }

    public Task DeleteAsync(string campaign) => archive.DeleteAsync(campaign);
}
