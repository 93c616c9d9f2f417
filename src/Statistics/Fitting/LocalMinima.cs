using System.Numerics;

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

    private readonly Lattice lattice;
    private readonly int vectors;

    /// <summary>The grid's values, with a spare vector at each end.</summary>
    private readonly LaneArray deviances;

    /// <summary>
    /// For each vector, the lanes that have no neighbour below on the first axis, and those with none above.
    /// </summary>
    private readonly (ulong First, ulong Last)[] ends;
    private (int Node, double Value, double LowerBound, bool IsMinimum)[] found = [];
    private int count;

    public LocalMinima(GridSearch search)
    {
        GridSearch = search;
        lattice = search.Nodes.Lattice;
        vectors = search.Nodes.Vectors;
        deviances = new LaneArray(vectors + 2);
        ends = new (ulong, ulong)[vectors];
        for (int node = 0; node < lattice.Count; node++)
        {
            (int vector, int lane) = Math.DivRem(node, LaneArray.Width);
            ends[vector].First |= lattice.Below(node, 0) == node ? 1UL << lane : 0;
            ends[vector].Last |= lattice.Above(node, 0) == node ? 1UL << lane : 0;
        }
    }

    public GridSearch GridSearch { get; }

    /// <summary>No local minimum that is left hides a deviance below this.</summary>
    public double LeastLowerBound
    {
        get
        {
            double lowest = double.PositiveInfinity;
            foreach ((_, _, double lowerBound, _) in found.AsSpan(0, count))
            {
                lowest = lowerBound < lowest ? lowerBound : lowest;
            }

            return lowest;
        }
    }

    private ReadOnlySpan<double> Values => deviances.Scalars.Slice(LaneArray.Width, lattice.Count);

    public void Find(Sample sample)
    {
        Span<Lanes> lanes = deviances.Slice(1, vectors);
        GridSearch.Run(sample, lanes);
        foreach (ref Lanes value in lanes)
        {
            value = LaneMath.IfAbove(Lanes.Of(Highest), value, value, Lanes.Of(Highest));
        }

        count = 0;
        for (int v = 0; v < lanes.Length; v++)
        {
            for (ulong turns = Turns(v); turns != 0; turns &= turns - 1)
            {
                Consider((v * LaneArray.Width) + BitOperations.TrailingZeroCount(turns));
            }
        }
    }

    /// <summary>Takes the lowest local minimum that may hide a deviance below the given one.</summary>
    /// <param name="theta">Gets the searched parameters there.</param>
    /// <returns>Whether there was one.</returns>
    public bool TakeNext(double toBeat, Span<double> theta)
    {
        int best = -1;
        for (int i = 0; i < count; i++)
        {
            best = found[i].LowerBound < toBeat && (best < 0 || Precedes(i, best)) ? i : best;
        }

        if (best >= 0)
        {
            found[best].LowerBound = double.PositiveInfinity;
            GridSearch.Nodes.Get(found[best].Node, Offset(found[best].Node), theta);
        }

        return best >= 0;
    }

    /// <summary>A bit for each node of a vector that is a minimum along the first axis.</summary>
    private ulong Turns(int vector)
    {
        int first = vector * LaneArray.Width;
        ReadOnlySpan<double> around = deviances.Scalars[(first + LaneArray.Width - 1)..];
        Lanes own = deviances[vector + 1];
        ulong falling = Vector512.LessThan(own, Vector512.Create(around)).ExtractMostSignificantBits();
        ulong rising = Vector512.LessThanOrEqual(own, Vector512.Create(around[2..])).ExtractMostSignificantBits();
        ulong real = (1UL << Math.Min(lattice.Count - first, LaneArray.Width)) - 1;
        return (falling | ends[vector].First) & (rising | ends[vector].Last) & real;
    }

    private bool Precedes(int one, int other) =>
        found[one].IsMinimum == found[other].IsMinimum ? found[one].Value < found[other].Value : found[one].IsMinimum;

    /// <summary>
    /// A valley that slants across the lattice meets its nodes at uneven heights, which would both fake and hide
    /// minima. So a turn along the first axis is compared with the valley's floor in the neighbouring rows.
    /// </summary>
    private void Consider(int node)
    {
        ReadOnlySpan<double> values = Values;
        double floor = Floor(values, node);
        double lowerBound = values[node] - Rise(values, node, 0);
        bool isMinimum = true;
        bool atBound = false;
        for (int axis = 1; axis < lattice.Dimensions; axis++)
        {
            int below = lattice.Below(node, axis);
            int above = lattice.Above(node, axis);
            isMinimum = isMinimum
                && (below == node || FloorNear(values, below) > floor)
                && (above == node || FloorNear(values, above) >= floor);
            atBound |= below == node || above == node;
            lowerBound -= Math.Max(Rise(values, node, axis), 0);
        }

        // A valley can turn down again within the last cell before a bound, or anywhere in a thinned lattice.
        bool thinned = GridSearch.Nodes.IsThinned;
        if (isMinimum || atBound || thinned)
        {
            LaneArray.Reserve(ref found, count + 1);
            double doubt = (thinned ? DoubtIfThinned : DoubtAtBound) * Rise(values, node, 0);
            found[count++] = (node, floor, isMinimum ? lowerBound : floor - doubt, isMinimum);
        }
    }

    /// <summary>
    /// A parabola falls between the nodes by at most a quarter of this; a local minimum's lower bound allows all of it.
    /// </summary>
    private double Rise(ReadOnlySpan<double> values, int node, int axis) =>
        double.MaxNative(values[lattice.Below(node, axis)], values[lattice.Above(node, axis)]) - values[node];

    /// <summary>The bottom of the parabola through three nodes: f₀ − (f₁ − f₋₁)² / (8 (f₁ − 2 f₀ + f₋₁)).</summary>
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
