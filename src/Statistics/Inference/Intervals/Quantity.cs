namespace DoseGrain.Statistics;

/// <summary>A function g(θ) of a curve's parameters that has a profile interval.</summary>
/// <param name="curve">A workspace, which the quantities of one curve share.</param>
internal abstract class Quantity(Predictor curve)
{
    /// <summary>The values that the quantity can take.</summary>
    public virtual Interval Range => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// Steps and tolerances are relative to the quantity's value, but never to less than this. It keeps the search for
    /// a limit out of the rounding error of a difference that is all but 0.
    /// </summary>
    public double LeastMagnitude { get; init; }

    protected Predictor Curve => curve;

    /// <summary>
    /// The scale of changes at this value, for a quantity that is judged by ratios; otherwise infinite.
    /// </summary>
    public virtual double Unit(double value) => double.PositiveInfinity;

    /// <summary>The limit of an interval that reaches an end of the <see cref="Range"/>.</summary>
    public virtual Limit EndOfRange(int side) => new(side > 0 ? Range.High : Range.Low, IntervalEnd.AtBound);

    /// <summary>Takes note of the best fit, for a quantity whose meaning depends on it.</summary>
    public virtual void Begin(ReadOnlySpan<double> best)
    {
    }

    /// <param name="scratch">A buffer for the gradient.</param>
    /// <returns>NaN where the curve has no such quantity.</returns>
    public virtual double Value(ReadOnlySpan<double> theta, Span<double> scratch)
    {
        curve.Set(theta);
        scratch.Clear();
        return Evaluate(scratch);
    }

    /// <summary>
    /// A function that is 0 where g(θ) is a given value, and above 0 where it is greater: asinh((g − value) / unit),
    /// which is a difference nearby and a logarithm far away.
    /// </summary>
    /// <param name="gradient">Gets the function's derivative in every parameter.</param>
    public virtual double Margin(ReadOnlySpan<double> theta, double value, Span<double> gradient)
    {
        double difference = Value(theta, gradient) - value;
        double unit = Unit(value);
        if (double.IsInfinity(unit))
        {
            return difference;
        }

        ScalarMath.Scale(gradient, 1 / Math.Sqrt((unit * unit) + (difference * difference)));
        return Math.Asinh(difference / unit);
    }

    /// <summary>
    /// g at the curve's parameters. The gradient must be all zeros on entry, and gets the derivatives.
    /// </summary>
    protected abstract double Evaluate(Span<double> gradient);
}

/// <summary>One parameter, within the bounds in force.</summary>
/// <param name="axis">Null for a parameter without bounds.</param>
internal sealed class ParameterQuantity(Predictor curve, int parameter, Axis? axis) : Quantity(curve)
{
    public int Parameter => parameter;

    public override Interval Range => axis is null ? base.Range : new Interval(axis.Low, axis.High);

    public override double Unit(double value) =>
        axis is { IsLogarithmic: true } && value != 0 ? Math.Abs(value) : double.PositiveInfinity;

    protected override double Evaluate(Span<double> gradient)
    {
        gradient[parameter] = 1;
        return Curve.Values[parameter];
    }
}

/// <summary>A response at one dose less that of the control, on the link's scale.</summary>
internal sealed class EffectQuantity(Predictor curve, int response, double dose, double control) : Quantity(curve)
{
    protected override double Evaluate(Span<double> gradient)
    {
        Lanes means = Curve.Mean(Lanes.Of(dose).WithElement(1, control), response);
        Component component = Curve.Model.Components[response];
        for (int k = component.Offset; component.Holds(k); k++)
        {
            gradient[k] = Curve.Derivative(k)[0] - Curve.Derivative(k)[1];
        }

        return means[0] - means[1];
    }
}
