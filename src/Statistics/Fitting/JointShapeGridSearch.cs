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
    /// <summary>The sums that come before a response's values by dose.</summary>
    private const int OwnSums = 3;

    private readonly NormalEquations normal = new(shapes.Length + 1);

    /// <summary>By vector of nodes and response: Σ n f, S(f, f) and c, and after them n f and f at each dose.</summary>
    private LaneArray sums;

    /// <summary>
    /// By vector of nodes and response, the first vector in which that response has the same parameters. On a lattice
    /// most repeat, and so do their sums.
    /// </summary>
    private readonly int[] twins = [.. Twins(space, nodes)];
    private readonly double[] precision = new double[shapes.Length * shapes.Length];
    private readonly double[] means = new double[shapes.Length];

    /// <summary>For each response and dose, the weight times that row of P times the centred means.</summary>
    private double[] pulls = [];

    public override void Forget()
    {
        base.Forget();
        for (int i = 0; i < twins.Length; i++)
        {
            twins[i] = i / shapes.Length;
        }
    }

    /// <summary>Only the first of some twins is ever read.</summary>
    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        for (int i = 0; i < twins.Length; i++)
        {
            (int vector, int response) = Math.DivRem(i, shapes.Length);
            if (twins[i] == vector)
            {
                Nodes.Load(Predictor, vector);
                _ = Predictor.Mean(Lanes.Of(dose), response);
                table[i] = Predictor.Derivative(shapes[response]);
            }
        }
    }

    [MethodImpl(Kernel.Options)]
    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        double share = 1 / sample.Points.Total;
        Lanes unexplained = Lanes.Of(Center(sample, share));
        int length = OwnSums + (2 * weights.Length);
        int responses = shapes.Length;
        LaneArray.Reserve(ref sums, twins.Length * length);
        for (int v = 0; v < deviances.Length; v++)
        {
            for (int r = 0; r < responses; r++)
            {
                Span<Lanes> own = sums.Slice(((twins[(v * responses) + r] * responses) + r) * length, length);
                if (twins[(v * responses) + r] == v)
                {
                    SumOwn(weights, v, r, share, own);
                }

                normal[r, r] = own[1];
                normal[responses, r] = own[2];
                for (int s = 0; s < r; s++)
                {
                    ref Lanes other = ref sums[((twins[(v * responses) + s] * responses) + s) * length];
                    Lanes products = LaneMath.Products(
                        ref own[OwnSums],
                        ref Unsafe.Add(ref other, OwnSums + weights.Length),
                        weights.Length);
                    normal[r, s] = (products - (own[0] * other * share)) * precision[(r * responses) + s];
                }
            }

            normal[responses, responses] = unexplained;
            deviances[v] = normal.Eliminate();
        }
    }

    private static IEnumerable<int> Twins(FitSpace space, Nodes nodes) =>
        from v in Enumerable.Range(0, nodes.Vectors)
        from component in space.Model.Components
        select Enumerable.Range(0, v + 1).First(earlier => nodes.Agree(v, earlier, component));

    [MethodImpl(Kernel.Options)]
    private void SumOwn(ReadOnlySpan<double> weights, int vector, int response, double share, Span<Lanes> own)
    {
        ReadOnlySpan<Lanes> tables = Tables[((vector * shapes.Length) + response)..];
        ReadOnlySpan<int> starts = Offsets[..weights.Length];
        ReadOnlySpan<double> pull = pulls.AsSpan(response * weights.Length, weights.Length);
        Lanes origin = tables[starts[0]];
        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        Lanes products = Lanes.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            Lanes f = own[OwnSums + weights.Length + i] = tables[starts[i]] - origin;
            Lanes weighted = own[OwnSums + i] = f * weights[i];
            sum += weighted;
            squares = LaneMath.MultiplyAdd(weighted, f, squares);
            products = LaneMath.MultiplyAdd(Lanes.Of(pull[i]), f, products);
        }

        own[0] = sum;
        own[1] = (squares - (sum * sum * share)) * precision[response * (shapes.Length + 1)];
        own[2] = products;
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
