using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// The profile of estimates y with the precision H. Fitting the intercept leaves K = H − H1 1ᵀH / 1ᵀH1, so the scores
/// are K y, and Sff = fᵀK f is a product with a table of the shapes' pairwise products.
/// </summary>
internal sealed class CorrelatedBatchProfile(ShapeTable table, DesignMeasure levels) : BatchProfile(table)
{
    /// <summary>The packed lower triangle of H by level, which becomes that of K.</summary>
    private readonly LaneArray precision = new(BatchLdl.Entries(1 + table.Width));

    /// <summary>The same for K without the lowest level, at which the table's shapes are 0.</summary>
    private readonly LaneArray reduced = new(BatchLdl.Entries(table.Width));
    private readonly LaneArray means = new(levels.Count);
    private readonly LaneArray rowSums = new(levels.Count);

    /// <summary>By node: fᵢ fⱼ in the order of <see cref="reduced"/>, doubled off the diagonal.</summary>
    private readonly double[] products =
    [
        .. from f in table.Shapes.Chunk(table.Width)
           from i in Enumerable.Range(0, f.Length)
           from j in Enumerable.Range(0, i + 1)
           select (i == j ? 1 : 2) * f[i] * f[j],
    ];

    public override bool Load(int lane, Sample sample)
    {
        (DesignMeasure points, AdjustedLoss loss) = (sample.Points, sample.Adjusted!);
        if (points.Doses[0] != levels.Doses[0] || !points.SpreadOver(levels, means.Vectors, lane, loss.Means))
        {
            return false;
        }

        if (points.Count == levels.Count)
        {
            LaneMath.SetLane(precision.Vectors, lane, loss.Precision);
            return true;
        }

        for (int i = 0, at = 0; i < levels.Count; i++)
        {
            int row = points.Doses.IndexOf(levels.Doses[i]);
            for (int j = 0; j <= i; j++)
            {
                int column = points.Doses.IndexOf(levels.Doses[j]);
                LaneMask.At(ref precision[at++], lane) =
                    row < 0 || column < 0 ? 0 : loss.Precision[BatchLdl.Entries(row) + column];
            }
        }

        return true;
    }

    [MethodImpl(Kernel.Options)]
    protected override Lanes Prepare()
    {
        Lanes one = Lanes.One;
        Lanes total = LaneMath.SymmetricProduct(precision.Vectors, ref one, stride: 0, rowSums.Vectors);
        Lanes share = 1 / total;
        for (int i = 0, at = 0; i < levels.Count; i++)
        {
            Lanes own = share * rowSums[i];
            for (int j = 0; j <= i; j++)
            {
                Lanes entry = precision[at++] -= own * rowSums[j];
                if (j > 0)
                {
                    reduced[BatchLdl.Entries(i - 1) + j - 1] = entry;
                }
            }
        }

        // Differences from the control lose no digits to a large common mean.
        for (int i = levels.Count - 1; i >= 0; i--)
        {
            means[i] -= means[0];
        }

        FindInverses(total);
        return LaneMath.SymmetricProduct(precision.Vectors, ref means.First, stride: 1, Scores.Slice(0, levels.Count));
    }

    [MethodImpl(Kernel.Options)]
    private void FindInverses(Lanes total)
    {
        ref double pair = ref MemoryMarshal.GetArrayDataReference(products);
        ref Lanes inverse = ref Inverses.First;
        ref Lanes entries = ref reduced.First;
        nint width = reduced.Length;
        foreach (double floor in Table.Floors)
        {
            Lanes spread = LaneMath.SumInGroups(ref pair, stride: 1, ref entries, width);
            inverse = (spread > total * Lanes.Of(floor)) & (1 / spread);
            inverse = ref Unsafe.Add(ref inverse, 1);
            pair = ref Unsafe.Add(ref pair, width);
        }
    }
}
