using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>Redis comes back with less than it had.</summary>
[Trait(Category.Key, Category.Long)]
public sealed class RedisLossTests(ITestOutputHelper output)
{
    [ToolFact(RedisServer.Program)]
    public async Task After_an_empty_restart_the_silos_and_a_newcomer_are_one_cluster_and_a_waiting_run_ends()
    {
        Workload workload = await Workload.GetAsync();
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2);
        using ChildProcess run = cluster.Client("run", cluster.Folder.Write("study.yaml", workload.Text), "--json");
        await cluster.UntilAsync(workload.Campaign, status => status.TrialsDone > 0);

        await cluster.AssertUnfinishedAsync(workload.Campaign);
        await cluster.Redis.RestartEmptyAsync();
        cluster.AddSilo();

        ProcessResult result = await run.WaitAsync();
        output.WriteLine(cluster.Logs);
        workload.AssertSame(result.Json());
        Assert.Contains("They are computed again.", result.Error, StringComparison.Ordinal);
        await cluster.OneClusterAsync();
        Assert.All(cluster.Silos.Take(2), silo => Assert.Contains("lost this silo's membership", silo.Process.Error));
    }

    [ToolFact(RedisServer.Program)]
    public async Task After_a_restart_from_an_old_snapshot_the_silos_are_one_cluster()
    {
        RedisServer redis = await RedisServer.StartAsync("--appendonly", "no", "--save", "");
        using TestCluster cluster = await TestCluster.StartAsync(silos: 1, redis: redis);
        await cluster.TellRedisAsync("SAVE");
        await cluster.AddSilo().ReadyAsync();
        await cluster.OneClusterAsync();

        await redis.RestartAsync();

        await Task.WhenAll(cluster.Silos.Select(silo => silo.ReadyAsync(times: 2)));
        await cluster.OneClusterAsync();
        output.WriteLine(cluster.Logs);
        string study = cluster.Folder.Write("study.yaml", Samples.Text(10));
        Assert.True((bool)(await cluster.ClientJsonAsync("run", study))["complete"]!);
    }
}
