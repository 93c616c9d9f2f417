using System.Diagnostics;
using DoseGrain.Tests.Support;
using static DoseGrain.Benchmarks.Rounds;

namespace DoseGrain.Benchmarks;

/// <summary>This build and version 1.1.0 by turns, each through the real command with one worker.</summary>
internal static class Release
{
    private const string Commit = "7bd8435";

    public static async Task CompareAsync()
    {
        using var folder = new TempFolder();
        string released = Environment.GetEnvironmentVariable("DOSEGRAIN_RELEASE") ?? await BuildAsync(folder);
        string[] studies =
        [
            "bench-emax", "bench-sigmoid", "bench-candidates", "bench-zhang", "bench-mcpmod", "kinds/binary",
            "kinds/counts", "kinds/profile", "kinds/multi",
        ];
        foreach (string study in studies)
        {
            (double Own, double Old)[] rates = await AlternateAsync(
                () => RateAsync(Cli.Assembly, study),
                () => RateAsync(released, study),
                count: 5);
            Console.WriteLine(
                $"{study}: {Median(rates.Select(rate => rate.Own), "N0")} trials a second against "
                + $"{Median(rates.Select(rate => rate.Old), "N0")}, "
                + $"{Median(rates.Select(rate => rate.Own / rate.Old), "F2")} times");
        }

        (double Own, double Old)[] seconds =
            await AlternateAsync(() => DesignAsync(Cli.Assembly), () => DesignAsync(released), count: 7);
        Console.WriteLine(
            $"design-wide: {Median(seconds.Select(time => time.Own), "F2")} s against "
            + $"{Median(seconds.Select(time => time.Old), "F2")}, "
            + $"{Median(seconds.Select(time => time.Old / time.Own), "F2")} times");
    }

    /// <returns>The seconds of the whole process.</returns>
    private static async Task<double> DesignAsync(string assembly)
    {
        string study = Repository.PathOf("benchmarks/specs/design-wide.yaml");
        var clock = Stopwatch.StartNew();
        _ = (await ChildProcess.RunAsync(new ProcessStartInfo(Cli.StartInfo().FileName, [assembly, "design", study])))
            .Succeeded();
        return clock.Elapsed.TotalSeconds;
    }

    private static async Task<double> RateAsync(string assembly, string study)
    {
        using var store = new TempFolder();
        var start = new ProcessStartInfo(
            Cli.StartInfo().FileName,
            [assembly, .. OneCore.RunArguments($"benchmarks/specs/{study}.yaml", store)]);
        return OneCore.Rate((await ChildProcess.RunAsync(start)).Json());
    }

    /// <returns>The path of the released command, built from the repository's history.</returns>
    private static async Task<string> BuildAsync(TempFolder folder)
    {
        string[][] steps =
        [
            ["git", "clone", "--quiet", "--no-checkout", Repository.Root, folder.Root],
            ["git", "-C", folder.Root, "checkout", "--quiet", Commit],
            ["dotnet", "build", folder.PathOf("src/Client"), "-c", "Release", "-o", folder.PathOf("built")],
        ];
        foreach (string[] step in steps)
        {
            _ = (await ChildProcess.RunAsync(new ProcessStartInfo(step[0], step[1..]))).Succeeded();
        }

        return folder.PathOf("built/dosegrain.dll");
    }
}
