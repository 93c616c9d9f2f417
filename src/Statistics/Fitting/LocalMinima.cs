using System.Numerics;
using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>The local minima of a grid search, from which a descent could end lower than the best fit so far.</summary>
internal sealed class LocalMinima
{
    /// <summary>Stands for a deviance that is infinite or undefined, so that nodes can be compared.</summary>
    private const double Highest = 1e300;

    /// <summary>A second difference above this comes from a neighbour without a deviance.</summary>
    private const double GreatestBend = 1e100;

    /// <summary>The share of its rise by which a valley may turn down unseen at a bound, or if thinned.</summary>
    private const double DoubtAtBound = 0.05;
    private const double DoubtIfThinned = 0.25;

    /// <summary>The cells by which the quartic may move the parabola's bottom before it is distrusted.</summary>
    private const double GreatestRefinement = 0.25;

    /// <summary>The cells by which a valley is followed sideways from one row to the next.</summary>
    private const int Slide = 4;

    private const int NodesInWord = 64;

    private readonly Lattice lattice;
    private readonly int vectors;

    /// <summary>The grid's values, with a spare vector at each end.</summary>
    private readonly LaneArray deviances;

    /// <summary>
    /// For each vector, the lanes that hold a node, and those with no neighbour below or above on the first axis.
    /// </summary>
    private readonly (byte Real, byte First, byte Last)[] ends;

    /// <summary>A bit for each node.</summary>
    private readonly ulong[] marks;

    public LocalMinima(GridSearch search)
    {
        GridSearch = search;
        lattice = search.Nodes.Lattice;
        vectors = search.Nodes.Vectors;
        deviances = new LaneArray(vectors + 2);
        ends = new (byte, byte, byte)[vectors];
        marks = new ulong[(lattice.Count + NodesInWord - 1) / NodesInWord];
        for (int node = 0; node < lattice.Count; node++)
        {
            (int vector, int lane) = Math.DivRem(node, LaneArray.Width);
            ends[vector].Real |= (byte)(1 << lane);
            ends[vector].First |= (byte)(lattice.Below(node, 0) == node ? 1 << lane : 0);
            ends[vector].Last |= (byte)(lattice.Above(node, 0) == node ? 1 << lane : 0);
        }
    }

    public GridSearch GridSearch { get; }

    private ReadOnlySpan<double> Values => deviances.Scalars.Slice(LaneArray.Width, lattice.Count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Find(Sample sample, Starts starts)
    {
        Span<Lanes> lanes = deviances.Slice(1, vectors);
        GridSearch.Run(sample, lanes);
        double least = Cap(lanes);
        double toBeat = GridSearch.IsExact ? least : double.PositiveInfinity;
        starts.Clear();
        MarkTurns();
        for (int word = 0; word < marks.Length; word++)
        {
            for (ulong turns = marks[word]; turns != 0; turns &= turns - 1)
            {
                Consider((word * NodesInWord) + BitOperations.TrailingZeroCount(turns), toBeat, starts);
            }
        }
    }

    /// <summary>Makes all values comparable.</summary>
    /// <returns>The least.</returns>
    [MethodImpl(Kernel.Options)]
    private static double Cap(Span<Lanes> lanes)
    {
        Lanes least = Lanes.Of(Highest);
        foreach (ref Lanes value in lanes)
        {
            value = (value < Highest).Choose(value, Lanes.Of(Highest));
            least = Vector512.MinNative(least, value);
        }

        return LaneMath.Least(least);
    }

    /// <summary>Marks the nodes that are minima along the first axis.</summary>
    [MethodImpl(Kernel.Options)]
    private void MarkTurns()
    {
        ref double at = ref deviances.Scalars[LaneArray.Width];
        Span<byte> found = MemoryMarshal.AsBytes(marks.AsSpan());
        ReadOnlySpan<(byte Real, byte First, byte Last)> edges = ends;
        for (int v = 0; v < edges.Length; v++, at = ref Unsafe.Add(ref at, LaneArray.Width))
        {
            Lanes own = Vector512.LoadUnsafe(ref at);
            uint falling = (own < Vector512.LoadUnsafe(ref Unsafe.Subtract(ref at, 1))).Bits | edges[v].First;
            uint rising = ~(own > Vector512.LoadUnsafe(ref at, 1)).Bits | edges[v].Last;
            found[v] = (byte)(falling & rising & edges[v].Real);
        }
    }

    /// <summary>
    /// A valley that slants across the lattice meets its nodes at uneven heights, which would both fake and hide
    /// minima. So a turn along the first axis is compared with the valley's floor in the neighbouring rows.
    /// </summary>
    /// <param name="toBeat">A deviance that some fit is known to reach.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Consider(int node, double toBeat, Starts starts)
    {
        ReadOnlySpan<double> values = Values;
        double rise = Rise(values, node, 0);
        double lowerBound = values[node] - rise;
        bool atBound = false;
        for (int axis = 1; axis < lattice.Dimensions; axis++)
        {
            atBound |= lattice.Below(node, axis) == node || lattice.Above(node, axis) == node;
            lowerBound -= double.MaxNative(Rise(values, node, axis), 0);
        }

        if (lowerBound > toBeat)
        {
            return;
        }

        // A valley can turn down again within the last cell before a bound, or anywhere in a thinned lattice.
        double floor = Floor(values, node);
        bool isMinimum = IsLowest(values, node, floor);
        bool thinned = GridSearch.Nodes.IsThinned;
        lowerBound = isMinimum ? lowerBound : floor - ((thinned ? DoubtIfThinned : DoubtAtBound) * rise);
        if ((isMinimum || atBound || thinned) && lowerBound <= toBeat)
        {
            starts.Add(new Start(node, Offset(node), floor, lowerBound, isMinimum));
        }
    }

    private bool IsLowest(ReadOnlySpan<double> values, int node, double floor)
    {
        for (int axis = 1; axis < lattice.Dimensions; axis++)
        {
            int below = lattice.Below(node, axis);
            int above = lattice.Above(node, axis);
            if ((below != node && FloorNear(values, below) <= floor)
                || (above != node && FloorNear(values, above) < floor))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A parabola falls between the nodes by at most a quarter of this; a local minimum's lower bound allows all of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rise(ReadOnlySpan<double> values, int node, int axis) =>
        double.MaxNative(values[lattice.Below(node, axis)], values[lattice.Above(node, axis)]) - values[node];

    /// <summary>The bottom of the parabola through three nodes: f₀ − (f₁ − f₋₁)² / (8 (f₁ − 2 f₀ + f₋₁)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Floor(ReadOnlySpan<double> values, int node)
    {
        int below = lattice.Below(node, 0);
        int above = lattice.Above(node, 0);
        double slope = values[above] - values[below];
        double bend = values[above] + values[below] - (2 * values[node]);
        return above - below == 2 && bend > Math.Abs(slope) && bend < GreatestBend
            ? values[node] - (slope * slope / (8 * bend))
            : values[node];
    }

    private double FloorNear(ReadOnlySpan<double> values, int node)
    {
        for (int slid = 0; slid < Slide; slid++)
        {
            int below = lattice.Below(node, 0);
            int above = lattice.Above(node, 0);
            int lower = values[below] < values[above] ? below : above;
            if (!(values[lower] < values[node]))
            {
                break;
            }

            node = lower;
        }

        return Floor(values, node);
    }

    /// <summary>
    /// How many cells along the first axis the bottom lies, by the parabola through three nodes. Where there are five,
    /// one Newton step on their quartic refines that, with its derivatives from central differences.
    /// </summary>
    private double Offset(int node)
    {
        ReadOnlySpan<double> f = Values;
        int below = lattice.Below(node, 0);
        int above = lattice.Above(node, 0);
        double slope = 0.5 * (f[above] - f[below]);
        double bend = f[above] + f[below] - (2 * f[node]);
        double offset = above - below == 2 && bend > 0 ? -slope / bend : 0;
        if (lattice.Above(above, 0) - lattice.Below(below, 0) < 4)
        {
            return offset;
        }

        double third = (0.5 * (f[node + 2] - f[node - 2])) - (2 * slope);
        double fourth = f[node + 2] + f[node - 2] - (2 * f[node]) - (4 * bend);
        slope -= third / 6;
        bend -= fourth / 12;
        double rise = slope + (offset * (bend + (offset * ((0.5 * third) + (offset * fourth / 6)))));
        double better = offset - (rise / (bend + (offset * (third + (0.5 * offset * fourth)))));
        return Math.Abs(better - offset) < GreatestRefinement ? better : offset;
    }
}
