namespace DoseGrain.Statistics;

internal sealed class LogisticCurve() : Curve(
    new Parameter("e0"),
    new Parameter("emax"),
    new Parameter("ed50", Midpoint),
    new Parameter("delta", (doses, _) => Axis.Ratio(0.01 * doses.Top, 0.5 * doses.Top, 12)) { Positive = true })
{
    public static CurveKind Kind { get; } =
        new("logistic", "e0 + emax / (1 + exp((ed50 − x) / delta))", new LogisticCurve());

    public override bool IsMonotone => true;

    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes reciprocal = 1 / theta[3];
        Lanes z = (x - theta[2]) * reciprocal;
        Lanes share = LaneMath.Logistic(z, out Lanes rest);
        gradient[0] = Lanes.One;
        gradient[1] = share;
        gradient[2] = -theta[1] * share * rest * reciprocal;
        gradient[3] = gradient[2] * z;
        return theta[0] + (theta[1] * share);
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses) => Require.That(
        theta[2] >= 0 || doses.Low < 0,
        "ed50",
        Invariant($"The ED50 {theta[2]} is negative, and no dose is."),
        "Give the dose of half the effect.");

    /// <summary>ed50 + delta ln(p / (1 − p)).</summary>
    public override double AsymptoteDose(double fraction, ReadOnlySpan<double> theta, Span<double> gradient)
    {
        gradient[2] = 1;
        gradient[3] = Math.Log(fraction / (1 - fraction));
        return theta[2] + (theta[3] * gradient[3]);
    }

    /// <summary>The ED50 may lie ten ranges above the doses, and as far below if those are on a log scale.</summary>
    public override Axis? OuterBounds(int parameter, Axis usual, DoseScale doses) => Parameters[parameter].Positive
        ? base.OuterBounds(parameter, usual, doses)
        : Axis.Signed(
            doses.Top / 4,
            doses.Min < 0 ? usual.Low - (10 * doses.Top) : 0,
            usual.High + (10 * doses.Top),
            usual.Points,
            center: (doses.Min + doses.Max) / 2);

    private static Axis Midpoint(DoseScale doses, double planned)
    {
        double origin = Math.Min(doses.Min, 0);
        return Axis.Linear(origin + doses.Least, origin + doses.Most, 128);
    }
}
