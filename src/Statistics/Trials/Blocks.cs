using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// How a scenario's trials are cut into blocks, each a fraction of a second, and how those are grouped into batches.
/// Blocks are merged within their batch, and then the batches. That decides the last bits of a result, so it follows
/// from the scenario's content alone.
/// </summary>
/// <param name="Size">The trials of the first block, and without <see cref="Doublings"/> of all but the last.</param>
public readonly record struct Blocks(long Trials, int Size)
{
    private const double MicrosecondsPerBlock = 80_000;
    private const int LargestSize = 16_384;

    /// <summary>Small enough for a scenario to stop soon after reaching its precision.</summary>
    private const int FirstSizeWithPrecision = 512;

    /// <summary>With a precision, no block or batch holds more than one in this many of the trials before it.</summary>
    private const int Overshoot = 32;

    /// <summary>A second or two of work, so that progress is still stored often.</summary>
    private const int FullBlocksPerBatch = 32;

    public long Count
    {
        get
        {
            int doubled = Math.Min(BitOperations.Log2((ulong)Math.Max((Trials - 1) / Size / Overshoot, 1)), Doublings);
            long size = (long)Size << doubled;
            return (Overshoot * doubled) + ((Trials + size - 1) / size);
        }
    }

    /// <summary>
    /// How often the blocks double in size: after the first 64, and then after every 32. Each block has a fixed
    /// overhead, so a long run should not stay with small blocks.
    /// </summary>
    public int Doublings { get; init; }

    /// <summary>The most blocks in one batch.</summary>
    public int LargestBatch { get; init; } = 1;

    /// <summary>Whether the trials end with the first batch after which the precision is met.</summary>
    public bool StopsEarly { get; init; }

    public static Blocks Of(Scenario scenario)
    {
        scenario = scenario.Placed();
        Simulation simulation = scenario.Simulation ?? new Simulation();
        double cost = TrialCost.MicrosecondsOf(scenario);
        int full = 1 << BitOperations.Log2((uint)Math.Clamp(MicrosecondsPerBlock / cost, 4, LargestSize));
        int size = simulation.StopsEarly ? Math.Min(full, FirstSizeWithPrecision) : full;
        return new Blocks(simulation.Trials, size)
        {
            Doublings = BitOperations.Log2((uint)(full / size)),
            LargestBatch = FullBlocksPerBatch,
            StopsEarly = simulation.StopsEarly,
        };
    }

    /// <summary>
    /// The number of blocks in the batch that starts with this one. Batches grow from the start, so that first results
    /// come soon and a precision is overshot by at most 1/32, and shrink towards the end, so that workers end together.
    /// </summary>
    public int BatchAt(long firstBlock)
    {
        long grown = (firstBlock - (Overshoot * Doublings)) / (StopsEarly ? Overshoot : 4);
        long shrunk = (Count - firstBlock) / 8;
        return (int)Math.Max(1, Math.Min(LargestBatch, Math.Min(grown, shrunk)));
    }

    public long FirstTrial(long block) => (block - (Overshoot * DoubledAt(block))) * (Size << DoubledAt(block));

    public int TrialsIn(long block) => (int)Math.Min(Size << DoubledAt(block), Trials - FirstTrial(block));

    private int DoubledAt(long block) => (int)Math.Clamp((block / Overshoot) - 1, 0, Doublings);
}
