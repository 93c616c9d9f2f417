namespace DoseGrain.Statistics;

internal sealed class ExponentialCurve() : Curve(
    new Parameter("e0"),
    new Parameter("e1"),
    new Parameter("delta", Bounds))
{
    public static CurveKind Kind { get; } = new("exponential", "e0 + e1 (exp(x / delta) − 1)", new ExponentialCurve());

    public override bool IsMonotone => true;

    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes ratio = x / theta[2];
        Lanes growth = LaneMath.ExpMinusOne(ratio);
        gradient[0] = Lanes.One;
        gradient[1] = growth;
        gradient[2] = -theta[1] * LaneMath.Exp(ratio) * ratio / theta[2];
        return theta[0] + (theta[1] * growth);
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses)
    {
        Require.That(theta[2] != 0, "delta", "The curve divides the dose by delta, which is 0.", "Give another value.");
        Require.That(
            Math.Max(doses.Low / theta[2], doses.High / theta[2]) < 250,
            "delta",
            "The curve grows past exp(250) within the dose range.",
            "Give a larger delta, in the units of the doses, and a finite top dose.");
    }

    // A negative delta makes the curve level off, and its fit keeps that sign.
    private static Axis Bounds(DoseScale doses, double planned) => planned > 0
        ? Axis.Ratio(0.1 * doses.Top, 2 * doses.Top, 32)
        : Axis.Ratio(-2 * doses.Top, -0.1 * doses.Top, 32);
}
