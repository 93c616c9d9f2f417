using DoseGrain.Grains;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>All that the commands and the HTTP API can do with campaigns, through the grains.</summary>
/// <param name="ownArchive">A silo's local archive, which answers even while the cluster recovers.</param>
internal sealed class Campaigns(IGrainFactory grains, CampaignArchive? ownArchive = null)
    : StoredCampaigns(ownArchive ?? grains.GetGrain<ICampaignArchive>(0))
{
    /// <summary>Starts the study's campaign, or resumes it. A completed one stays as it is.</summary>
    public async Task<Submission> SubmitAsync(Study study)
    {
        long trials = Enumerable.Range(0, study.ScenarioCount)
            .Sum(index => study.ScenarioAt(index).Scenario.Simulation?.Trials ?? 0);
        var source = new StudySource(study.Source, study.Text, study.ResolvedJson);
        return await SubmitAsync(
            new CampaignOrder(Engine.Version, study.Name, source, study.ScenarioCount, trials)
            {
                Protocols = study.ProtocolCount,
            });
    }

    /// <summary>The same for a search, whose ID differs from that of its study's own campaign.</summary>
    public async Task<Submission> SubmitAsync(Search search)
    {
        var source = new StudySource(search.Study.Source, search.Study.Text, search.Json);
        var order = new CampaignOrder(Engine.Version, search.Study.Name, source, 0, search.Trials) { IsSearch = true };
        return await SubmitAsync(order);
    }

    /// <summary>The same for a stress test, whose ID also differs from that of its study's own campaign.</summary>
    public async Task<Submission> SubmitAsync(StressTest stress)
    {
        var source = new StudySource(stress.Study.Source, stress.Study.Text, stress.Json);
        return await SubmitAsync(
            new CampaignOrder(Engine.Version, stress.Study.Name, source, stress.ScenarioCount, stress.Trials)
            {
                IsStress = true,
            });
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

    public async Task<int> CountWorkersAsync() => (await SilosAsync()).Sum(silo => silo.Workers);

    private async Task<Submission> SubmitAsync(CampaignOrder order)
    {
        string campaign = CampaignId.Of(Engine.Version, order.Study.Resolved);
        return new Submission(campaign, await grains.GetGrain<ICampaignGrain>(campaign).SubmitAsync(order));
    }
}

/// <param name="Campaign">The campaign's ID.</param>
/// <param name="Existed">Whether the same study had been submitted before.</param>
internal sealed record Submission(string Campaign, bool Existed);
