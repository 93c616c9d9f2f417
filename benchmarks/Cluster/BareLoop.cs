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

    /// <summary>The command compiles the trial loop before its clock starts, so the bare loop must too.</summary>
    private const int WarmUpTrials = 300_000;

    /// <summary>In a new process, which shares nothing with another loop.</summary>
    public static async Task<double> TrialsPerSecondAsync(string study)
    {
        ProcessResult loop = await ChildProcess.RunAsync(Bench.Self(Verb, study));
        return double.Parse(loop.Succeeded().Output, CultureInfo.InvariantCulture);
    }

    public static void Run(string study)
    {
        Scenario scenario = Study.Parse(study, "study.yaml").ScenarioAt(0).Scenario;
        int trials = checked((int)scenario.Simulation!.Trials);
        _ = new Simulator(scenario).Run(0, WarmUpTrials);
        var clock = Stopwatch.StartNew();
        var simulator = new Simulator(scenario);
        simulator.Summarize(simulator.Run(0, trials));
        Console.WriteLine(trials / clock.Elapsed.TotalSeconds);
    }
}
