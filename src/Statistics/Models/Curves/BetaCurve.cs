namespace DoseGrain.Statistics;

internal sealed class BetaCurve() : Curve(
    new Parameter("e0"),
    new Parameter("emax"),
    new Parameter("delta1", (_, _) => Axis.Ratio(0.05, 4, 24)) { Positive = true },
    new Parameter("delta2", (_, _) => Axis.Ratio(0.05, 4, 24)) { Positive = true },
    new Parameter("scale") { Positive = true, Constant = true })
{
    public static CurveKind Kind { get; } =
        new("beta", "e0 + emax B (x/scale)^delta1 (1 − x/scale)^delta2, with the peak effect emax", new BetaCurve());

    /// <summary>
    /// With u = x/scale and its peak at m = δ₁/(δ₁ + δ₂), the shape is (u/m)^δ₁ ((1 − u)/(1 − m))^δ₂.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes stretch = (theta[2] + theta[3]) / theta[4];
        Lanes rising = LaneMath.LogOfBase(x * stretch / theta[2]);
        Lanes falling = LaneMath.LogOfBase((theta[4] - x) * stretch / theta[3]);
        Lanes shape = LaneMath.Exp((theta[2] * rising) + (theta[3] * falling));
        Lanes effect = theta[1] * shape;
        gradient[0] = Lanes.One;
        gradient[1] = shape;
        gradient[2] = effect * rising;
        gradient[3] = effect * falling;
        gradient[4] = Lanes.Zero;
        return theta[0] + effect;
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses)
    {
        RequireNoNegativeDose(doses);
        Require.That(
            theta[4] >= doses.High,
            "scale",
            Invariant($"The curve ends at the scale, {theta[4]}, below the top dose."),
            "Give a scale above the top dose; 1.2 times it is usual.");
    }
}
