using DoseGrain.Grains;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>All that the commands and the HTTP API can do with campaigns, through the grains.</summary>
/// <param name="ownArchive">A silo's own, which answers also while the cluster is mending a failure.</param>
internal sealed class Campaigns(IGrainFactory grains, CampaignArchive? ownArchive = null)
    : StoredCampaigns(ownArchive ?? grains.GetGrain<ICampaignArchive>(0))
{
    /// <summary>Starts the study's campaign, or resumes it. A completed one stays as it is.</summary>
    public async Task<Submission> SubmitAsync(Study study)
    {
        long trials = Enumerable.Range(0, study.ScenarioCount)
            .Sum(index => study.ScenarioAt(index).Scenario.Simulation?.Trials ?? 0);
        var source = new StudySource(study.Source, study.Text, study.ResolvedJson);
        var order = new CampaignOrder(Engine.Version, study.Name, source, study.ScenarioCount, trials);
        string campaign = CampaignId.Of(Engine.Version, study.ResolvedJson);
        return new Submission(campaign, await grains.GetGrain<ICampaignGrain>(campaign).SubmitAsync(order));
    }

    /// <summary>The same for a search, whose ID differs from that of its study's own campaign.</summary>
    public async Task<Submission> SubmitAsync(Search search)
    {
        var source = new StudySource(search.Study.Source, search.Study.Text, search.Json);
        var order = new CampaignOrder(Engine.Version, search.Study.Name, source, 0, search.Trials) { IsSearch = true };
        string campaign = CampaignId.Of(Engine.Version, search.Json);
        return new Submission(campaign, await grains.GetGrain<ICampaignGrain>(campaign).SubmitAsync(order));
    }

    /// <summary>Answers as soon as a submitted campaign ends, or when the time is up.</summary>
    public Task<CampaignStatus> WaitAsync(string campaign, TimeSpan longest) =>
        grains.GetGrain<ICampaignGrain>(campaign).WaitAsync(longest);

    /// <summary>Also waits for the work to stop, so that a deletion may follow at once.</summary>
    public override async Task<CampaignStatus> CancelAsync(string campaign)
    {
        CampaignStatus status = await base.CancelAsync(campaign);
        await grains.GetGrain<ICampaignGrain>(campaign).WakeAsync();
        return status;
    }

    public Task<IReadOnlyList<SiloLoad>> SilosAsync() => grains.GetGrain<IClusterGrain>(0).SilosAsync();
}

/// <param name="Campaign">The campaign's ID.</param>
/// <param name="Existed">Whether the same study had been submitted before.</param>
internal sealed record Submission(string Campaign, bool Existed);
