using DoseGrain.Statistics;

namespace DoseGrain.Cluster.Tests;

/// <summary>The real engine, with a test's faults and delays put before its work.</summary>
internal sealed class ScriptedEngine : IEngine
{
    private readonly StatisticsEngine real = new();

    public string Version { get; init; } = Engine.Version;

    public Action<string> BeforeSolving { get; init; } = _ => { };

    public Action<long, CancellationToken> BeforeBlock { get; init; } = (_, _) => { };

    public Solution Solve(string scenario, CancellationToken cancellation)
    {
        BeforeSolving(scenario);
        return real.Solve(scenario, cancellation);
    }

    public ISimulation Prepare(string scenario, CancellationToken cancellation) =>
        new Scripted(real.Prepare(scenario, cancellation), BeforeBlock);

    private sealed class Scripted(ISimulation real, Action<long, CancellationToken> beforeBlock) : ISimulation
    {
        public int Strategies => real.Strategies;

        public Tally Run(long block, Tally? earlier, CancellationToken cancellation)
        {
            beforeBlock(block, cancellation);
            return real.Run(block, earlier, cancellation);
        }

        public bool IsPrecise(Tally tally) => real.IsPrecise(tally);

        public JsonText Summarize(Tally tally) => real.Summarize(tally);
    }
}
