using System.Diagnostics;
using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>
/// The product and R's DoseFinding by turns. Each figure is the median over the rounds, with its range.
/// </summary>
internal static class Peer
{
    private const int Rounds = 3;
    private const int Starts = 11;

    public static async Task TrialsAsync()
    {
        await CompareAsync("emax", ["emax", "1000", "1", "nlminb"], target: 1000);
        await CompareAsync("sigmoid", ["sigmoid", "400", "1", "Nelder-Mead"], target: 500);
        await CompareAsync("zhang", ["sigmoid", "400", "1", "Nelder-Mead"], target: 100);
    }

    /// <summary>One design from a cold start, with the command installed as users install it.</summary>
    public static async Task StartupAsync()
    {
        using var tools = new TempFolder();
        _ = await SecondsAsync("sh", Repository.PathOf("install.sh"), "--tool-path", tools.Root);
        string study = Repository.PathOf("benchmarks/specs/design-emax.yaml");
        List<(double Own, double Peer)> rounds = [];
        for (int round = 0; round < Starts; round++)
        {
            rounds.Add((
                await SecondsAsync(Path.Combine(tools.Root, "dosegrain"), "design", study),
                await SecondsAsync("Rscript", Repository.PathOf("benchmarks/peer/design.R"))));
        }

        Console.WriteLine(
            $"design: {Median(rounds.Select(round => round.Own), "F3")} s against "
            + $"{Median(rounds.Select(round => round.Peer), "F3")} s for Rscript, "
            + $"{Median(rounds.Select(round => round.Peer / round.Own), "F2")} times as fast");
    }

    private static async Task CompareAsync(string study, string[] peerArguments, int target)
    {
        List<(JsonNode Own, JsonNode Peer)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            rounds.Add((
                await OneCore.CampaignAsync($"benchmarks/specs/bench-{study}.yaml"),
                await OneCore.JsonAsync(
                    ["Rscript", Repository.PathOf("benchmarks/peer/two_stage.R"), .. peerArguments])));
        }

        double[] own = [.. rounds.Select(round => OneCore.Rate(round.Own))];
        double[] peer = [.. rounds.Select(round => (double)round.Peer["trialsPerSecond"]!)];
        Console.WriteLine(
            $"{study}: {Median(own, "N0")} trials a second against {Median(peer, "N0")}, "
            + $"{Median(own.Zip(peer, (one, other) => one / other), "N0")} times (target {target})");
        if (study == peerArguments[0])
        {
            JsonNode efficiency = rounds[0].Own["scenarios"]![0]!["strategies"]!["adaptive"]!["efficiency"]!;
            Console.WriteLine($"  mean efficiency {Mean(efficiency)} against {Mean(rounds[0].Peer["efficiency"]!)}");
        }
    }

    private static string Mean(JsonNode summary) => $"{(double)summary["mean"]!:F4} ± {(double)summary["mcse"]!:F4}";

    private static string Median(IEnumerable<double> values, string format)
    {
        string[] sorted = [.. values.Order().Select(value => value.ToString(format, null))];
        return $"{sorted[sorted.Length / 2]} ({sorted[0]} to {sorted[^1]})";
    }

    private static async Task<double> SecondsAsync(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        (await ChildProcess.RunAsync(new ProcessStartInfo(program, arguments))).Succeeded();
        return clock.Elapsed.TotalSeconds;
    }
}
