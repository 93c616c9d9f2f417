using System.Collections.Concurrent;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using Microsoft.Extensions.DependencyInjection;

namespace DoseGrain.Cluster.Tests;

public sealed class CampaignTests : IDisposable
{
    private readonly TempFolder store = new();

    public void Dispose() => store.Dispose();

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_sweep_without_simulation_gives_every_plan_in_order()
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store);

        CampaignDocument results =
            await silo.RunAsync(Samples.Design + "vary: {model.ed50: {from: 10, to: 60, count: 230}}");

        Assert.Equal(Enumerable.Range(0, 230), results.Scenarios.Select(scenario => scenario.Index));
        Assert.All(results.Scenarios, scenario =>
        {
            Assert.Null(scenario.Simulation);
            Assert.Equal(Planner.Plan(results.Study.ScenarioAt(scenario.Index).Scenario).Value, scenario.Plan.Value);
        });
    }

    [Fact]
    public async Task A_workers_exception_fails_the_campaign_and_a_later_run_completes_it()
    {
        bool broken = true;
        var engine = new ScriptedEngine
        {
            BeforeBlock = (block, _) =>
            {
                if (block == 1 && broken)
                {
                    throw new ArithmeticException("The matrix fell apart.");
                }
            },
        };
        string study = Samples.OfBlocks(3);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);

        CampaignStatus end = await silo.EndAsync(await silo.SubmitAsync(study));

        Assert.Equal(CampaignState.Failed, end.State);
        Assert.Equal(new("Scenario 0 could not be computed: The matrix fell apart.", 0, false), end.Failure);
        broken = false;
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
    }

    [Fact]
    public async Task A_fault_that_only_solving_finds_names_its_line_and_scenario()
    {
        var engine = new ScriptedEngine
        {
            BeforeSolving = scenario =>
            {
                if (scenario.Contains("60", StringComparison.Ordinal))
                {
                    throw new InvalidScenarioException("criterion", "It has no optimum.", "Choose another.");
                }
            },
        };
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);

        CampaignStatus end = await silo.EndAsync(await silo.SubmitAsync(Samples.Text(10, Samples.ThreeTruths)));

        Assert.Equal((2, true), (end.Failure!.Scenario, end.Failure.BadInput));
        Assert.Matches(@"study\.yaml.*5.*criterion.*It has no optimum.*ed50 = 60.*Choose another", end.Failure.Message);
        Assert.True(end.Failure.Fault is { Line: 5, Key: "criterion", Remedy: "Choose another." });
    }

    [Fact]
    public async Task A_small_campaign_ends_while_a_large_one_runs_on_the_only_worker()
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers: 1);
        string large = await silo.SubmitAsync(Samples.Text(Samples.Endless));
        await silo.TrialsStoredAsync(large);

        CampaignDocument small = await silo.RunAsync(Samples.Text(100, Samples.ThreeTruths));

        Assert.Equal(3, small.Scenarios.Count);
        CampaignStatus status = await silo.Campaigns.StatusAsync(large);
        Assert.Equal(CampaignState.Running, status.State);
        Assert.True(status is { SecondsLeft: > 0, TrialsPerSecond: > 0 });
    }

    [Fact]
    public async Task A_cancelled_campaign_keeps_its_trials_and_resumes_after_them()
    {
        ConcurrentQueue<long> run = [];
        using var resumed = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            // Until the campaign is resumed, blocks outlast a checkpoint's period and the last one never ends.
            BeforeBlock = (block, cancellation) =>
            {
                run.Enqueue(block);
                resumed.Wait(block == 3 ? Timeout.InfiniteTimeSpan : GrainOptions.CheckpointPeriod, cancellation);
            },
        };
        string study = Samples.OfBlocks(4);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, workers: 1, engine);
        string campaign = await silo.SubmitAsync(study);
        await silo.TrialsStoredAsync(campaign);
        await Assert.ThrowsAsync<RefusedException>(() => silo.Campaigns.DeleteAsync(campaign));

        Assert.Equal(CampaignState.Cancelled, (await silo.Campaigns.CancelAsync(campaign)).State);

        CampaignDocument partial = await silo.Campaigns.ResultsAsync(campaign);
        Assert.False(partial.Complete);
        Assert.InRange(partial.Scenarios[0].Simulation!.Strategies["adaptive"].Trials, 1, 3L * Samples.BlockSize);
        resumed.Set();
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
        Assert.Single(run, block => block == 0);
    }

    [Fact]
    public async Task A_scenario_that_was_stopped_after_its_design_resumes_without_solving_again()
    {
        int solved = 0;
        using var resumed = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            // A plan is stored only after a whole period, and a wait of just one can end a clock tick early.
            BeforeSolving = _ => resumed.Wait(2 * ++solved * GrainOptions.CheckpointPeriod),
            BeforeBlock = (_, cancellation) => resumed.Wait(cancellation),
        };
        string study = Samples.Text(10);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);
        string campaign = await silo.SubmitAsync(study);
        await Wait.UntilAsync(
            async () => (await silo.Campaigns.ResultsAsync(campaign)).Scenarios.Count > 0, "the plan is stored");

        await silo.Campaigns.CancelAsync(campaign);
        resumed.Set();

        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.RunAsync(study)));
        Assert.Equal(1, solved);
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_result_that_the_store_has_forgotten_is_computed_again()
    {
        using var forgotten = new ManualResetEventSlim();
        var engine = new ScriptedEngine
        {
            BeforeSolving = scenario => forgotten.Wait(scenario.Contains("60") ? Timeout.Infinite : 0),
        };
        string study = Samples.Text(10, Samples.ThreeTruths);
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: engine);
        string campaign = await silo.SubmitAsync(study);
        await Wait.UntilAsync(async () => (await silo.Campaigns.StatusAsync(campaign)).ScenariosDone == 2, "two end");

        await (await silo.Services.GetRequiredService<CampaignStore>().ScenarioAsync(campaign, 0)).ClearAsync();
        forgotten.Set();

        Assert.Equal(30, (await silo.EndAsync(campaign)).TrialsDone);
        Assert.Equal(LocalSilo.PlainSummaries(study), LocalSilo.Summaries(await silo.Campaigns.ResultsAsync(campaign)));
    }

    [Fact]
    public async Task Deleting_a_campaign_removes_all_of_it_and_nothing_else()
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store);
        string kept = (await silo.RunAsync(Samples.Text(10))).Campaign;
        string deleted = (await silo.RunAsync(Samples.Text(10, Samples.ThreeTruths))).Campaign;

        await silo.Campaigns.DeleteAsync(deleted);

        var stored = silo.Services.GetRequiredService<CampaignStore>();
        Assert.Null((await stored.StudyAsync(deleted)).Value);
        Assert.Null((await stored.ScenarioAsync(deleted, 2)).Value);
        Assert.Equal(kept, Assert.Single(await silo.Campaigns.ListAsync()).Campaign);
        await Assert.ThrowsAsync<UnknownCampaignException>(() => silo.Campaigns.ResultsAsync(deleted));
        Assert.Equal(3, (await silo.RunAsync(Samples.Text(10, Samples.ThreeTruths))).Scenarios.Count);
    }

    [Fact]
    public async Task A_silo_of_another_engine_takes_neither_campaigns_nor_blocks()
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(store, engine: new ScriptedEngine { Version = "0.1" });

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => silo.SubmitAsync(Samples.Text(10)));

        Assert.Contains($"engine 0.1 and this client {Engine.Version}", refusal.Message, StringComparison.Ordinal);
        string json = Samples.Parse(Samples.Text(10)).ScenarioAt(0).Json;
        var order = new ScenarioOrder("campaign", 0, json, Engine.Version, null);
        await Assert.ThrowsAsync<RefusedException>(
            () => silo.Services.GetRequiredService<EngineExecutor>().SimulateAsync(order, 0, 1, default));
    }
}
