using System.Text.Json.Nodes;

namespace DoseGrain.Cluster.Tests;

/// <summary>The campaign commands on a store, from the tests' process and from others.</summary>
public sealed class RunTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Store => folder.PathOf("store");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Results_that_the_store_has_lost_are_not_called_complete_and_a_run_computes_them()
    {
        string file = folder.Write("study.yaml", Samples.Text(10, Samples.ThreeTruths));
        JsonNode whole = await HostedCli.JsonAsync("run", file, "--store", Store);
        string id = (string)whole["campaign"]!;
        using StoreFolder store = StoreFolder.Open(Store);

        await (await store.Store.ScenarioAsync(id, 1)).ClearAsync();

        Assert.False((bool)(await HostedCli.JsonAsync("results", id, "--store", Store))["complete"]!);
        Assert.Equal(CampaignState.Interrupted, Assert.Single(await store.Campaigns.ListAsync()).State);
        ProcessResult status = await HostedCli.RunAsync("status", id, "--store", Store);
        Assert.Contains("lost the results of 1 scenario.", status.Output);
        JsonNode again = await HostedCli.JsonAsync("run", file, "--store", Store);
        Assert.Equal(whole["scenarios"]!.ToJsonString(), again["scenarios"]!.ToJsonString());
        Assert.True(await store.Campaigns.StatusAsync(id) is { State: CampaignState.Completed, TrialsDone: 30 });
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task Runs_at_once_on_one_store_and_on_another_all_end_correctly()
    {
        string study = Samples.OfBlocks(5, Samples.ThreeTruths);
        string file = folder.Write("same.yaml", study);

        JsonNode[] results = await Task.WhenAll(
            Cli.JsonAsync("run", file, "--store", Store),
            Cli.JsonAsync("run", file, "--store", Store),
            HostedCli.JsonAsync("run", file, "--store", folder.PathOf("other")),
            HostedCli.JsonAsync("run", folder.Write("small.yaml", Samples.Text(100)), "--store", Store));

        Assert.Single(results[..3].Select(result => result["scenarios"]!.ToJsonString()).Distinct());
        Assert.Equal(100, (long)results[3]["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!);
        using StoreFolder store = StoreFolder.Open(Store);
        Assert.Equal(2, (await store.Campaigns.ListAsync()).Count(status => status.State == CampaignState.Completed));
        Assert.Equal(
            LocalSilo.PlainSummaries(study),
            LocalSilo.Summaries(await store.Campaigns.ResultsAsync((string)results[0]["campaign"]!)));
    }

    [Fact]
    [Trait(Category.Key, Category.Slow)]
    public async Task Another_process_can_watch_cancel_read_and_delete_a_run()
    {
        using ChildProcess run = StartRun(Samples.Text(Samples.Endless), "--workers", "1");
        string id = await TrialsStoredAsync(run);
        Assert.Matches($@"{id} +Two stages +running", (await HostedCli.RunAsync("status", "--store", Store)).Output);
        (await HostedCli.RunAsync("delete", id, "--store", Store)).AssertRefusal(2, "Cancel it first");

        Assert.Equal("cancelled", (string?)(await HostedCli.JsonAsync("cancel", id, "--store", Store))["state"]);

        (await run.WaitAsync()).AssertRefusal(1, "was cancelled");
        JsonNode partial = await HostedCli.JsonAsync("results", id, "--store", Store);
        Assert.InRange((long)partial["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!, 1, long.MaxValue);
        Assert.Contains("not complete", partial["warnings"]!.ToJsonString(), StringComparison.Ordinal);
        (await HostedCli.RunAsync("delete", id, "--store", Store)).Succeeded();
        (await HostedCli.RunAsync("results", id, "--store", Store)).AssertRefusal(2, "There is no campaign");
    }

    [ToolFact("sh")]
    [Trait(Category.Key, Category.Slow)]
    public async Task A_run_that_is_asked_to_stop_says_how_to_resume_and_serve_resumes_it()
    {
        using ChildProcess run = StartRun(Samples.Text(Samples.Endless), "--workers", "1");
        string id = await TrialsStoredAsync(run);

        await run.SignalAsync("TERM");

        (await run.WaitAsync()).AssertRefusal(1, "the same command resumes it");
        using StoreFolder store = StoreFolder.Open(Store);
        CampaignStatus stopped = await store.Campaigns.StatusAsync(id);
        Assert.Equal(CampaignState.Interrupted, stopped.State);
        using var silo = SiloProcess.Start("--store", Store, "--workers", "1");
        await Wait.UntilAsync(
            async () => (await store.Campaigns.StatusAsync(id)).TrialsDone > stopped.TrialsDone, "serve resumes it");
    }

    [Fact]
    public async Task Replay_shows_the_trials_that_the_campaign_counted()
    {
        string file = folder.Write("study.yaml", Samples.Text(2, Samples.ThreeTruths));
        JsonNode results = await HostedCli.JsonAsync("run", file, "--store", Store);
        JsonNode counted = results["scenarios"]![2]!["strategies"]!["adaptive"]!;

        JsonNode[] trials = await Task.WhenAll(Enumerable.Range(0, 2)
            .Select(trial => HostedCli.JsonAsync("replay", file, "--scenario=2", $"--trial={trial}")));
        JsonNode[] replays = [.. trials.Select(trial => trial["strategies"]!["adaptive"]!)];

        // The mean of two values and its standard error give both values back.
        double[] efficiencies = [.. replays.Select(replay => (double)replay["efficiency"]!)];
        Assert.Equal(efficiencies.Average(), (double)counted["efficiency"]!["mean"]!, 1e-12);
        Assert.Equal(Math.Abs(efficiencies[0] - efficiencies[1]) / 2, (double)counted["efficiency"]!["mcse"]!, 1e-9);
        Assert.Equal(
            replays.Average(replay => (double)replay["fit"]!["estimates"]!["ed50"]!["value"]!),
            (double)counted["estimates"]!["ed50"]!["mean"]!,
            1e-9);
    }

    [Fact]
    public async Task Looking_into_a_store_that_is_not_there_makes_none()
    {
        Assert.Equal("[]", (await HostedCli.JsonAsync("status", "--store", Store)).ToJsonString());
        (await HostedCli.RunAsync("cancel", "../other", "--store", Store)).AssertRefusal(2, "There is no campaign");
        Assert.False(Directory.Exists(Store));
    }

    [Theory]
    [InlineData("--detach needs --cluster", "--detach")]
    [InlineData("--workers is '0', and must be a whole number from 1", "--workers", "0")]
    [InlineData("not the address of a Redis", "--cluster", "a b:c")]
    public async Task Wrong_options_are_refused_before_any_work(string message, params string[] options)
    {
        string study = folder.Write("study.yaml", Samples.Text(10));

        (await HostedCli.RunAsync(["run", study, "--store", Store, "--json", .. options])).AssertRefusal(2, message);
        Assert.False(Directory.Exists(Store));
    }

    private ChildProcess StartRun(string study, params string[] options) =>
        Cli.Start(["run", folder.Write("study.yaml", study), "--store", Store, "--json", .. options]);

    /// <returns>The campaign's ID.</returns>
    private async Task<string> TrialsStoredAsync(ChildProcess run)
    {
        await run.SaysAsync("starts");
        using StoreFolder store = StoreFolder.Open(Store);
        await Wait.UntilAsync(async () => (await store.Campaigns.ListAsync())[0].TrialsDone > 0, "trials are stored");
        return (await store.Campaigns.ListAsync())[0].Campaign;
    }
}
