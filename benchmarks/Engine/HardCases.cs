using System.Diagnostics;
using System.Text.Json.Nodes;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks;

/// <summary>Studies at which work or memory could run away.</summary>
internal static class HardCases
{
    public static async Task RunAsync()
    {
        JsonNode campaign = await OneCore.CampaignAsync("benchmarks/specs/hard/dt-under-the-rival.yaml");
        JsonNode outcomes = campaign["scenarios"]![0]!["strategies"]!["adaptive"]!["outcomes"]!;
        Console.WriteLine(
            $"dt-under-the-rival: {(double)campaign["timing"]!["seconds"]!:F1} s, "
            + $"with {outcomes["workLimitReached"]} trials at the limit of work");
        foreach (string study in (string[])["hard/prior-on-fine-levels", "hard/prior-on-free-doses", "design-wide"])
        {
            Console.WriteLine($"{study}: {await UsedAsync("design", PathOf(study))}");
        }

        const string Replayed = "hard/profile-of-counts";
        Console.WriteLine($"{Replayed}, replayed: {await UsedAsync("replay", PathOf(Replayed))}");
        foreach (string study in (string[])["hard/logistic-by-regimen", "hard/compound-symmetry"])
        {
            using var store = new TempFolder();
            Console.WriteLine($"{study}: {await UsedAsync(OneCore.RunArguments(PathOf(study), store))}");
        }
    }

    private static string PathOf(string study) => Repository.PathOf($"benchmarks/specs/{study}.yaml");

    /// <summary>The whole process's time and peak memory, by GNU time.</summary>
    private static async Task<string> UsedAsync(params string[] arguments)
    {
        using var folder = new TempFolder();
        string[] command = [Cli.StartInfo().FileName, Cli.Assembly, .. arguments];
        var start = new ProcessStartInfo("time", ["-f", "%e s, %M KB", "-o", folder.PathOf("used"), .. command]);
        _ = (await ChildProcess.RunAsync(start)).Succeeded();
        return (await File.ReadAllTextAsync(folder.PathOf("used"))).Trim();
    }
}
