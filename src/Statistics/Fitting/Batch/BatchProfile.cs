using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// <see cref="ShapeGridSearch"/> for trials on the same few levels, with a trial in each lane. The sums of the profile
/// Syy − Sfy² / Sff are then products with one table, which eight trials read only once.
/// </summary>
internal sealed class BatchProfile(ShapeTable table, DesignMeasure levels)
{
    /// <summary>By level: n, and y, which becomes n (y − ȳ). Zeros fill the table's width.</summary>
    private readonly LaneArray weights = new(1 + table.Width);
    private readonly LaneArray scores = new(1 + table.Width);

    /// <summary>By node: 1 / Sff under the <see cref="known"/> patients, which trials at a first look share.</summary>
    private readonly LaneArray inverses = new(table.Nodes);
    private readonly LaneArray known = new(levels.Count);
    private Lanes patients;

    /// <summary>Syy.</summary>
    private Lanes variation;
    private Lanes least;

    public LaneArray Deviances { get; } = new(table.Nodes);

    public ref Lanes Least => ref least;

    /// <returns>Whether the sample's doses are levels, and include the lowest.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Load(int lane, Sample sample)
    {
        DesignMeasure points = sample.Points;
        if (!points.HasDosesOf(levels))
        {
            return points.Doses[0] == levels.Doses[0]
                && points.SpreadOver(levels, weights.Vectors, lane)
                && points.SpreadOver(levels, scores.Vectors, lane, sample.SingleMeans);
        }

        LaneMath.SetLane(weights.Vectors, lane, points.Weights);
        LaneMath.SetLane(scores.Vectors, lane, sample.SingleMeans);
        return true;
    }

    /// <param name="falls">Receives, by node, the lanes whose deviance is below the previous node's.</param>
    public void Measure(Span<byte> falls)
    {
        Center();
        if (!RememberPatients())
        {
            FindInverses();
        }

        FindDeviances(falls[..table.Nodes]);
    }

    /// <summary>Outcomes whose squares overflow get a flat profile, so that every deviance is a number.</summary>
    [MethodImpl(Kernel.Options)]
    private void Center()
    {
        ReadOnlySpan<Lanes> n = weights.Slice(0, levels.Count);
        Span<Lanes> y = scores.Slice(0, n.Length);
        (Lanes total, Lanes sum, Lanes squares) = (Lanes.Zero, Lanes.Zero, Lanes.Zero);
        for (int i = 0; i < n.Length; i++)
        {
            total += n[i];
            sum = LaneMath.MultiplyAdd(n[i], y[i], sum);
        }

        Lanes mean = sum / total;
        for (int i = 0; i < n.Length; i++)
        {
            Lanes centred = y[i] - mean;
            y[i] = n[i] * centred;
            squares = LaneMath.MultiplyAdd(y[i], centred, squares);
        }

        Lanes finite = squares < GridValues.Highest;
        foreach (ref Lanes score in y)
        {
            score &= finite;
        }

        patients = total;
        variation = finite.Choose(squares, Lanes.Of(GridValues.Highest));
    }

    /// <returns>Whether the lanes have the same patients as in the last run.</returns>
    [MethodImpl(Kernel.Options)]
    private bool RememberPatients()
    {
        bool same = true;
        for (int i = 0; i < known.Length; i++)
        {
            same &= known[i] == weights[i];
            known[i] = weights[i];
        }

        return same;
    }

    /// <summary>1 / Sff, or 0 where the shape is flat.</summary>
    [MethodImpl(Kernel.Options)]
    private void FindInverses()
    {
        ref double f = ref MemoryMarshal.GetArrayDataReference(table.Shapes);
        ref double square = ref MemoryMarshal.GetArrayDataReference(table.Squares);
        ref Lanes n = ref weights[1];
        ref Lanes inverse = ref inverses.First;
        (nint width, Lanes total, Lanes minusShare) = (table.Width, patients, -1 / patients);
        foreach (double floor in table.Floors)
        {
            Lanes sum = LaneMath.SumInGroups(ref f, stride: 1, ref n, width);
            Lanes squares = LaneMath.SumInGroups(ref square, stride: 1, ref n, width);
            Lanes spread = LaneMath.MultiplyAdd(sum * minusShare, sum, squares);
            inverse = (spread > total * Lanes.Of(floor)) & (1 / spread);
            inverse = ref Unsafe.Add(ref inverse, 1);
            f = ref Unsafe.Add(ref f, width);
            square = ref Unsafe.Add(ref square, width);
        }
    }

    [MethodImpl(Kernel.Options)]
    private void FindDeviances(Span<byte> falls)
    {
        ref double f = ref MemoryMarshal.GetArrayDataReference(table.Shapes);
        ref Lanes y = ref scores[1];
        ref Lanes inverse = ref inverses.First;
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
