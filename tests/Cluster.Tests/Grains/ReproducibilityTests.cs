using System.Text;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using Microsoft.Extensions.DependencyInjection;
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
    public async Task Precision_stops_a_scenario_at_the_first_block_that_meets_it(int workers)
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
    public async Task A_batch_is_its_blocks_merged_in_order()
    {
        string study = Samples.OfBlocks(3);
        var order = new ScenarioOrder("campaign", 0, Samples.Parse(study).ScenarioAt(0).Json, Engine.Version, null);
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        var workshop = silo.Services.GetRequiredService<Workshop>();

        PackedTally batch = await workshop.SimulateAsync(order, 0, 3, default);

        JsonText summary = await workshop.SummarizeAsync(order, batch.Bytes, default);
        Assert.Equal(LocalSilo.PlainSummaries(study)[0], Encoding.UTF8.GetString(summary.Utf8));
    }

    [Theory]
    [InlineData(8191, false, 1, 1)]
    [InlineData(8193, false, 2, 1)]
    [InlineData(1_000_003, false, 16, 3)]
    [InlineData(1_000_003, true, 1, 1)]
    public void Batches_cover_every_block_once(long blocks, bool stopsEarly, int size, int lastSize)
    {
        var batches = Batches.Of(new Solution(new JsonText([]), blocks * 100, 100, stopsEarly));

        Assert.Equal((size, lastSize), (batches.SizeAt(0), batches.SizeAt((blocks - 1) / size * size)));
    }
}
