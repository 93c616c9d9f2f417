using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>Real processes fail in mid-run, with no client attached. The results must be the embedded run's.</summary>
public sealed class FailureTests(ITestOutputHelper output)
{
    [ToolTheory(RedisServer.Program)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_kill_9_of_a_silo_progress_resumes_within_20_seconds(bool holdsCampaign)
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        var (holder, worker) = await cluster.RolesAsync(await cluster.BeginAsync(workload.Text));
        cluster.Observer = holdsCampaign ? worker : holder;

        (holdsCampaign ? holder : worker).Process.Kill();

        await cluster.AssertUnfinishedAsync(workload.Campaign);
        TimeSpan stall = await cluster.FinishAsync(workload);
        output.WriteLine($"The longest stall: {stall.TotalSeconds:F1} s\n{cluster.Logs}");
        Assert.InRange(stall.TotalSeconds, 0, 20);
    }

    [ToolFact(RedisServer.Program, "sh")]
    public async Task A_silo_frozen_past_its_eviction_counts_nothing_twice_and_joins_again()
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        var (holder, worker) = await cluster.RolesAsync(await cluster.BeginAsync(workload.Text));
        cluster.Observer = worker;

        await holder.Process.SignalAsync("STOP");
        await Wait.UntilAsync(() => worker.Process.Error.Contains("runs, with"), "the other silo takes the campaign");
        await cluster.AssertUnfinishedAsync(workload.Campaign);
        await holder.Process.SignalAsync("CONT");

        await cluster.FinishAsync(workload);
        await holder.ReadyAsync(times: 2);
        await Wait.UntilAsync(async () => (await cluster.LoadsAsync()).Length == 2, "both silos are members");
        output.WriteLine(cluster.Logs);
    }

    [ToolFact(RedisServer.Program)]
    public async Task After_kill_9_of_all_silos_a_new_one_resumes_the_campaign()
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        await cluster.BeginAsync(workload.Text);

        cluster.Silos[0].Process.Kill();
        cluster.Silos[1].Process.Kill();
        cluster.Observer = cluster.AddSilo(workers: 2);

        await cluster.FinishAsync(workload);
        output.WriteLine(cluster.Logs);
        Assert.InRange(Assert.Single(await cluster.LoadsAsync()).Trials, 1, workload.Trials - 1);
    }

    [ToolFact(RedisServer.Program)]
    public async Task After_kill_9_of_Redis_the_campaign_and_a_waiting_client_go_on()
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        using ChildProcess run = cluster.Client("run", cluster.Folder.Write("study.yaml", workload.Text), "--json");
        await cluster.UntilAsync(workload.Campaign, status => status.TrialsDone > 0);

        cluster.Redis.Kill();
        await Wait.UntilAsync(() => cluster.Logs.Contains("is held up"), "the silos miss Redis");
        await cluster.Redis.RestartAsync();

        await cluster.FinishAsync(workload);
        output.WriteLine(cluster.Logs);
        workload.AssertSame((await run.WaitAsync()).Json());
    }

    [ToolFact(RedisServer.Program, "sh")]
    public async Task A_silo_that_joins_in_mid_run_takes_work_and_then_all_of_it_when_the_first_leaves()
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        await cluster.BeginAsync(workload.Text);

        SiloProcess newcomer = cluster.AddSilo();
        await Wait.UntilAsync(
            async () => (await cluster.LoadsAsync()).Any(load => load.Silo == newcomer.Name && load.Trials > 0),
            "the new silo computes");
        await cluster.Silos[0].Process.SignalAsync("TERM");

        ProcessResult left = await cluster.Silos[0].Process.WaitAsync(TimeSpan.FromSeconds(30));
        cluster.Observer = newcomer;
        await cluster.FinishAsync(workload);
        output.WriteLine(cluster.Logs);
        Assert.DoesNotContain("error", left.Succeeded().Error, StringComparison.Ordinal);
    }
}
