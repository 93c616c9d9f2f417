namespace DoseGrain.Statistics;

/// <summary>
/// Supplies the halves of cells. A cell's shapes cost more than its posterior, and trials of one scenario halve much
/// the same cells, so the first halves are kept with their shapes. Further halves reuse spare cells. Either way a half
/// has the same bits.
/// </summary>
internal sealed class CellPool(CurvePrior prior)
{
    /// <summary>The vectors that the kept halves may hold: 32 MB.</summary>
    private const long MostKeptVectors = 1 << 19;

    private readonly Stack<ShapeCell>[] spare = [.. prior.Shapes.Select(_ => new Stack<ShapeCell>())];
    private long keptVectors;

    public ShapeCell HalfOf(ShapeCell whole, int axis, bool upper)
    {
        ref ShapeCell? kept = ref whole.Halves[(2 * axis) + (upper ? 1 : 0)];
        if (kept is not null)
        {
            return kept;
        }

        ShapeCell? half;
        if (whole.IsKept && keptVectors + whole.Size <= MostKeptVectors)
        {
            keptVectors += whole.Size;
            half = kept = new ShapeCell(prior, whole.Candidate) { IsKept = true };
        }
        else if (!spare[whole.Candidate].TryPop(out half))
        {
            half = new ShapeCell(prior, whole.Candidate);
        }

        Span<Interval> box = stackalloc Interval[CellRule.MostAxes];
        whole.Box.CopyTo(box);
        RootCells.Halve(box, axis, upper);
        half.Place(box[..whole.Box.Length]);
        return half;
    }

    public void Release(ShapeCell cell)
    {
        if (!cell.IsKept)
        {
            spare[cell.Candidate].Push(cell);
        }
    }
}
