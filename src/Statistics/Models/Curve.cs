namespace DoseGrain.Statistics;

/// <summary>The shape of a dose–response curve, without values for its parameters.</summary>
internal abstract class Curve(params Parameter[] parameters)
{
    /// <summary>The factor by which the outer bounds lie beyond the default ones.</summary>
    protected const double OuterReach = 1000;

    public IReadOnlyList<Parameter> Parameters { get; } = parameters;

    /// <summary>What, beyond its type and its parameters' names, tells this curve from others.</summary>
    public virtual string Definition => "";

    /// <summary>Whether the curve is monotone at all values of its parameters.</summary>
    public virtual bool IsMonotone => false;

    /// <summary>The mean, and its gradient in every parameter. Doses and parameters may both differ by lane.</summary>
    public abstract Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient);

    /// <summary>The mean at one dose, which may be infinite.</summary>
    public double Mean(double dose, double[] theta) =>
        Evaluate(Lanes.Of(Math.Min(dose, DoseLine.Far)), [.. theta.Select(Lanes.Of)], new Lanes[theta.Length])[0];

    /// <summary>The gradients alone, at one vector of doses after another.</summary>
    [MethodImpl(Kernel.Options)]
    public virtual void Differentiate(DoseRows rows, ReadOnlySpan<Lanes> theta, Span<Lanes> gradients)
    {
        ReadOnlySpan<Lanes> doses = rows.Doses;
        for (int i = 0; i < doses.Length; i++)
        {
            _ = Evaluate(doses[i], theta, gradients.Slice(i * theta.Length, theta.Length));
        }
    }

    /// <summary>
    /// The center and slope, if the effect is a multiple of 1 / (1 + exp(slope (center − ln x))). A table over many
    /// parameter values then takes one logarithm for each dose, not one for each entry.
    /// </summary>
    public virtual (Lanes Center, Lanes Slope)? OnLogDose(ReadOnlySpan<Lanes> theta) => null;

    /// <summary>Refuses values with which the curve is not defined on all the doses.</summary>
    public virtual void Check(ReadOnlySpan<double> theta, Interval doses)
    {
    }

    /// <summary>Whether the curve is infinite at dose 0, as log(x) is.</summary>
    public virtual bool DivergesAtZero(ReadOnlySpan<double> theta) => false;

    /// <summary>Whether the curve has no pole or gap on the doses, at values within the outer bounds.</summary>
    public virtual bool IsRegular(ReadOnlySpan<double> theta, DoseScale doses) => true;

    /// <summary>The default bounds of a parameter's fit; null for a linear parameter, which needs none.</summary>
    /// <param name="theta">The planning values.</param>
    public virtual Axis? DefaultBounds(int parameter, ReadOnlySpan<double> theta, DoseScale doses) =>
        Parameters[parameter].Bounds?.Invoke(doses, theta[parameter]);

    /// <summary>The wider bounds that a well determined estimate may use; null if there are none.</summary>
    public virtual Axis? OuterBounds(int parameter, Axis usual, DoseScale doses)
    {
        double pole = Parameters[parameter].IsDose ? doses.Pole : 0;
        return !usual.IsLogarithmic ? null
            : usual.High < 0 ? usual.Over(usual.Low * OuterReach, usual.High / OuterReach)
            : usual.Over(pole + ((usual.Low - pole) / OuterReach), usual.High * OuterReach);
    }

    /// <summary>
    /// The dose that gives a fraction of the effect at the asymptote, and its gradient; NaN if there is none.
    /// </summary>
    public virtual double AsymptoteDose(double fraction, ReadOnlySpan<double> theta, Span<double> gradient) =>
        double.NaN;

    /// <summary>The one dose at which a monotone curve has this mean; NaN if it has no formula for that.</summary>
    public virtual double DoseAt(double mean, ReadOnlySpan<double> theta) => double.NaN;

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
