using DoseGrain.Reports;
using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Cluster.Tests;

public sealed class ReproducibilityTests : IDisposable
{
    private readonly TempFolder store = new();

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Any_number_of_workers_gives_the_bits_of_a_plain_loop(int workers)
    {
        string study = Samples.OfBlocks(4, Samples.ThreeTruths);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers);

        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }

    [Fact]
    public async Task Blocks_that_end_out_of_order_are_merged_in_order()
    {
        using var lastStarted = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            BeforeBlock = (block, cancellation) =>
            {
                if (block == 4)
                {
                    lastStarted.Set();
                }
                else if (block == 0)
                {
                    lastStarted.Wait(cancellation);
                }
            },
        };
        string study = Samples.OfBlocks(5);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);

        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }

    [Fact]
    public async Task A_changed_study_is_a_new_campaign_and_a_reworded_one_is_not()
    {
        string study = Samples.Text(500);
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        CampaignDocument first = await silo.RunAsync(study);

        Submission reworded = await silo.Campaigns.SubmitAsync(Samples.Parse($"# A comment\n{study}"));

        Assert.Equal(new Submission(first.Campaign, Existed: true), reworded);
        string reseeded = Samples.Text(500, simulation: ", seed: 2");
        foreach (string changed in new[] { Samples.Text(501), reseeded, study.Replace("0.467", "0.5") })
        {
            CampaignDocument results = await silo.RunAsync(changed);
            Assert.NotEqual(first.Campaign, results.Campaign);
            Assert.Equal(LocalSilo.PlainSummaries(changed), LocalSilo.Summaries(results));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Precision_stops_a_scenario_as_soon_as_it_is_met(int workers)
    {
        // The error falls with the root of the trials, so half of this one takes about 20,000.
        var simulator = new Simulator(Samples.Parse(Samples.Text(Samples.Endless)).ScenarioAt(0).Scenario);
        SimulationResult block = simulator.Summarize(simulator.Run(0, 5000));
        double wanted = block.Strategies["adaptive"].Efficiency.Mcse / 2;
        string study = Samples.Text(Samples.Endless, simulation: Invariant($", precision: {wanted:R}"));
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers);

        CampaignDocument results = await silo.RunAsync(study);

        StrategyResult adaptive = results.Scenarios[0].Simulation!.Strategies["adaptive"];
        Assert.InRange(adaptive.Efficiency.Mcse, 0.8 * wanted, wanted);
        Assert.Equal(0, adaptive.Trials % Blocks.Of(Samples.Parse(study).ScenarioAt(0).Scenario).Size);
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(results));
        CampaignStatus status = await silo.Campaigns.StatusAsync(results.Campaign);
        Assert.Equal((adaptive.Trials, adaptive.Trials, 1), (status.Trials, status.TrialsDone, status.Progress));
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task Blocks_that_travel_in_batches_give_the_bits_of_a_plain_loop()
    {
        string study = Samples.OfBlocks(24);
        Assert.Equal(2, Blocks.Of(Samples.Parse(study).ScenarioAt(0).Scenario).BatchAt(8));
        await using LocalSilo silo = await LocalSilo.StartAsync(store);

        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }

    [Fact]
    public async Task Blocks_that_grow_give_the_bits_of_a_plain_loop()
    {
        string study = Samples.Text(80_000, simulation: ", precision: 1e-12");
        var blocks = Blocks.Of(Samples.Parse(study).ScenarioAt(0).Scenario);
        Assert.Equal(4 * blocks.Size, blocks.TrialsIn(96));
        await using LocalSilo silo = await LocalSilo.StartAsync(store);

        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }
}
