namespace DoseGrain.Statistics;

/// <summary>The doses that default bounds are multiples of.</summary>
/// <param name="Min">The lowest dose.</param>
/// <param name="Max">The top dose, or a stand-in where the range has no end.</param>
internal readonly record struct DoseScale(double Min, double Max)
{
    /// <summary>The top dose; with negative doses, the width of the range.</summary>
    public double Top => Min < 0 ? Max - Min : Max;

    /// <summary>An endless range is cut where every curve has made 95% of its way to the plateau.</summary>
    public static DoseScale Of(DoseRegion doses, Model model)
    {
        if (double.IsFinite(doses.Max))
        {
            return new DoseScale(doses.Min, doses.Max);
        }

        double[] grid = DoseLine.Spread(doses.Min, doses.Max, 96, 0).Doses.ToArray();
        int last = Enumerable.Range(0, model.Components.Count).Max(response =>
        {
            double[] rest = [.. grid.Select(x => Math.Abs(model.Mean(x, response) - model.Mean(doses.Max, response)))];
            double most = rest.Max();
            return Array.FindLastIndex(rest, distance => distance > 0.05 * most);
        });
        return new DoseScale(doses.Min, last < 0 ? doses.Min + 1 : grid[Math.Min(last + 1, grid.Length - 2)]);
    }

    /// <summary>The bounds of an ED50 or offset, which must keep dose + parameter positive.</summary>
    public Axis Halfway(int points)
    {
        double floor = Math.Max(0, -Min);
        return Axis.Ratio(floor + (0.001 * Top), floor + (1.5 * Top), points);
    }
}
