namespace DoseGrain.Statistics;

/// <summary>The normal distribution function of a line or a parabola in the dose.</summary>
internal sealed class ProbitCurve(int terms) : Curve([.. Enumerable.Range(0, terms).Select(k => Coefficient(k, terms))])
{
    /// <summary>The default bounds hold every predictor that stays within this size over the doses.</summary>
    private const double Reach = 100;

    public static CurveKind Kind { get; } =
        new("probit", "Φ(b0 + b1 x + b2 x²)", new ProbitCurve(terms: 2), new ProbitCurve(terms: 3));

    public override bool IsMonotone => terms == 2;

    public override Lanes Evaluate(Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Lanes z = PolynomialCurve.Sum(x, theta, gradient);
        Lanes density = StandardNormal.Density(z);
        for (int k = 0; k < theta.Length; k++)
        {
            gradient[k] *= density;
        }

        return StandardNormal.Cdf(z, density);
    }

    /// <summary>The coefficients are strongly correlated, so the grid is over the predictor at the ends and the middle.</summary>
    public override bool Place(ReadOnlySpan<double> position, DoseScale doses, Span<double> theta)
    {
        double half = (doses.Max - doses.Min) / 2;
        double middle = doses.Min + half;
        double low = Predictor(position[0]);
        double high = Predictor(position[1]);
        double centre = terms == 2 ? (low + high) / 2 : Predictor(position[2]);
        double slope = (high - low) / (2 * half);
        double bend = (((low + high) / 2) - centre) / (half * half);
        theta[0] = centre - (slope * middle) + (bend * middle * middle);
        theta[1] = slope - (2 * bend * middle);
        if (terms == 3)
        {
            theta[2] = bend;
        }

        return true;
    }

    private double Predictor(double position) => Math.Sinh((terms == 2 ? 4.5 : 3.5) * ((2 * position) - 1));

    private static Parameter Coefficient(int power, int terms) => new(Invariant($"b{power}"), (doses, _) =>
    {
        double half = (doses.Max - doses.Min) / 2;
        double middle = Math.Abs(doses.Min + half);
        double slope = Reach / half;
        double bend = terms == 2 ? 0 : 2 * Reach / (half * half);
        double[] limits = [Reach + (slope * middle) + (bend * middle * middle), slope + (2 * bend * middle), bend];
        return Axis.Linear(-limits[power], limits[power], 32);
    });
}
