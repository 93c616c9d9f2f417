using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;

namespace DoseGrain.Grains;

/// <summary>
/// How a scenario's blocks are grouped into calls. A worker merges a batch's blocks and the scenario merges the
/// batches, so the grouping decides the last bits: it follows from the scenario alone, and a change to it needs a new
/// engine version.
/// </summary>
internal readonly record struct Batches(long BlockCount, int Size)
{
    /// <summary>Blocks are grouped only where this many calls remain: enough to spread over a large cluster.</summary>
    private const int LeastCalls = 4096;

    /// <summary>About a second of work, so that progress is still stored often.</summary>
    private const int LargestSize = 16;

    /// <summary>A scenario that may stop early is judged after every block, so its blocks travel singly.</summary>
    public static Batches Of(Solution solution)
    {
        long blocks = new Blocks(solution.Trials, solution.BlockSize).Count;
        return new Batches(blocks, solution.StopsEarly ? 1 : (int)Math.Clamp(blocks / LeastCalls, 1, LargestSize));
    }

    public int SizeAt(long firstBlock) => (int)Math.Min(Size, BlockCount - firstBlock);
}
