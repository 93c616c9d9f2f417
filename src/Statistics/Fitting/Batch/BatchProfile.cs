using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="ShapeGridSearch"/> for trials on the same few levels, with a trial in each lane. The sums of the profile
/// Syy − Sfy² / Sff are then products with one table, which eight trials read only once.
/// </summary>
internal abstract class BatchProfile(ShapeTable table)
{
    private Lanes least;

    public LaneArray Deviances { get; } = new(table.Nodes);

    public ref Lanes Least => ref least;

    /// <summary>By level: the weighted residuals from a flat curve. Zeros fill the table's width.</summary>
    protected LaneArray Scores { get; } = new(1 + table.Width);

    /// <summary>By node: 1 / Sff, or 0 where the shape is flat.</summary>
    protected LaneArray Inverses { get; } = new(table.Nodes);

    protected ShapeTable Table => table;

    /// <returns>Whether the sample's doses are levels, and include the lowest.</returns>
    public abstract bool Load(int lane, Sample sample);

    /// <param name="falls">Receives, by node, the lanes whose deviance is below the previous node's.</param>
    public void Measure(Span<byte> falls)
    {
        // Outcomes whose squares overflow get a flat profile, so that every deviance is a number.
        Lanes variation = Prepare();
        Lanes finite = variation < GridValues.Highest;
        foreach (ref Lanes score in Scores.Vectors)
        {
            score &= finite;
        }

        FindDeviances(finite.Choose(variation, Lanes.Of(GridValues.Highest)), falls[..table.Nodes]);
    }

    /// <summary>Finds the <see cref="Scores"/> and the <see cref="Inverses"/> of the loaded samples.</summary>
    /// <returns>Syy.</returns>
    protected abstract Lanes Prepare();

    [MethodImpl(Kernel.Options)]
    private void FindDeviances(Lanes variation, Span<byte> falls)
    {
        ref double f = ref MemoryMarshal.GetArrayDataReference(table.Shapes);
        ref Lanes y = ref Scores[1];
        ref Lanes inverse = ref Inverses.First;
        ref Lanes deviance = ref Deviances.First;
        (nint width, Lanes level, Lanes lowest, Lanes before) = (table.Width, variation, variation, variation);
        foreach (ref byte fell in falls)
        {
            Lanes products = LaneMath.SumInGroups(ref f, stride: 1, ref y, width);
            Lanes own = level - (products * inverse * products);
            lowest = Vector512.MinNative(lowest, own);
            fell = (byte)(own < before).Bits;
            deviance = before = own;
            deviance = ref Unsafe.Add(ref deviance, 1);
            inverse = ref Unsafe.Add(ref inverse, 1);
            f = ref Unsafe.Add(ref f, width);
        }

        least = lowest;
    }
}
