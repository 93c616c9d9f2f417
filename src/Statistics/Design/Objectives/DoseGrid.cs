namespace DoseGrain.Statistics;

/// <summary>
/// The doses at which a sensitivity function is scanned: the levels, or a grid as fine as the curves need.
/// </summary>
internal sealed class DoseGrid
{
    /// <summary>Up to this many levels all stay in a design, which spares the scan.</summary>
    public const int FewLevels = 24;

    private readonly DesignMeasure start;
    private readonly double resolution;
    private readonly int capacity;
    private DesignMeasure spare = new();
    private LaneArray rows;
    private LaneArray weights;
    private double[] change = [];

    /// <param name="fine">Whether it is for a plan, and not for one of many trials.</param>
    public DoseGrid(DoseRegion region, bool fine)
    {
        Region = region;
        start = region.Levels is { } levels
            ? DesignMeasure.Of(levels, levels.Select(_ => 1.0))
            : DoseLine.Spread(region.Min, region.Max, fine ? 129 : 24, 0);
        resolution = fine ? 0.02 : 0.15;
        capacity = fine ? 4096 : 512;
        Reset();
    }

    public DoseRegion Region { get; }

    /// <summary>Differences in the dose take steps of about 3e-4 of the length over which a curve changes.</summary>
    public double StepsPerCell => resolution / 3e-4;

    public bool IsDiscrete => Region.Levels is not null;

    /// <summary>The doses, each with weight 1.</summary>
    public DesignMeasure Points { get; private set; } = new();

    public void Reset()
    {
        if (Points.Count != start.Count)
        {
            Points.CopyFrom(start);
        }
    }

    /// <summary>
    /// Factors the information of all its points. The rows are the grid's own, so that the many curves of a prior need
    /// room for them only once.
    /// </summary>
    /// <returns>Whether the matrix is regular.</returns>
    public bool Factor(Jacobian jacobian, WeightedQr qr)
    {
        int responses = jacobian.Responses;
        LaneArray.Reserve(ref rows, Points.Vectors * jacobian.Width);
        LaneArray.Reserve(ref weights, Points.Vectors * responses);
        for (int v = 0; v < Points.Vectors; v++)
        {
            jacobian.Evaluate(Points.DoseLanes[v], rows.Slice(v * jacobian.Width, jacobian.Width));
            for (int r = 0; r < responses; r++)
            {
                weights[(v * responses) + r] = Points.WeightLanes[v];
            }
        }

        return qr.Factor(rows.Vectors, jacobian.Stride, weights.Slice(0, Points.Vectors * responses));
    }

    /// <summary>
    /// Splits every cell across which a column of the Jacobian changes by more than a share of its range.
    /// </summary>
    /// <returns>Whether the Jacobian is finite.</returns>
    public bool Refine(Jacobian jacobian)
    {
        for (int pass = 0; pass < 40; pass++)
        {
            if (!MeasureChange(jacobian))
            {
                return false;
            }

            if (IsDiscrete || Points.Count > capacity || !Split())
            {
                break;
            }
        }

        return true;
    }

    /// <summary>
    /// A length around a dose over which every curve is smooth. It shrinks to 0 at the lowest dose, where a curve may
    /// be infinitely steep; a design leaves that dose through a new point beside it.
    /// </summary>
    public double Cell(double dose)
    {
        ReadOnlySpan<double> doses = Points.Doses;
        int above = 1;
        for (int high = doses.Length - 1; above < high;)
        {
            int middle = (above + high) / 2;
            (above, high) = doses[middle] > dose ? (above, middle) : (middle + 1, high);
        }

        return doses[above] < DoseLine.Far ? Math.Min(doses[above] - doses[above - 1], dose - doses[0]) : 0;
    }

    private bool MeasureChange(Jacobian jacobian)
    {
        int count = Points.Count;
        int vectors = Points.Vectors;
        LaneArray.Reserve(ref rows, (vectors + 1) * jacobian.Width);
        LaneArray.Reserve(ref change, count);
        Array.Clear(change, 0, count);
        Span<Lanes> row = rows.Slice(vectors * jacobian.Width, jacobian.Width);
        for (int v = 0; v < vectors; v++)
        {
            jacobian.Evaluate(Points.DoseLanes[v], row);
            for (int k = 0; k < row.Length; k++)
            {
                rows[(k * vectors) + v] = row[k];
            }
        }

        bool finite = true;
        for (int k = 0; k < row.Length; k++)
        {
            finite &= MeasureChange(rows.Scalars.Slice(k * vectors * LaneArray.Width, count));
        }

        return finite;
    }

    private bool MeasureChange(ReadOnlySpan<double> column)
    {
        double least = column[0];
        double most = column[0];
        double size = 0;
        foreach (double value in column)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
            size += Math.Abs(value);
        }

        double unit = 1 / ((resolution * (most - least)) + (1e-13 * size) + 1e-300);
        for (int i = 1; i < column.Length; i++)
        {
            change[i] = double.MaxNative(change[i], Math.Abs(column[i] - column[i - 1]) * unit);
        }

        return size < 1e140;
    }

    private bool Split()
    {
        ReadOnlySpan<double> doses = Points.Doses;
        double narrowest = 1e-30 * (Math.Min(doses[^1], DoseLine.Remote) - doses[0]);
        spare.Clear();
        spare.Add(doses[0], 1);
        for (int i = 1; i < doses.Length; i++)
        {
            double width = doses[i] - doses[i - 1];
            bool splits = change[i] > 1 && doses[i] < DoseLine.Far && width > narrowest + (1e-9 * Math.Abs(doses[i]));
            int pieces = splits ? (int)Math.Min(Math.Ceiling(1.2 * change[i]), 8) : 1;
            for (int piece = 1; piece < pieces; piece++)
            {
                // Curves can rise like a power of the dose, so the first cell is split in halves, quarters and so on.
                spare.Add(doses[i - 1] + (i == 1 ? Math.ScaleB(width, piece - pieces) : width * piece / pieces), 1);
            }

            spare.Add(doses[i], 1);
        }

        (Points, spare) = (spare, Points);
        return Points.Count > spare.Count;
    }
}
