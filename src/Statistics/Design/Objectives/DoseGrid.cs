namespace DoseGrain.Statistics;

/// <summary>
/// The doses at which a sensitivity function is scanned: the levels, or a grid as fine as the curves need.
/// </summary>
internal sealed class DoseGrid
{
    /// <summary>With up to this many levels, a design keeps them all and no scan is needed.</summary>
    public const int FewLevels = 24;

    /// <summary>
    /// Differences in the dose take steps of about this share of the length over which a curve changes.
    /// </summary>
    private const double DifferenceStep = 3e-4;

    /// <summary>A pass splits a cell into a few more pieces than its change asks for, and at most so many.</summary>
    private const double Margin = 1.2;
    private const int MostPieces = 8;

    /// <summary>Ends the refinement of an infinitely steep curve. A smooth one takes a few passes.</summary>
    private const int MostPasses = 40;

    /// <summary>No cell is split below this share of the range, or this share of its own dose.</summary>
    private const double NarrowestShare = 1e-30;
    private const double NarrowestRatio = 1e-9;

    /// <summary>A change below this share of a column's absolute sum is rounding error.</summary>
    private const double Rounding = 1e-13;
    private const double LeastRange = 1e-300;

    /// <summary>A larger column counts as infinite, since its squares come near to overflow.</summary>
    private const double GreatestNorm = 1e140;

    /// <summary>
    /// The initial number of doses, the share of its range by which a Jacobian column may change across a cell, and the
    /// most doses. Peaks are refined between grid points, so a simulated trial's grid need only separate them.
    /// </summary>
    private static readonly (int Doses, double Resolution, int Capacity) ForPlans = (129, 0.02, 4096);
    private static readonly (int Doses, double Resolution, int Capacity) ForTrials = (24, 0.15, 512);

    private readonly DesignMeasure start;
    private readonly double resolution;
    private readonly int capacity;
    private DesignMeasure spare = new();
    private LaneArray rows;
    private LaneArray weights;

    /// <summary>The Jacobian's columns one after another, after a spare vector.</summary>
    private LaneArray columns;

    /// <summary>For each point, the greatest change from the point before, relative to what is allowed.</summary>
    private LaneArray change;

    /// <param name="fine">True for a plan, false for a simulated trial.</param>
    public DoseGrid(DoseRegion region, bool fine)
    {
        Region = region;
        (int evenDoses, resolution, capacity) = fine ? ForPlans : ForTrials;
        start = region.Levels is { } levels
            ? DesignMeasure.Of(levels)
            : DoseLine.Spread(region.Min, region.Max, evenDoses, 0);
        Reset();
    }

    public DoseRegion Region { get; }

    public double StepsPerCell => resolution / DifferenceStep;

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
    /// Factors the information matrix of all grid points. The grid owns the workspace, so that the many curves of a
    /// prior share it.
    /// </summary>
    /// <returns>Whether the matrix is regular.</returns>
    [MethodImpl(Kernel.Options)]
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
        for (int pass = 0; pass < MostPasses; pass++)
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
        int found = doses.BinarySearch(dose);
        int above = Math.Clamp(found < 0 ? ~found : found + 1, 1, doses.Length - 1);
        return doses[above] < DoseLine.Far ? Math.Min(doses[above] - doses[above - 1], dose - doses[0]) : 0;
    }

    [MethodImpl(Kernel.Options)]
    private static void Transpose(ReadOnlySpan<Lanes> row, Span<Lanes> target, int stride)
    {
        for (int k = 0; k < row.Length; k++)
        {
            target[k * stride] = row[k];
        }
    }

    private bool MeasureChange(Jacobian jacobian)
    {
        int vectors = Points.Vectors;
        int width = jacobian.Width;
        LaneArray.Reserve(ref rows, width);
        LaneArray.Reserve(ref columns, (vectors * width) + 1);
        LaneArray.Reserve(ref change, vectors);
        LaneMath.Clear(change.Slice(0, vectors));
        for (int v = 0; v < vectors; v++)
        {
            jacobian.Evaluate(Points.DoseLanes[v], rows.Slice(0, width));
            Transpose(rows.Slice(0, width), columns.Vectors[(1 + v)..], vectors);
        }

        bool finite = true;
        for (int k = 0; k < width; k++)
        {
            finite &= MeasureChange(1 + (k * vectors));
        }

        return finite;
    }

    /// <summary>Measures one column. Spare lanes repeat a dose, so they affect no range or cell.</summary>
    [MethodImpl(Kernel.Options)]
    private bool MeasureChange(int start)
    {
        Span<Lanes> changes = change.Slice(0, Points.Vectors);
        ReadOnlySpan<Lanes> column = columns.Slice(start, changes.Length);
        (Lanes least, Lanes most, Lanes norms) = (column[0], column[0], Lanes.Zero);
        foreach (Lanes value in column)
        {
            least = Vector512.MinNative(least, value);
            most = Vector512.MaxNative(most, value);
            norms += Vector512.Abs(value);
        }

        double norm = LaneMath.Sum(norms);
        double range = -LaneMath.Least(-most) - LaneMath.Least(least);
        Lanes unit = Lanes.Of(1 / ((resolution * range) + (Rounding * norm) + LeastRange));
        for (int v = 0; v < changes.Length; v++)
        {
            Lanes before = Vector512.Create<double>(columns.Scalars[(((start + v) * LaneArray.Width) - 1)..]);
            changes[v] = Vector512.MaxNative(changes[v], Vector512.Abs(column[v] - before) * unit);
        }

        return norm < GreatestNorm;
    }

    private bool Split()
    {
        ReadOnlySpan<double> doses = Points.Doses;
        ReadOnlySpan<double> changes = change.Scalars;
        double narrowest = NarrowestShare * (Math.Min(doses[^1], DoseLine.Remote) - doses[0]);
        spare.Clear();
        spare.Add(doses[0], 1);
        for (int i = 1; i < doses.Length; i++)
        {
            double width = doses[i] - doses[i - 1];
            bool isWide = doses[i] < DoseLine.Far && width > narrowest + (NarrowestRatio * Math.Abs(doses[i]));
            bool splits = changes[i] > 1 && isWide;
            int pieces = splits ? (int)Math.Min(Math.Ceiling(Margin * changes[i]), MostPieces) : 1;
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
