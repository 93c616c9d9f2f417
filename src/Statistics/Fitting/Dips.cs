namespace DoseGrain.Statistics;

/// <summary>The local minima of a screen, from which a descent could end lower than the best fit so far.</summary>
internal sealed class Dips(Screen screen)
{
    private readonly Lattice lattice = screen.Nodes.Lattice;
    private readonly LaneArray deviances = new(screen.Nodes.Vectors);
    private (int Node, double Value, double Hope)[] found = [];
    private int count;

    public Screen Screen => screen;

    private ReadOnlySpan<double> Values => deviances.Scalars[..lattice.Count];

    public void Find(Sample sample)
    {
        Span<Lanes> lanes = deviances.Slice(0, deviances.Length);
        screen.Run(sample, lanes);
        foreach (ref Lanes value in lanes)
        {
            value = LaneMath.IfAbove(Lanes.Of(1e300), value, value, Lanes.Of(1e300));
        }

        ReadOnlySpan<double> values = Values;
        count = 0;
        for (int node = 0; node < values.Length; node++)
        {
            if (lattice.IsDip(values, node))
            {
                LaneArray.Reserve(ref found, count + 1);
                found[count++] = (node, values[node], values[node] - Relief(values, node));
            }
        }
    }

    /// <summary>Takes the lowest dip that may hide a deviance below the given one.</summary>
    /// <returns>Its node, or −1.</returns>
    public int Next(double toBeat)
    {
        int best = -1;
        for (int i = 0; i < count; i++)
        {
            best = found[i].Hope < toBeat && (best < 0 || found[i].Value < found[best].Value) ? i : best;
        }

        if (best < 0)
        {
            return -1;
        }

        found[best].Hope = double.PositiveInfinity;
        return found[best].Node;
    }

    /// <summary>A parabola falls at most a quarter of this between the nodes; the rest is margin for slanted valleys.</summary>
    private double Relief(ReadOnlySpan<double> values, int node)
    {
        double relief = 0;
        for (int axis = 0; axis < lattice.Dimensions; axis++)
        {
            relief += Math.Max(values[lattice.Below(node, axis)], values[lattice.Above(node, axis)]) - values[node];
        }

        return relief;
    }
}
