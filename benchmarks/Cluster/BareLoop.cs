using System.Diagnostics;
using System.Globalization;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Tests.Support;

namespace DoseGrain.Benchmarks.Cluster;

/// <summary>A study's trials in one call on one thread: no blocks, no grains and no store.</summary>
internal static class BareLoop
{
    public const string Verb = "bare-loop";

    /// <summary>In a new process, so that it pays for compiling the trial loop as the command does.</summary>
    public static async Task<double> TrialsPerSecondAsync(string study)
    {
        ProcessResult loop = await ChildProcess.RunAsync(Bench.Self(Verb, study));
        return double.Parse(loop.Succeeded().Output, CultureInfo.InvariantCulture);
    }

    public static void Run(string study)
    {
        Scenario scenario = Study.Parse(study, "study.yaml").ScenarioAt(0).Scenario;
        int trials = checked((int)scenario.Simulation!.Trials);
        var clock = Stopwatch.StartNew();
        var simulator = new Simulator(scenario);
        simulator.Summarize(simulator.Run(0, trials));
        Console.WriteLine(trials / clock.Elapsed.TotalSeconds);
    }
}
