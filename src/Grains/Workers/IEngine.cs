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
    /// <summary>Runs consecutive blocks, and merges them in order.</summary>
    BlockOutput Run(long firstBlock, int blocks, CancellationToken cancellation);

    bool IsPrecise(Tally tally);

    JsonText Summarize(Tally tally);
}

/// <summary>A packed tally, and the counts in it that the metrics report.</summary>
internal sealed record BlockOutput(
    PackedTally Tally,
    long Trials,
    int Strategies,
    IReadOnlyDictionary<string, long> Outcomes);
