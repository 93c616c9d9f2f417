namespace DoseGrain.Statistics;

internal sealed class LogLinearCurve() : Curve(
    new Parameter("e0"),
    new Parameter("slope"),
    new Parameter("offset", (doses, _) => doses.Halfway(32)) { IsDose = true })
{
    public static CurveKind Kind { get; } = new("log-linear", "e0 + slope ln(x + offset)", new LogLinearCurve());

    public override bool IsMonotone => true;

    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes shifted = x + theta[2];
        gradient[0] = Lanes.One;
        gradient[1] = LaneMath.Log(shifted);
        gradient[2] = theta[1] / shifted;
        return theta[0] + (theta[1] * gradient[1]);
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses) =>
        RequireAboveZero("offset", theta[2], doses);
}
