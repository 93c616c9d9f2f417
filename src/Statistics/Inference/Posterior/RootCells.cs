namespace DoseGrain.Statistics;

/// <summary>The cells that every trial's quadrature starts from. They follow from the prior alone.</summary>
internal static class RootCells
{
    /// <summary>
    /// A cell is halved while its shape changes by more than this between two nodes, so that the nodes see every shape
    /// that the data could favour.
    /// </summary>
    private const double GreatestShapeStep = 0.4;

    /// <summary>A shape may jump, as where a formula's extreme changes its sign, so the halving must end.</summary>
    private const int MostHalvings = 7;

    /// <summary>A cut that would leave a piece of less than this many standard deviations is not made.</summary>
    private const double LeastWidth = 1;

    /// <summary>
    /// The scores at which each axis is cut, so that eight nodes resolve the normal prior in each piece.
    /// </summary>
    private static readonly double[] Cuts = [-7, -3.5, 0, 3.5, 7];

    /// <returns>The cells of all candidates that have a weight, the most probable first.</returns>
    public static ShapeCell[] Of(CurvePrior prior) =>
    [
        .. from candidate in Enumerable.Range(0, prior.Shapes.Length)
        where prior.Weights[candidate] > 0
        from box in Boxes(prior.Shapes[candidate].Axes)
        from cell in Resolved(prior, candidate, box, MostHalvings)
        orderby cell.LogBound descending
        select cell,
    ];

    /// <summary>Replaces a box by its lower or upper half along an axis.</summary>
    public static void Halve(Span<Interval> box, int axis, bool upper)
    {
        double middle = (box[axis].Low + box[axis].High) / 2;
        box[axis] = upper ? new Interval(middle, box[axis].High) : new Interval(box[axis].Low, middle);
    }

    private static IEnumerable<Interval[]> Boxes(ShapeAxis[] axes) => axes is [.. var others, var last]
        ? Boxes(others).SelectMany(_ => Pieces(last), (box, piece) => (Interval[])[.. box, piece])
        : [[]];

    private static IEnumerable<Interval> Pieces(ShapeAxis axis)
    {
        double[] ends =
            [axis.Low, .. Cuts.Where(cut => cut > axis.Low + LeastWidth && cut < axis.High - LeastWidth), axis.High];
        return ends.Zip(ends.Skip(1), (low, high) => new Interval(low, high));
    }

    private static IEnumerable<ShapeCell> Resolved(CurvePrior prior, int candidate, Interval[] box, int halvings)
    {
        var cell = new ShapeCell(prior, candidate) { IsKept = true };
        cell.Place(box);
        double[] steps = [.. box.Select((_, axis) => cell.ShapeStep(axis))];
        if (halvings == 0 || !steps.Any(step => step > GreatestShapeStep))
        {
            return [cell];
        }

        return ((bool[])[false, true]).SelectMany(upper =>
        {
            Interval[] half = [.. box];
            Halve(half, Array.IndexOf(steps, steps.Max()), upper);
            return Resolved(prior, candidate, half, halvings - 1);
        });
    }
}
