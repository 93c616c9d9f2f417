using DoseGrain.Grains;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>
/// The campaigns of a store or a cluster, to read, cancel and delete. Nothing here starts any computation. A member
/// that takes an ID throws <see cref="UnknownCampaignException"/> where no campaign has it.
/// </summary>
internal class StoredCampaigns(ICampaignArchive archive)
{
    private const int PageSize = 200;

    // Parsing checks every scenario, and a dashboard asks for the same study every second.
    private (StudySource Source, Study Study)? lastStudy;
    private readonly Lock gate = new();

    /// <summary>Every campaign, the newest first.</summary>
    public Task<IReadOnlyList<CampaignStatus>> ListAsync() => archive.ListAsync();

    public Task<CampaignStatus> StatusAsync(string campaign) => archive.StatusAsync(campaign);

    /// <summary>Stops a campaign and keeps its results so far. One that has ended stays as it is.</summary>
    public virtual Task<CampaignStatus> CancelAsync(string campaign) => archive.CancelAsync(campaign);

    /// <exception cref="RefusedException">The campaign is running.</exception>
    public Task DeleteAsync(string campaign) => archive.DeleteAsync(campaign);

    /// <inheritdoc cref="ICampaignArchive.LabelsAsync"/>
    public Task<IReadOnlyDictionary<string, CampaignLabel>> LabelsAsync() => archive.LabelsAsync();

    /// <inheritdoc cref="ICampaignArchive.LabelAsync"/>
    public Task LabelAsync(string campaign, CampaignLabel label) => archive.LabelAsync(campaign, label);

    /// <summary>The study as its author wrote it, without the work of checking its scenarios.</summary>
    public async Task<string> TextAsync(string campaign) => (await archive.StudyAsync(campaign)).Text;

    public async Task<Study> StudyAsync(string campaign)
    {
        StudySource source = await archive.StudyAsync(campaign);
        lock (gate)
        {
            if (lastStudy?.Source != source)
            {
                lastStudy = (source, StoredStudy.Parse(source));
            }

            return lastStudy.Value.Study;
        }
    }

    /// <summary>The results, final or so far, of all scenarios or of those in a range of indices.</summary>
    public async Task<CampaignDocument> ResultsAsync(string campaign, int first = 0, int count = int.MaxValue) =>
        await ResultsAsync(campaign, await StudyAsync(campaign), first, count);

    /// <summary>The same, for a caller that has the campaign's study at hand.</summary>
    public async Task<CampaignDocument> ResultsAsync(
        string campaign, Study study, int first = 0, int count = int.MaxValue)
    {
        // The status comes first, so that results which it calls complete are complete.
        CampaignStatus status = await archive.StatusAsync(campaign);
        int end = (int)Math.Min((long)first + count, status.Scenarios);
        List<ScenarioResult> scenarios = [];
        bool complete = status.State == CampaignState.Completed;
        for (int start = Math.Max(first, 0); start < end; start += PageSize)
        {
            int size = Math.Min(PageSize, end - start);
            var page = await archive.ScenariosAsync(campaign, start, size);
            complete &= page.Count(output => output.Done) == size;
            scenarios.AddRange(page.Select(output => Read(output, study)));
        }

        return new CampaignDocument(status.Campaign, status.EngineVersion, study, scenarios, TimingOf(status))
        {
            Complete = complete,
        };
    }

    /// <summary>The results of a campaign of any kind.</summary>
    public async Task<Document> DocumentAsync(string campaign) => await StatusAsync(campaign) switch
    {
        { Search: not null } => await SearchAsync(campaign, new Search(await StudyAsync(campaign))),
        { Stress: true } => await StressAsync(campaign),
        _ => await ResultsAsync(campaign),
    };

    /// <summary>What a stress test shows, finally or so far.</summary>
    public async Task<StressDocument> StressAsync(string campaign) => await StressAsync(
        campaign, StoredStudy.StressOf(await StudyAsync(campaign), await archive.StudyAsync(campaign))!);

    /// <summary>The same, for a caller that has the campaign's stress test at hand.</summary>
    public async Task<StressDocument> StressAsync(string campaign, StressTest stress)
    {
        CampaignStatus status = await archive.StatusAsync(campaign);
        IReadOnlyList<ScenarioOutput> outputs = await archive.ScenariosAsync(campaign, 0, stress.ScenarioCount);
        var results = new SimulationResult?[stress.ScenarioCount];
        foreach (ScenarioOutput output in outputs)
        {
            results[output.Index] = output.Simulation is null ? null : ResultJson.ReadSimulation(output.Simulation);
        }

        StressResult result = stress.Judge(results);
        return new StressDocument(status.Campaign, status.EngineVersion, stress, result, TimingOf(status))
        {
            Complete = status.State == CampaignState.Completed && outputs.Count(one => one.Done) == results.Length,
        };
    }

    /// <summary>What a search has found, finally or so far.</summary>
    public async Task<SearchDocument> SearchAsync(string campaign, Search search)
    {
        CampaignStatus status = await archive.StatusAsync(campaign);
        JsonText? stored = await archive.SearchAsync(campaign);
        SearchResult result = stored is null ? search.Unstarted : ResultJson.ReadSearch(stored);
        return new SearchDocument(status.Campaign, status.EngineVersion, search, result, TimingOf(status))
        {
            Complete = status.State == CampaignState.Completed && result.Best is not null,
        };
    }

    private static Timing TimingOf(CampaignStatus status) =>
        new(status.Seconds, status.Seconds > 0 ? status.TrialsDone / status.Seconds : 0);

    private static ScenarioResult Read(ScenarioOutput output, Study study) => new(
        output.Index,
        study.SettingsAt(output.Index),
        ResultJson.ReadPlan(output.Plan),
        output.Simulation is null ? null : ResultJson.ReadSimulation(output.Simulation));
}
