namespace DoseGrain.Statistics;

/// <summary>The shape of a dose–response curve, without values for its parameters.</summary>
internal abstract class Curve(params Parameter[] parameters)
{
    public IReadOnlyList<Parameter> Parameters { get; } = parameters;

    /// <summary>What, beyond its type and its parameters' names, tells this curve from others.</summary>
    public virtual string Definition => "";

    /// <summary>Whether it only rises or only falls, whatever its parameters.</summary>
    public virtual bool IsMonotone => false;

    /// <summary>The mean, and its gradient in every parameter. Doses and parameters may both differ by lane.</summary>
    public abstract Lanes Evaluate(Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient);

    /// <summary>Refuses values with which the curve is not defined on all the doses.</summary>
    public virtual void Check(ReadOnlySpan<double> theta, Interval doses)
    {
    }

    /// <summary>
    /// The dose that gives a fraction of the effect at the asymptote, and its gradient; NaN if there is none.
    /// </summary>
    public virtual double AsymptoteDose(double fraction, ReadOnlySpan<double> theta, Span<double> gradient) =>
        double.NaN;

    /// <summary>
    /// Maps a point of the unit cube to values for all parameters, where a grid over their separate bounds would miss
    /// the plausible curves.
    /// </summary>
    /// <returns>Whether the curve has such a map.</returns>
    public virtual bool Place(ReadOnlySpan<double> position, DoseScale doses, Span<double> theta) => false;

    protected static void RequireNoNegativeDose(Interval doses) => Require.That(
        doses.Low >= 0,
        "type",
        Invariant($"This curve is not defined at the negative dose {doses.Low}."),
        "Give doses on their own scale, or use the logistic or probit curve for log doses.");

    protected static void RequireAboveZero(string name, double shift, Interval doses) => Require.That(
        doses.Low + shift > 0,
        name,
        Invariant($"The curve is not defined at dose {doses.Low}, where dose + {name} is not positive."),
        Invariant($"Give {name} a value above {0 - doses.Low}."));
}

/// <param name="Bounds">
/// The default bounds of its fit, from the doses and its planning value. Null for a parameter in which the mean is
/// linear, which is solved for instead of searched, and for a constant.
/// </param>
internal sealed record Parameter(string Name, Func<DoseScale, double, Axis>? Bounds = null)
{
    public bool Positive { get; init; }

    /// <summary>Whether it is always known.</summary>
    public bool Constant { get; init; }

    /// <summary>
    /// Whether its default bounds are a guess from the planning value, of which the user should know.
    /// </summary>
    public bool GuessedBounds { get; init; }
}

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

        double[] grid = DoseGrid.Spread(doses.Min, doses.Max, 96, 0).Doses.ToArray();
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
