using System.Collections.Concurrent;
using System.Text;
using DoseGrain.Reports;
using DoseGrain.Statistics;

namespace DoseGrain.Cluster.Tests;

/// <summary>Campaigns of studies with arms, which can have several calibrated protocols and no stated size.</summary>
public sealed class ArmsCampaignTests : IDisposable
{
    private const string Binary = """
        arms: [{name: Placebo, dose: 0, ratio: 2}, {dose: 25}, {dose: 100}, {name: Other, comparator: true, effect: 1}]
        response: {type: binary}
        candidates:
          - {name: emax, model: {type: emax, e0: -1, emax: 1.5, ed50: 20}}
          - {name: linear, model: {type: linear, e0: -1, slope: 0.012}}

        """;

    private const string Adaptive = """
        arms: [{dose: 0}, {dose: 10}, {dose: 50}, {dose: 150}]
        model: {type: emax, e0: 0, emax: 0.7, ed50: 25}
        criterion: {type: d}
        patients: 120
        stages: [{share: 0.5}, {adapt: true}]
        test: {trials: 2000}
        simulation: {trials: 200, truth: flat}

        """;

    private readonly TempFolder store = new();
    private readonly ConcurrentQueue<(int Node, long Block)> nullBlocks = [];

    private ScriptedEngine Counting =>
        new() { BeforeNullBlock = (node, block, _) => nullBlocks.Enqueue((node, block)) };

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData("simulation.truth: [flat, emax, {means: [0, 0.1, 0.5, 0.2]}]")]
    [InlineData("simulation.drift: [{byStage: [0, -0.3]}, {overEnrolment: 0.3}]")]
    [InlineData("simulation.response.sdByArm: [[1, 1, 1, 2], [2, 1, 1, 1]]")]
    [InlineData("simulation.response.errors: [{type: t, df: 4}, {type: lognormal, sigma: 1}]")]
    [Trait(Category.Key, Category.Slow)]
    public async Task Scenarios_that_differ_only_in_their_truth_share_one_calibration(string axis)
    {
        string study = $"{Adaptive}vary: {{{axis}}}";
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: Counting);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.Equal([(0, 0L)], nullBlocks.Where(each => each.Block == 0));
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
    }

    [Theory]
    [InlineData("patients: 150\ntest: {trials: 2000}\n"
        + "vary: {compare: [{other: {ratios: [1, 1, 1, 1]}}, {other: {ratios: [1, 4, 9, 1]}}]}")]
    [InlineData("test: {trials: 2000, power: 0.5}\nvary: {test.power: [0.5, 0.8]}")]
    [InlineData("test: {trials: 2000, power: 0.5}\nvary: {test.powerOf: [mean, min]}")]
    [InlineData("test: {trials: 2000, power: 0.5}\nvary: {simulation.dropout: [0, 0.4]}")]
    [Trait(Category.Key, Category.Slow)]
    public async Task Keys_that_decide_a_size_or_a_compared_design_make_another_protocol(string keys)
    {
        string study = $"{Binary}simulation: {{trials: 300, truth: flat}}\n{keys}";
        await using LocalSilo silo = await LocalSilo.StartAsync(store);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.NotEqual(
            ProtocolHash.Of(results.Study.ScenarioAt(0).Json), ProtocolHash.Of(results.Study.ScenarioAt(1).Json));
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
    }

    [Fact]
    public async Task Without_a_simulation_key_each_candidate_and_the_flat_curve_are_simulated_and_plans_are_kept()
    {
        string study = $"{Binary}patients: 100\ntest: {{trials: 2000}}\nfit: {{intervals: wald}}";
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: Counting);

        CampaignDocument results = await silo.RunAsync(study);

        Assert.Equal(
            [false, false, true],
            results.Scenarios.Select(scenario => scenario.Simulation!.Strategies[StrategyNames.Trial].Test!.FlatTruth));
        Assert.Equal(nullBlocks.Count, nullBlocks.Distinct().Count());
        Assert.Equal(TextOf(Planner.Plan(results.Study.ScenarioAt(0).Scenario)), TextOf(results.Scenarios[0].Plan));

        static string TextOf(Plan plan) => Encoding.UTF8.GetString(ResultJson.Write(plan).Utf8);
    }

    [Fact]
    public async Task A_long_summary_leaves_the_campaign_answering_and_stops_when_it_is_cancelled()
    {
        using var summarizing = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            BeforeSummary = (tally, cancellation) =>
            {
                summarizing.Set();
                _ = cancellation.WaitHandle.WaitOne();
            },
        };
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers: 1, engine);
        string campaign = await silo.SubmitAsync(Samples.Text(50));
        await Wait.UntilAsync(() => Task.FromResult(summarizing.IsSet), "the summary has begun");

        Assert.Equal(CampaignState.Running, (await silo.Campaigns.WaitAsync(campaign, TimeSpan.Zero)).State);
        Assert.Equal(CampaignState.Cancelled, (await silo.Campaigns.CancelAsync(campaign)).State);
        await Wait.UntilAsync(async () => (await silo.Campaigns.SilosAsync())[0].BusyWorkers == 0, "it is idle");
    }
}
