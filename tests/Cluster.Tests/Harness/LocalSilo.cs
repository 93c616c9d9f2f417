using System.Text;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.Extensions.DependencyInjection;

namespace DoseGrain.Cluster.Tests;

/// <summary>An embedded silo in the tests' own process.</summary>
internal sealed class LocalSilo(StoreFolder store, Session session) : IAsyncDisposable
{
    public Campaigns Campaigns => session.Campaigns;

    public IServiceProvider Services => session.Services;

    public static async Task<LocalSilo> StartAsync(TempFolder folder, int workers = 2, IEngine? engine = null)
    {
        StoreFolder store = StoreFolder.Create(folder.Root);
        engine ??= new StatisticsEngine();
        Session session = await Session.EmbedAsync(store, workers, services => services.AddSingleton(engine));
        return new LocalSilo(store, session);
    }

    /// <summary>Every number of each scenario's summary, to the bit.</summary>
    public static string[] Summaries(CampaignDocument results) =>
        [.. results.Scenarios.Select(scenario => TextOf(scenario.Simulation!))];

    /// <summary>What the library gives on one thread, with no grains.</summary>
    public static string[] PlainSummaries(string text)
    {
        Study study = Samples.Parse(text);
        return [.. Enumerable.Range(0, study.ScenarioCount).Select(index => Plain(study.ScenarioAt(index).Scenario))];
    }

    public async Task<string> SubmitAsync(string text) => (await Campaigns.SubmitAsync(Samples.Parse(text))).Campaign;

    public async Task<CampaignStatus> EndAsync(string campaign)
    {
        CampaignStatus? status = null;
        await Wait.UntilAsync(
            async () => (status = await Campaigns.WaitAsync(campaign, TimeSpan.FromSeconds(5))).State
                is not (CampaignState.Running or CampaignState.Interrupted),
            "the campaign ends");
        return status!;
    }

    public async Task<CampaignDocument> RunAsync(string text)
    {
        CampaignStatus end = await EndAsync(await SubmitAsync(text));
        Assert.True(end.State == CampaignState.Completed, end.Failure?.Message);
        return await Campaigns.ResultsAsync(end.Campaign);
    }

    public Task TrialsStoredAsync(string campaign) =>
        Wait.UntilAsync(async () => (await Campaigns.StatusAsync(campaign)).TrialsDone > 0, "trials are stored");

    public async ValueTask DisposeAsync()
    {
        await session.DisposeAsync();
        store.Dispose();
    }

    private static string Plain(Scenario scenario) => TextOf(new Simulator(scenario).Run());

    private static string TextOf(SimulationResult result) => Encoding.UTF8.GetString(ResultJson.Write(result).Utf8);
}
