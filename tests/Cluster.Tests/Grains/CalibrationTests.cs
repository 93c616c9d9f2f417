using System.Collections.Concurrent;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using Microsoft.Extensions.DependencyInjection;

namespace DoseGrain.Cluster.Tests;

public sealed class CalibrationTests : IDisposable
{
    private const int NullTrials = 2000;

    private readonly TempFolder store = new();
    private readonly ConcurrentQueue<(int Node, long Block)> run = [];

    private ScriptedEngine Counting => new() { BeforeNullBlock = (node, block, _) => run.Enqueue((node, block)) };

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData("simulation.truth.ed50: [10, 25, 60]")]
    [InlineData("simulation.response.sd: [0.25, 2], simulation.dropout: [0, 0.2], simulation.seed: [1, 2]")]
    [InlineData("test.power: [0.8, 0.9], test.futility: [{below: 0.1}, {below: 0.3}]")]
    [InlineData("fit.intervals: [wald, profile], fit.level: [0.9, 0.95]")]
    [InlineData("compare: [{ends: {doses: [0, 25, 150]}}, {all: {doses: [0, 10, 25, 50, 100, 150]}}]")]
    [Trait(Category.Key, Category.Slow)]
    public async Task Scenarios_with_one_protocol_share_its_null_trials_and_give_their_own_bits(string axes)
    {
        string study = Samples.Calibrated(NullTrials, $"vary: {{{axes}}}");
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: Counting);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.Equal([(0, 0L)], run);
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
        CampaignStatus end = await silo.Campaigns.StatusAsync(results.Campaign);
        Assert.Equal((false, NullTrials, NullTrials), (end.Calibrating, end.NullTrials, end.NullTrialsDone));
    }

    [Theory]
    [InlineData("model.ed50: [10, 60]")]
    [InlineData("stages.0.weights: [[1, 1, 1, 1, 1, 1], [5, 1, 1, 1, 1, 3]]")]
    [InlineData("test.sides: [1, 2]")]
    [Trait(Category.Key, Category.Slow)]
    public async Task Each_protocol_has_null_trials_of_its_own(string axis)
    {
        string study = Samples.Calibrated(NullTrials, $"vary: {{{axis}}}");
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: Counting);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.Equal(2, run.Count);
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
    }

    [Fact]
    public async Task Truths_share_the_nodes_that_both_need_and_a_deletion_removes_them_all()
    {
        string study = Samples.ForMed(Samples.Calibrated(NullTrials, "vary: {simulation.response.sd: [0.25, 0.5]}"));
        ConcurrentQueue<int> adopted = [];
        var engine = new ScriptedEngine
        {
            BeforeNullBlock = Counting.BeforeNullBlock,
            BeforeAddingDistribution = distribution => adopted.Enqueue(distribution.Node),
        };
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.Equal([(-3, 0L), (-2, 0L), (-1, 0L), (0, 0L), (1, 0L)], run.Order());
        Assert.Equal([-3, -2, -1, -1, 0, 1], adopted.Order());
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
        var stored = silo.Services.GetRequiredService<CampaignStore>();
        string protocol = ProtocolHash.Of(results.Study.ScenarioAt(0).Json)!;
        Assert.Equal(5, await DistributionsAsync());
        await silo.Campaigns.DeleteAsync(results.Campaign);
        Assert.Equal(0, await DistributionsAsync());

        async Task<int> DistributionsAsync() =>
            (await Task.WhenAll(run.Select(each => stored.CalibrationAsync(results.Campaign, protocol, each.Node))))
            .Count(distribution => distribution.Value is not null);
    }

    [Fact]
    public async Task A_cancelled_calibration_frees_its_worker_and_resumes_after_its_stored_blocks()
    {
        using var resumed = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            // Until the campaign is resumed, blocks outlast a checkpoint's period and the last one never ends.
            BeforeNullBlock = (node, block, cancellation) =>
            {
                run.Enqueue((node, block));
                resumed.Wait(block == 2 ? Timeout.InfiniteTimeSpan : GrainOptions.CheckpointPeriod, cancellation);
            },
        };
        Scenario scenario = Samples.Parse(Samples.Calibrated(NullTrials)).ScenarioAt(0).Scenario;
        int trials = (2 * new Simulator(scenario).Calibration!.Blocks.Size) + 7;
        string study = Samples.Calibrated(trials);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers: 1, engine);
        string campaign = await silo.SubmitAsync(study);
        await Wait.UntilAsync(
            async () => await silo.Campaigns.StatusAsync(campaign) is { Calibrating: true, NullTrialsDone: > 0 },
            "null trials are stored");

        CampaignStatus cancelled = await silo.Campaigns.CancelAsync(campaign);

        Assert.Equal((false, trials, 0), (cancelled.Calibrating, cancelled.NullTrials, cancelled.TrialsDone));
        Assert.Equal((double)cancelled.NullTrialsDone / (trials + cancelled.Trials), cancelled.Progress);
        await Wait.UntilAsync(async () => (await silo.Campaigns.SilosAsync())[0].BusyWorkers == 0, "it is idle");
        resumed.Set();
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
        Assert.Single(run, each => each.Block == 0);
        Assert.Equal(trials, (await silo.Campaigns.StatusAsync(campaign)).NullTrialsDone);
    }

    [Theory]
    [InlineData("simulation.strategies: [[planned]]")]
    [InlineData("test.method: [pooled, combination]")]
    public async Task Without_a_calibrated_test_there_are_no_null_trials(string axis)
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: Counting);

        CampaignDocument results = await silo.RunAsync(Samples.Text(50, $"test: {{}}\nvary: {{{axis}}}"));

        Assert.Empty(run);
        Assert.Equal(0, (await silo.Campaigns.StatusAsync(results.Campaign)).NullTrials);
    }

    [Fact]
    public void Names_are_no_part_of_a_protocol()
    {
        Assert.Equal(HashOf("early", 10), HashOf("steep", 10));
        Assert.NotEqual(HashOf("early", 10), HashOf("early", 11));

        static string? HashOf(string name, int ed50) => ProtocolHash.Of(Samples
            .Parse(Samples.Calibrated(NullTrials, $"candidates: [{{name: {name}, model: {{ed50: {ed50}}}}}, {{}}]"))
            .ScenarioAt(0).Json);
    }
}
