using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>Redis goes away for a while, and keeps its data.</summary>
[Trait(Category.Key, Category.Long)]
public sealed class RedisOutageTests(ITestOutputHelper output)
{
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

    [ToolTheory(RedisServer.Program, "sh")]
    [InlineData("KILL")]
    [InlineData("STOP")]
    public async Task A_silo_leaves_within_15_seconds_of_SIGTERM_while_Redis_is_down(string signal)
    {
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1);
        await cluster.BeginAsync(Samples.Text(Samples.Endless));
        await cluster.Redis.SignalAsync(signal);

        await cluster.Silos[0].Process.SignalAsync("TERM");

        ProcessResult left = await cluster.Silos[0].Process.WaitAsync(TimeSpan.FromSeconds(15));
        output.WriteLine(cluster.Logs);
        Assert.DoesNotMatch("error|library", left.Succeeded().Error);
    }
}
