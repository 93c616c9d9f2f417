using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;

namespace DoseGrain.Grains;

/// <summary>All that the grains ask of the statistics. Every member is pure and thread-safe.</summary>
internal interface IEngine
{
    string Version { get; }

    Solution Solve(string scenario, CancellationToken cancellation);

    ISimulation Prepare(string scenario, CancellationToken cancellation);
}

/// <summary>A scenario that is ready to be simulated.</summary>
internal interface ISimulation
{
    int Strategies { get; }

    /// <summary>Runs a block, and merges it into the tally of the blocks before it, if there is one.</summary>
    Tally Run(long block, Tally? earlier, CancellationToken cancellation);

    bool IsPrecise(Tally tally);

    JsonText Summarize(Tally tally);
}
