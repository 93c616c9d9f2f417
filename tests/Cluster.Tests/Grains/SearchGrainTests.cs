using System.Text;
using System.Text.Json.Nodes;
using DoseGrain.Studies;

namespace DoseGrain.Cluster.Tests;

public sealed class SearchGrainTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_search_that_is_cancelled_and_resumed_on_other_workers_has_the_librarys_bits()
    {
        var search = new Search(Samples.Parse(Samples.Searched(10_000)));
        string campaign;
        using var looked = new SemaphoreSlim(0);

        // Each look at the rounds lets only a few blocks run, so the search cannot end before it is cancelled.
        var engine = new ScriptedEngine { BeforeBlock = (_, cancellation) => looked.Wait(cancellation) };
        await using (LocalSilo first = await LocalSilo.StartAsync(folder, workers: 1, engine))
        {
            campaign = (await first.Campaigns.SubmitAsync(search)).Campaign;
            await Wait.UntilAsync(
                async () =>
                {
                    if (looked.CurrentCount == 0)
                    {
                        looked.Release(5);
                    }

                    return (await first.Campaigns.SearchAsync(campaign, search)).Result.Rounds.Count >= 2;
                },
                "two rounds are stored");
            Assert.Equal(CampaignState.Cancelled, (await first.Campaigns.CancelAsync(campaign)).State);
        }

        await using LocalSilo second = await LocalSilo.StartAsync(folder, workers: 3);
        Assert.True((await second.Campaigns.SubmitAsync(search)).Existed);
        CampaignStatus end = await second.EndAsync(campaign);

        SearchResult found = (await second.Campaigns.SearchAsync(campaign, search)).Result;
        Assert.Equal(TextOf(search.Run()), TextOf(found));
        Assert.Equal((CampaignState.Completed, found.Trials, 1), (end.State, end.TrialsDone, end.Progress));
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task The_engines_own_failure_fails_a_search_and_makes_no_protocol_invalid()
    {
        int blocks = 0;
        var engine = new ScriptedEngine
        {
            BeforeBlock = (_, _) =>
            {
                if (Interlocked.Increment(ref blocks) == 10)
                {
                    throw new InsufficientMemoryException("Memory ran out.");
                }
            },
        };
        var search = new Search(Samples.Parse(Samples.Text(
            100, "optimize: {minimize: measures.effectError, choose: {stages.0.weights: any}}")));
        await using LocalSilo silo = await LocalSilo.StartAsync(folder, engine: engine);

        CampaignStatus end = await silo.EndAsync((await silo.Campaigns.SubmitAsync(search)).Campaign);

        Assert.Equal(new("A protocol could not be computed: Memory ran out.", null, false), end.Failure);
        await silo.EndAsync((await silo.Campaigns.SubmitAsync(search)).Campaign);
        Assert.Equal(TextOf(search.Run()), TextOf((await silo.Campaigns.SearchAsync(end.Campaign, search)).Result));
    }

    [Fact]
    public async Task The_command_writes_a_study_that_runs_and_leaves_no_scenario_in_the_store()
    {
        const string More = """
            test: {trials: 500}
            optimize: {maximize: measures.rejected, trials: 5000, choose: {stages.0.weights: [[1, 1, 1, 1, 1, 1]]}}
            """;
        string study = folder.Write("study.yaml", Samples.Text(100, More).Replace("Two stages", "'\"A\": #1'"));
        string[] inStore = ["--store", folder.PathOf("store")];

        JsonNode found = await HostedCli.JsonAsync(["optimize", study, "--out", folder.PathOf("out"), .. inStore]);

        Assert.StartsWith("The search gains nothing", (string)found["verdict"]!["headline"]!);
        Study best = Study.Load(folder.PathOf("out/best-study.yaml"));
        Assert.Equal("\"A\": #1", best.Name);
        Assert.Equal(Samples.Parse(found["best"]!["study"]!.ToJsonString()).ResolvedJson, best.ResolvedJson);
        Assert.NotNull(best.SimulatorAt(0).Calibration);
        Assert.Single(Study.Load(folder.PathOf("out/one-stage-study.yaml")).Design.Stages);
        string campaign = (string)found["campaign"]!;
        using StoreFolder store = StoreFolder.Open(inStore[1]);
        Assert.Equal(0, await store.Store.CountScenariosAsync(campaign, 10_000));
        await store.Campaigns.DeleteAsync(campaign);
        Assert.Null((await store.Store.SearchAsync(campaign)).Value);
    }

    private static string TextOf(SearchResult result) => Encoding.UTF8.GetString(ResultJson.Write(result).Utf8);
}
