using System.Globalization;
using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace DoseGrain.Cluster.Tests;

/// <summary>
/// Every kind of work meets every kind of failure, in an order, on silos and for times that follow from
/// DOSEGRAIN_SOAK_SEED. The next failure may come before the cluster has recovered from the last.
/// </summary>
[Trait(Category.Key, Category.Soak)]
public sealed class SoakTests(ITestOutputHelper output)
{
    /// <summary>Of one core: enough for a piece of work to meet several failures.</summary>
    private const double WorkSeconds = 12;

    /// <summary>Failures end both before and after the 6 to 9 s in which a silo is evicted.</summary>
    private const int LongestFailure = 20;

    private const int LongestCalm = 6;

    private enum Failure
    {
        KillSilo,
        FreezeSilo,
        CutOffSilo,
        FreezeRedis,
        RestartRedis,
        RestartRedisEmpty,
    }

    [ToolFact(RedisServer.Program, "unshare", "nsenter", "ip", "nft", "sh")]
    public async Task Whatever_fails_the_results_are_the_undisturbed_ones()
    {
        int seed = int.Parse(
            Environment.GetEnvironmentVariable("DOSEGRAIN_SOAK_SEED") ?? "1", CultureInfo.InvariantCulture);
        var random = new Random(seed);
        Note($"Seed {seed}");
        using SoakCluster cluster = await SoakCluster.CreateAsync();
        try
        {
            await cluster.StartAsync();
            foreach (Work work in Works())
            {
                await SoakAsync(cluster, work, random);
            }
        }
        finally
        {
            output.WriteLine(cluster.Logs);
        }
    }

    private static Work[] Works() =>
    [
        new("A sweep", "run", Samples.Text(Workload.TrialsIn(WorkSeconds / 3), Samples.ThreeTruths), ["scenarios"]),
        new(
            "A calibration",
            "run",
            Samples.ForMed(Samples.Calibrated(Workload.TrialsIn(WorkSeconds / 3), Samples.ThreeTruths)),
            ["scenarios"]),
        new("A search", "optimize", Samples.Searched(Workload.TrialsIn(WorkSeconds)), ["ranking", "rounds", "start"]),
    ];

    private async Task SoakAsync(SoakCluster cluster, Work work, Random random)
    {
        string[] command = [work.Command, cluster.Folder.Write("study.yaml", work.Study), "--json"];
        using var store = new TempFolder();
        JsonNode undisturbed = (await Cli.RunAsync([.. command, "--store", store.Root])).Json();
        Failure[] kinds = Enum.GetValues<Failure>();
        random.Shuffle(kinds);
        Queue<Blow> blows = new(kinds.Select(kind => new Blow(
            kind, random.Next(SoakCluster.Silos), random.Next(1, LongestFailure), random.Next(LongestCalm))));
        while (blows.Count > 0)
        {
            Note($"{work.Name} starts");
            JsonNode results = await RunAsync(cluster, command, blows);
            Assert.All(work.Fields, name => Assert.Equal(undisturbed[name]!.ToString(), $"{results[name]}"));
            await cluster.AllReadyAsync();
            using ChildProcess deletion = cluster.Client("delete", (string)results["campaign"]!);
            (await deletion.WaitAsync()).Succeeded();
        }
    }

    /// <summary>One client follows the work from its start to its end, and must outlast every failure.</summary>
    private async Task<JsonNode> RunAsync(SoakCluster cluster, string[] command, Queue<Blow> blows)
    {
        using ChildProcess client = cluster.Client(command);
        await Wait.UntilAsync(() => client.HasExited || client.Error.Contains("starts."), "the work starts");
        while (blows.TryPeek(out Blow? blow) && await IsStillRunningAsync(client, blow.CalmSeconds))
        {
            Note($"{blows.Dequeue()}");
            await DealAsync(cluster, blow);
            cluster.Supervise();
        }

        await Wait.UntilAsync(
            () =>
            {
                cluster.Supervise();
                return client.HasExited;
            },
            "the work ends",
            TimeSpan.FromMinutes(10));
        return (await client.WaitAsync()).Json();
    }

    private static async Task<bool> IsStillRunningAsync(ChildProcess client, int seconds)
    {
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        return !client.HasExited;
    }

    private static async Task DealAsync(SoakCluster cluster, Blow blow)
    {
        (Func<Task> harm, Func<Task> heal) = StepsOf(cluster, blow);
        cluster.Supervise();
        await harm();
        await Task.Delay(TimeSpan.FromSeconds(blow.Seconds));
        await heal();
    }

    private static (Func<Task> Harm, Func<Task> Heal) StepsOf(SoakCluster cluster, Blow blow)
    {
        RedisServer redis = cluster.Redis;
        NetworkHost host = cluster.HostOf(blow.Silo);
        return blow.Kind switch
        {
            Failure.KillSilo => (() => Task.Run(() => cluster.Kill(blow.Silo)), () => Task.Run(cluster.Supervise)),
            Failure.FreezeSilo => (() => SignalAsync("STOP"), () => SignalAsync("CONT")),
            Failure.CutOffSilo => (host.CutOffAsync, host.ReconnectAsync),
            Failure.FreezeRedis => (() => redis.SignalAsync("STOP"), () => redis.SignalAsync("CONT")),
            Failure.RestartRedis => (() => Task.Run(redis.Kill), redis.RestartAsync),
            _ => (() => Task.Run(redis.Kill), redis.RestartEmptyAsync),
        };

        Task SignalAsync(string signal) => cluster.ProcessOf(blow.Silo)!.SignalAsync(signal);
    }

    private void Note(string text) => output.WriteLine($"{DateTime.UtcNow:u} {text}");

    /// <param name="Fields">Those of its JSON that must be the same to the bit.</param>
    private sealed record Work(string Name, string Command, string Study, string[] Fields);

    /// <param name="CalmSeconds">Before it.</param>
    private sealed record Blow(Failure Kind, int Silo, int Seconds, int CalmSeconds);
}
