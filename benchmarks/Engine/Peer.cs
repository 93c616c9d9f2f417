using System.Diagnostics;
using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;
using static DoseGrain.Benchmarks.Rounds;

namespace DoseGrain.Benchmarks;

/// <summary>
/// The product and R's DoseFinding by turns. Each figure is the median over the rounds, with its range.
/// </summary>
internal static class Peer
{
    private const int Starts = 11;

    public static async Task TrialsAsync()
    {
        await CompareAsync("emax", "two_stage.R", ["emax", "1000", "1", "nlminb"]);
        await CompareAsync("sigmoid", "two_stage.R", ["sigmoid", "300", "1", "Nelder-Mead"]);
        await CompareAsync("mcpmod", "mcpmod.R", ["300"]);
        await CompareAsync("decision", "bayes.R", ["100"]);
        if ((await ChildProcess.RunAsync(new ProcessStartInfo("Rscript", ["-e", "library(mmrm)"]))).ExitCode == 0)
        {
            await CompareAsync("visits", "mmrm.R", ["40"]);
        }
        else
        {
            Console.WriteLine("visits: left out, since this R has no package mmrm");
        }
    }

    /// <summary>One design from a cold start, with the command installed as users install it.</summary>
    public static async Task StartupAsync()
    {
        using var tools = new TempFolder();
        _ = await SecondsAsync("sh", Repository.PathOf("install.sh"), "--tool-path", tools.Root);
        string study = Repository.PathOf("benchmarks/specs/design-emax.yaml");
        (double Own, double Peer)[] rounds = await AlternateAsync(
            () => SecondsAsync(Path.Combine(tools.Root, "dosegrain"), "design", study),
            () => SecondsAsync("Rscript", Repository.PathOf("benchmarks/peer/design.R")),
            Starts);
        Console.WriteLine(
            $"design: {Median(rounds.Select(round => round.Own), "F3")} s against "
            + $"{Median(rounds.Select(round => round.Peer), "F3")} s for Rscript, "
            + $"{Median(rounds.Select(round => round.Peer / round.Own), "F2")} times as fast");
    }

    private static async Task CompareAsync(string study, string script, string[] arguments)
    {
        (JsonNode Own, JsonNode Peer)[] rounds = await AlternateAsync(
            () => OneCore.CampaignAsync($"benchmarks/specs/bench-{study}.yaml"),
            () => OneCore.JsonAsync(["Rscript", Repository.PathOf($"benchmarks/peer/{script}"), .. arguments]));
        double[] own = [.. rounds.Select(round => OneCore.Rate(round.Own))];
        double[] peer = [.. rounds.Select(round => (double)round.Peer["trialsPerSecond"]!)];
        Console.WriteLine(
            $"{study}: {Median(own, "N0")} trials a second against {Median(peer, "N0")}, "
            + $"{Median(own.Zip(peer, (one, other) => one / other), "N0")} times");
        JsonNode strategy = rounds[0].Own["scenarios"]![0]!["strategies"]!.AsObject().Single().Value!;
        Console.WriteLine(rounds[0].Peer["efficiency"] is { } efficiency
            ? $"  mean efficiency {Mean(strategy["efficiency"]!)} against {Mean(efficiency)}"
            : rounds[0].Peer["power"] is { } power
                ? $"  power {(double)strategy["measures"]!["rejected"]!["value"]!:F4} against {power}"
                : $"  chance of a go {(double)strategy["measures"]!["go"]!["value"]!:F4}");
    }

    private static string Mean(JsonNode summary) => $"{(double)summary["mean"]!:F4} ± {(double)summary["mcse"]!:F4}";

    private static async Task<double> SecondsAsync(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        (await ChildProcess.RunAsync(new ProcessStartInfo(program, arguments))).Succeeded();
        return clock.Elapsed.TotalSeconds;
    }
}
