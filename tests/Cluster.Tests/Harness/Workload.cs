using System.Diagnostics;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;

namespace DoseGrain.Cluster.Tests;

/// <summary>A study that is long enough to be disturbed in mid-run, and its undisturbed, embedded results.</summary>
internal sealed record Workload(string Text, long Trials, JsonNode Results)
{
    /// <summary>Of one core. A fixed number of trials would be over too soon on a fast machine.</summary>
    private const double Seconds = 8;

    private static readonly Lazy<Task<Workload>> Shared = new(RunAsync);

    public string Campaign => (string)Results["campaign"]!;

    public static Task<Workload> GetAsync() => Shared.Value;

    /// <summary>Asserts that the results are the same to the bit, and count each trial once.</summary>
    public void AssertSame(JsonNode results)
    {
        Assert.Equal(Campaign, (string?)results["campaign"]);
        Assert.Equal(Trials, (long)results["scenarios"]![0]!["strategies"]!["adaptive"]!["trials"]!);
        Assert.Equal(Results["scenarios"]!.ToJsonString(), results["scenarios"]!.ToJsonString());
    }

    private static async Task<Workload> RunAsync()
    {
        var simulator = new Simulator(Samples.Parse(Samples.Text(Samples.Endless)).ScenarioAt(0).Scenario);
        const int Probe = 500;
        double fastest = double.PositiveInfinity;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1.5;)
        {
            long start = Stopwatch.GetTimestamp();
            simulator.Run(0, Probe);
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        long trials = (long)(Probe * Seconds / fastest);
        using var folder = new TempFolder();
        string text = Samples.Text(trials);
        JsonNode results = await Cli.JsonAsync("run", folder.Write("study.yaml", text), "--store", folder.Root);
        return new Workload(text, trials, results);
    }
}
