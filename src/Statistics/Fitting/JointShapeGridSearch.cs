namespace DoseGrain.Statistics;

/// <summary>
/// For correlated responses, each around its own a + b f(x). Centring removes every a, whatever the covariance, and
/// leaves one equation a response: with P = Σ⁻¹, the slopes' matrix is Aᵣₛ = Pᵣₛ S(fᵣ, fₛ) and the right-hand side
/// cᵣ = Σₛ Pᵣₛ S(fᵣ, yₛ), as in Zellner's (1962) regressions. The profile is Σ Pᵣₛ S(yᵣ, yₛ) − cᵀA⁻¹c.
/// </summary>
/// <param name="shapes">For each response, the parameter whose derivative is f.</param>
internal sealed class JointShapeGridSearch(FitSpace space, NormalFamily family, Nodes nodes, int[] shapes)
    : GridSearch(space, nodes, shapes.Length)
{
    private readonly NormalEquations normal = new(shapes.Length + 1);
    private readonly LaneArray sums = new(shapes.Length);
    private readonly double[] precision = new double[shapes.Length * shapes.Length];
    private readonly double[] means = new double[shapes.Length];

    /// <summary>For each response and dose, the weight times that row of P times the centred means.</summary>
    private double[] pulls = [];
    private LaneArray shifted;

    protected override void Tabulate(in Lanes dose, Span<Lanes> terms)
    {
        for (int r = 0; r < shapes.Length; r++)
        {
            _ = Predictor.Mean(dose, r);
            terms[r] = Predictor.Derivative(shapes[r]);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        double share = 1 / sample.Points.Total;
        Lanes unexplained = Lanes.Of(Center(sample, share));
        LaneArray.Reserve(ref shifted, shapes.Length * weights.Length);
        for (int v = 0; v < deviances.Length; v++)
        {
            for (int r = 0; r < shapes.Length; r++)
            {
                AddOwnSums(weights, v, r, share);
                for (int s = 0; s < r; s++)
                {
                    AddCrossSum(weights, r, s, share);
                }
            }

            normal[shapes.Length, shapes.Length] = unexplained;
            deviances[v] = normal.Eliminate();
        }
    }

    private void AddOwnSums(ReadOnlySpan<double> weights, int vector, int response, double share)
    {
        ReadOnlySpan<Lanes> tables = Tables[((vector * shapes.Length) + response)..];
        ReadOnlySpan<int> starts = Offsets[..weights.Length];
        ReadOnlySpan<double> pull = pulls.AsSpan(response * weights.Length, weights.Length);
        Span<Lanes> own = shifted.Slice(response * weights.Length, weights.Length);
        Lanes origin = tables[starts[0]];
        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        Lanes products = Lanes.Zero;
        for (int i = 1; i < weights.Length; i++)
        {
            Lanes f = own[i] = tables[starts[i]] - origin;
            Lanes weighted = f * weights[i];
            sum += weighted;
            squares = LaneMath.MultiplyAdd(weighted, f, squares);
            products = LaneMath.MultiplyAdd(Lanes.Of(pull[i]), f, products);
        }

        sums[response] = sum;
        normal[response, response] = (squares - (sum * sum * share)) * precision[response * (shapes.Length + 1)];
        normal[shapes.Length, response] = products;
    }

    private void AddCrossSum(ReadOnlySpan<double> weights, int r, int s, double share)
    {
        ReadOnlySpan<Lanes> one = shifted.Slice(r * weights.Length, weights.Length);
        ReadOnlySpan<Lanes> other = shifted.Slice(s * weights.Length, weights.Length);
        Lanes products = sums[r] * sums[s] * -share;
        for (int i = 1; i < weights.Length; i++)
        {
            products = LaneMath.MultiplyAdd(one[i] * weights[i], other[i], products);
        }

        normal[r, s] = products * precision[(r * shapes.Length) + s];
    }

    /// <returns>The deviance of level lines.</returns>
    private double Center(Sample sample, double share)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        LaneArray.Reserve(ref pulls, shapes.Length * weights.Length);
        Array.Clear(pulls);
        Array.Clear(means);
        for (int i = 0; i < shapes.Length * weights.Length; i++)
        {
            (int dose, int r) = Math.DivRem(i, shapes.Length);
            means[r] += share * weights[dose] * sample.Entry(dose, r);
        }

        double deviance = 0;
        for (int entry = 0; entry < precision.Length; entry++)
        {
            (int r, int s) = Math.DivRem(entry, shapes.Length);
            precision[entry] = family.Precision(r, s);
            for (int i = 0; i < weights.Length; i++)
            {
                double pull = weights[i] * precision[entry] * (sample.Entry(i, s) - means[s]);
                pulls[(r * weights.Length) + i] += pull;
                deviance += pull * (sample.Entry(i, r) - means[r]);
            }
        }

        return deviance;
    }
}
