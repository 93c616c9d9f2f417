using System.Diagnostics;

namespace DoseGrain.Cluster.Tests;

[Trait(Category.Key, Category.Long)]
public sealed class LoadTests
{
    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(2);

    [ToolFact(RedisServer.Program)]
    public async Task No_silo_is_evicted_in_minutes_of_full_load()
    {
        // Each silo alone would fill every core.
        using TestCluster cluster = await TestCluster.StartAsync(silos: 2, workers: Environment.ProcessorCount);
        string campaign = await cluster.BeginAsync(Samples.Text(Samples.Endless));

        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Duration;)
        {
            long before = (await cluster.StatusAsync(campaign))?.TrialsDone ?? 0;
            await cluster.UntilAsync(campaign, status => status.TrialsDone > before);
        }

        Assert.DoesNotMatch("evicted|is gone", cluster.Logs);
        Assert.Equal(2, (await cluster.LoadsAsync()).Count(load => load.Trials > 0));
    }
}
