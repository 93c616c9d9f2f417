using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>Real silos die in mid-run, with no client attached. The results must be the embedded run's.</summary>
[Trait(Category.Key, Category.Long)]
public sealed class SiloKillTests(ITestOutputHelper output)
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
}
