using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks.Cluster;

/// <summary>One study five ways. The ways alternate, and each ratio is the median over the rounds.</summary>
internal static class Scaling
{
    private const int Rounds = 3;
    private const long Trials = 5_000_000;
    private const string Silos = "Two one-worker silos, against two workers";

    public static async Task RunAsync()
    {
        string study = Bench.Study(Trials);
        bool hasRedis = Bench.HasRedis(Silos);
        List<Round> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            rounds.Add(new Round(
                await BareLoop.TrialsPerSecondAsync(study),
                await TwoBareLoopsAsync(Bench.Study(Trials / 2)),
                await Bench.RunAsync(study, workers: 1),
                await Bench.RunAsync(study, workers: 2),
                hasRedis ? await OnSilosAsync(study) : double.NaN));
        }

        Compare("One worker, against the bare loop", rounds, round => (Rate(round.One), round.Bare), "at least 0.95");
        Compare("Two workers, against one", rounds, round => (Rate(round.Two), Rate(round.One)), "at least 1.8");
        Compare("The same, as whole processes", rounds, round => (Whole(round.Two), Whole(round.One)), "");
        Compare("Two bare loops at once, against one", rounds, round => (round.TwoBare, round.Bare), "");
        if (hasRedis)
        {
            Compare(Silos, rounds, round => (round.Silos, Rate(round.Two)), "at least 0.85");
        }
    }

    private static double Rate(Run run) => run.TrialsPerSecond;

    private static double Whole(Run run) => Trials / run.Seconds;

    /// <summary>Processes that share nothing show what the hardware allows two workers.</summary>
    private static async Task<double> TwoBareLoopsAsync(string half) =>
        (await Task.WhenAll(BareLoop.TrialsPerSecondAsync(half), BareLoop.TrialsPerSecondAsync(half))).Sum();

    /// <summary>New silos every time, so that they are no warmer than the embedded one.</summary>
    private static async Task<double> OnSilosAsync(string study)
    {
        using RedisServer redis = await RedisServer.StartAsync();
        using var first = SiloProcess.Start("--cluster", redis.Address, "--workers", "1");
        using var second = SiloProcess.Start("--cluster", redis.Address, "--workers", "1");
        await Task.WhenAll(first.ReadyAsync(), second.ReadyAsync());
        return (await Bench.RunAsync(study, cluster: redis.Address)).TrialsPerSecond;
    }

    private static void Compare(
        string measure, List<Round> rounds, Func<Round, (double Rate, double Base)> pick, string target)
    {
        var pairs = rounds.Select(pick).Select(pair => (Ratio: pair.Rate / pair.Base, pair.Rate)).Order().ToArray();
        (double ratio, double rate) = pairs[Rounds / 2];
        string range = $"{pairs[0].Ratio:F3} to {pairs[^1].Ratio:F3}";
        Bench.Row(measure, $"{ratio:F3} ({range}), at {rate:N0} trials a second", target);
    }

    /// <summary>The numbers are trials a second.</summary>
    private sealed record Round(double Bare, double TwoBare, Run One, Run Two, double Silos);
}
