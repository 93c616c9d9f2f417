using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks.Cluster;

/// <summary>How many blocks a second one campaign hands out and merges, over two silos of sleeping workers.</summary>
internal static class Limit
{
    private const int WorkersASilo = 250;

    /// <summary>
    /// A worker sleeps this many times less than a block takes, and so stands for as many cores. Thousands of threads
    /// in one process would measure the garbage collector's pauses instead.
    /// </summary>
    private const int CoresAWorker = 10;

    private const string Measure = "Blocks a second";

    /// <summary>By then batches have their full length, and the workers have computed every tally once.</summary>
    private const long WarmUpTrials = 100_000_000;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Span = TimeSpan.FromSeconds(10);

    public static async Task RunAsync()
    {
        if (!Bench.HasRedis(Measure))
        {
            return;
        }

        string large = Bench.Study(Limits.Trials);
        Blocks blocks = BlocksOf(large);
        double trialsPerSecond = await BareLoop.TrialsPerSecondAsync(Bench.Study(2_000_000));
        var block = TimeSpan.FromSeconds(blocks.Size / trialsPerSecond);
        Bench.Row("A block", $"{blocks.Size:N0} trials, {block.TotalMilliseconds:F0} ms of one core", "");
        await MeasureAsync(Measure, large, block);

        // A precision that is never reached has every batch judged, and starts with small blocks.
        string judged = large.Replace("seed:", "precision: 1e-12, seed:", StringComparison.Ordinal);
        await MeasureAsync($"{Measure}, with a precision", judged, block);
    }

    private static Blocks BlocksOf(string study) => Blocks.Of(Study.Parse(study, "study.yaml").ScenarioAt(0).Scenario);

    private static async Task MeasureAsync(string measure, string study, TimeSpan block)
    {
        using RedisServer redis = await RedisServer.StartAsync();
        using SiloProcess first = SleepingSilo.Start(redis, WorkersASilo, block / CoresAWorker);
        using SiloProcess second = SleepingSilo.Start(redis, WorkersASilo, block / CoresAWorker);
        await Task.WhenAll(first.ReadyAsync(), second.ReadyAsync());
        await using RedisLink link = await RedisLink.ConnectAsync(RedisAddress.Parse(redis.Address));
        await using Session session = await ClusterSession.ConnectAsync(link, null, CancellationToken.None);
        string campaign = (await session.Campaigns.SubmitAsync(Study.Parse(study, "study.yaml"))).Campaign;

        await Wait.UntilAsync(
            async () => (await session.Campaigns.StatusAsync(campaign)).TrialsDone > WarmUpTrials,
            "the workers have their tallies");
        await Task.Delay(WarmUp);
        CampaignStatus start = await session.Campaigns.StatusAsync(campaign);
        await Task.Delay(Span);
        CampaignStatus end = await session.Campaigns.StatusAsync(campaign);

        Blocks blocks = BlocksOf(study);
        double trialsPerSecond = (end.TrialsDone - start.TrialsDone) / (end.Seconds - start.Seconds);
        double rate = trialsPerSecond / (blocks.Size << blocks.Doublings);
        string cores = $"{rate * block.TotalSeconds:N0} of {2 * WorkersASilo * CoresAWorker:N0} cores";
        Bench.Row(measure, $"{rate:N0}, which would feed {cores} (a projection)", "aim: 1,000 cores");
    }
}
