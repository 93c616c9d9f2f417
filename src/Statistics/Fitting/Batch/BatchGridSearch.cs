using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary><see cref="LocalMinima"/> for the trials of a <see cref="BatchProfile"/>, with one in each lane.</summary>
internal sealed class BatchGridSearch(Nodes nodes, BatchProfile profile)
{
    /// <summary>Every level costs time, used or not. With more than this, a trial's own doses are quicker.</summary>
    private const int MostLevels = 12;

    private readonly LaneArray deviances = profile.Deviances;
    private readonly GlobalSearch[] searches = new GlobalSearch[LaneArray.Width];
    private readonly Turn[] turns = new Turn[profile.Deviances.Length + 1];

    /// <summary>By node: the lanes whose deviance is below the previous node's.</summary>
    private readonly byte[] falls = new byte[PaddedNodes(profile)];
    private readonly byte[] opensRow = AllLanesWhere(PaddedNodes(profile), node => node % nodes.Lattice.Width == 0);

    /// <summary>By node: all lanes if only a local minimum makes a start there, and otherwise none.</summary>
    private readonly byte[] mayDrop = AllLanesWhere(nodes.Lattice.Count, node => !GridValues.IsDoubtful(nodes, node));
    private int count;

    public bool IsFull => count == searches.Length;

    /// <returns>Null for too many levels, or a shape that is not finite at them all.</returns>
    public static BatchGridSearch? For(
        FitSpace space,
        Nodes nodes,
        ScaledShape shape,
        IReadOnlyList<double> doses,
        bool correlated = false)
    {
        var levels = DesignMeasure.Of(doses);
        ShapeTable? table = levels.Count is > 1 and <= MostLevels ? new ShapeTable(space, nodes, shape, levels) : null;
        return table is not { IsFinite: true } ? null
            : correlated ? new BatchGridSearch(nodes, new CorrelatedBatchProfile(table, levels))
            : new BatchGridSearch(nodes, new IndependentBatchProfile(table, levels));
    }

    /// <returns>Whether the sample took a lane. Its doses must be levels, and include the lowest.</returns>
    public bool Admit(GlobalSearch search)
    {
        bool admitted = profile.Load(count, search.Fit.Sample);
        searches[count] = search;
        count += admitted ? 1 : 0;
        return admitted;
    }

    /// <summary>Gives the admitted searches their starts, and frees the lanes.</summary>
    public ReadOnlySpan<GlobalSearch> Run()
    {
        if (count > 0)
        {
            profile.Measure(falls);
            Span<Turn> found = turns.AsSpan(0, FindTurns());
            Offer(found[..Sift(found)]);
        }

        ReadOnlySpan<GlobalSearch> done = searches.AsSpan(0, count);
        count = 0;
        return done;
    }

    /// <summary>The nodes, and room to read a whole vector of bytes from after the last.</summary>
    private static int PaddedNodes(BatchProfile profile) => profile.Deviances.Length + Vector512<byte>.Count + 1;

    private static byte[] AllLanesWhere(int length, Func<int, bool> holds) =>
        [.. Enumerable.Range(0, length).Select(node => (byte)(holds(node) ? LaneMask.AllLanes : 0))];

    /// <summary>Finds the turns: nodes that are local minima along the first axis.</summary>
    [MethodImpl(Kernel.Options)]
    private int FindTurns()
    {
        int length = 0;
        Vector512<byte> used = Vector512.Create((byte)((1 << count) - 1));
        for (int first = 0; first < nodes.Lattice.Count; first += Vector512<byte>.Count)
        {
            Vector512<byte> fallen = Vector512.Create(falls, first) | Vector512.Create(opensRow, first);
            Vector512<byte> falling = Vector512.Create(falls, first + 1) & ~Vector512.Create(opensRow, first + 1);
            Vector512<byte> lanes = fallen & ~falling & used;
            for (ulong left = ~Vector512.IsZero(lanes).ExtractMostSignificantBits(); left != 0; left &= left - 1)
            {
                int place = BitOperations.TrailingZeroCount(left);
                turns[length] = new Turn(first + place, lanes[place]);
                length += first + place < nodes.Lattice.Count ? 1 : 0;
            }
        }

        return length;
    }

    /// <summary>
    /// Drops, without a branch, most turns that <see cref="GridValues.Offer"/> would refuse: those whose lower bound is
    /// too high, and inner ones that have a neighbour below any floor that their parabola can have.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private int Sift(Span<Turn> found)
    {
        int length = 0;
        foreach ((int node, uint lanes) in found)
        {
            Lanes own = deviances[node];
            Lanes rise = Rise(node, 0, out _);
            (Lanes bound, Lanes lowest) = (own - rise, own);
            for (int axis = 1; axis < nodes.Lattice.Dimensions; axis++)
            {
                bound -= Rise(node, axis, out Lanes lower);
                lowest = Vector512.MinNative(lowest, lower);
            }

            uint undercut = (lowest < own - (GridValues.GreatestDip * rise)).Bits & mayDrop[node];
            uint left = lanes & ~((bound > profile.Least).Bits | undercut);
            found[length] = new Turn(node, left);
            length += (int)((left + LaneMask.AllLanes) >> LaneArray.Width);
        }

        return length;
    }

    /// <summary>How far the higher neighbour along an axis lies above a node, if it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Rise(int node, int axis, out Lanes lower)
    {
        Lanes below = deviances[nodes.Lattice.Below(node, axis)];
        Lanes above = deviances[nodes.Lattice.Above(node, axis)];
        lower = Vector512.MinNative(below, above);
        return Vector512.MaxNative(Vector512.MaxNative(below, above) - deviances[node], Lanes.Zero);
    }

    [MethodImpl(Kernel.Options)]
    private void Offer(ReadOnlySpan<Turn> found)
    {
        ReadOnlySpan<double> all = deviances.Scalars;
        foreach ((int node, uint lanes) in found)
        {
            for (uint left = lanes; left != 0; left &= left - 1)
            {
                int lane = BitOperations.TrailingZeroCount(left);
                var values = new GridValues(nodes, all[lane..], LaneArray.Width);
                double least = LaneMask.At(ref profile.Least, lane);
                values.Offer(node, values.LowerBound(node), least, searches[lane].Starts);
            }
        }
    }

    /// <summary>A node, with a bit for each lane in which it is a minimum along the first axis.</summary>
    private readonly record struct Turn(int Node, uint Lanes);
}
