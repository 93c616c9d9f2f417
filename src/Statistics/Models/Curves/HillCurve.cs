namespace DoseGrain.Statistics;

/// <summary>
/// The sigmoid Emax curve, whose second parameter is either the whole effect or the level that it ends at.
/// </summary>
internal sealed class HillCurve(bool byEndLevel) : Curve(
    new Parameter("e0"),
    new Parameter(byEndLevel ? "einf" : "emax"),
    new Parameter("ed50", (doses, _) => doses.Halfway(64)) { Positive = true, IsDose = true },
    new Parameter("hill", (_, _) => Axis.Ratio(0.5, 10, 14)) { Positive = true })
{
    public static CurveKind SigmoidEmax { get; } =
        new("sigmoid-emax", "e0 + emax x^hill / (x^hill + ed50^hill)", new HillCurve(byEndLevel: false));

    public static CurveKind Logistic4 { get; } =
        new("logistic4", "e0 + (einf − e0) x^hill / (x^hill + ed50^hill)", new HillCurve(byEndLevel: true));

    public override bool IsMonotone => true;

    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes reciprocal = 1 / theta[2];
        Lanes log = LaneMath.LogOfBase(x * reciprocal);
        Lanes share = LaneMath.Logistic(theta[3] * log, out Lanes rest);
        share = Vector512.AndNot(share, Vector512.IsZero(x));
        Lanes effect = byEndLevel ? theta[1] - theta[0] : theta[1];
        Lanes slope = effect * share * rest;
        gradient[0] = byEndLevel ? rest : Lanes.One;
        gradient[1] = share;
        gradient[2] = -slope * theta[3] * reciprocal;
        gradient[3] = slope * log;
        return (theta[0] * gradient[0]) + (theta[1] * share);
    }

    public override (Lanes Center, Lanes Slope)? OnLogDose(ReadOnlySpan<Lanes> theta) =>
        (LaneMath.Log(theta[2]), theta[3]);

    public override void Check(ReadOnlySpan<double> theta, Interval doses) => RequireNoNegativeDose(doses);

    /// <summary>ed50 (p / (1 − p))^(1/hill).</summary>
    public override double AsymptoteDose(double fraction, ReadOnlySpan<double> theta, Span<double> gradient)
    {
        double exponent = Math.Log(fraction / (1 - fraction)) / theta[3];
        gradient[2] = Math.Exp(exponent);
        double dose = theta[2] * gradient[2];
        gradient[3] = -dose * exponent / theta[3];
        return dose;
    }
}
