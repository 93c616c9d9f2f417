using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>The profile of independent means y of n patients each, whose scores are n (y − ȳ).</summary>
internal sealed class IndependentBatchProfile(ShapeTable table, DesignMeasure levels) : BatchProfile(table)
{
    /// <summary>n by level. Zeros fill the table's width.</summary>
    private readonly LaneArray weights = new(1 + table.Width);

    /// <summary>The patients for whom the inverses were found. Trials at a first look all have the same.</summary>
    private readonly LaneArray known = new(levels.Count);

    public override bool Load(int lane, Sample sample)
    {
        DesignMeasure points = sample.Points;
        if (!points.HasDosesOf(levels))
        {
            return points.Doses[0] == levels.Doses[0]
                && points.SpreadOver(levels, weights.Vectors, lane)
                && points.SpreadOver(levels, Scores.Vectors, lane, sample.SingleMeans);
        }

        LaneMath.SetLane(weights.Vectors, lane, points.Weights);
        LaneMath.SetLane(Scores.Vectors, lane, sample.SingleMeans);
        return true;
    }

    [MethodImpl(Kernel.Options)]
    protected override Lanes Prepare()
    {
        ReadOnlySpan<Lanes> n = weights.Slice(0, levels.Count);
        Span<Lanes> y = Scores.Slice(0, n.Length);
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

        if (!RememberPatients())
        {
            FindInverses(total);
        }

        return squares;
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

    [MethodImpl(Kernel.Options)]
    private void FindInverses(Lanes total)
    {
        ref double f = ref MemoryMarshal.GetArrayDataReference(Table.Shapes);
        ref double square = ref MemoryMarshal.GetArrayDataReference(Table.Squares);
        ref Lanes n = ref weights[1];
        ref Lanes inverse = ref Inverses.First;
        (nint width, Lanes minusShare) = (Table.Width, -1 / total);
        foreach (double floor in Table.Floors)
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
}
