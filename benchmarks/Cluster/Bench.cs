using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks.Cluster;

/// <summary>What the benchmarks share: their study, the measuring of a run, and the form of a row.</summary>
internal static partial class Bench
{
    /// <summary>The Emax benchmark study, with another number of trials and more keys.</summary>
    public static string Study(long trials, string more = "") =>
        Trials().Replace(File.ReadAllText(Repository.PathOf("benchmarks/specs/bench-emax.yaml")), $"trials: {trials}")
        + more;

    /// <summary>Starts this program again, in one of its roles.</summary>
    public static ProcessStartInfo Self(params string[] arguments) =>
        new(Cli.StartInfo().FileName, [typeof(Bench).Assembly.Location, .. arguments]);

    /// <summary>Runs the real command on a new store, or on a cluster.</summary>
    public static async Task<Run> RunAsync(string study, int workers = 2, string? cluster = null)
    {
        using var folder = new TempFolder();
        string[] place = cluster is null ? ["--store", folder.Root, "--workers", $"{workers}"] : ["--cluster", cluster];
        var clock = Stopwatch.StartNew();
        using ChildProcess run = Cli.Start(["run", folder.Write("study.yaml", study), "--json", .. place]);
        Task<ProcessResult> end = run.WaitAsync();
        long peak = 0;
        while (await Task.WhenAny(end, Task.Delay(100)) != end)
        {
            peak = Math.Max(peak, PeakBytes(run.Id));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        JsonNode timing = (await end).Json()["timing"]!;
        return new Run((double)timing["trialsPerSecond"]!, seconds, peak / 1e6);
    }

    public static void Row(string measure, string figure, string target) =>
        Console.WriteLine($"{measure,-50} {figure,-58} {target}".TrimEnd());

    public static bool HasRedis(string measure)
    {
        string? absent = Tools.SkipReason(RedisServer.Program);
        if (absent is not null)
        {
            Row(measure, absent, "");
        }

        return absent is null;
    }

    private static long PeakBytes(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.PeakWorkingSet64;
        }
        catch (Exception ended) when (ended is ArgumentException or InvalidOperationException)
        {
            return 0;
        }
    }

    [GeneratedRegex(@"trials: \d+")]
    private static partial Regex Trials();
}

/// <param name="TrialsPerSecond">From submission to result, as the command reports it.</param>
/// <param name="Seconds">Of the whole process.</param>
/// <param name="Megabytes">The peak of its resident memory.</param>
internal sealed record Run(double TrialsPerSecond, double Seconds, double Megabytes);
