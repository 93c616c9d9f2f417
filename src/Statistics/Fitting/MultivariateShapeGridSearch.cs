namespace DoseGrain.Statistics;

/// <summary>
/// For correlated responses, each around its own a + b f(x). Centring removes every a, whatever the covariance, and
/// leaves one equation a response: with P = Σ⁻¹, the slopes' matrix is Aᵣₛ = Pᵣₛ S(fᵣ, fₛ) and the right-hand side
/// cᵣ = Σₛ Pᵣₛ S(fᵣ, yₛ), as in Zellner's (1962) regressions. The profile is Σ Pᵣₛ S(yᵣ, yₛ) − cᵀA⁻¹c.
/// </summary>
internal sealed class MultivariateShapeGridSearch : GridSearch
{
    /// <summary>The sums that come before a shape's values by dose.</summary>
    private const int OwnSums = 3;

    private readonly CentredResponses centred;
    private readonly int[] scales;
    private readonly NormalEquations normal;

    /// <summary>
    /// The shapes that differ. On a lattice most vectors of nodes give a response the parameters of an earlier one.
    /// </summary>
    private readonly (int Vector, int Response)[] distinct;

    /// <summary>By vector of nodes and response, the index of its distinct shape.</summary>
    private readonly int[] shapeOf;

    /// <summary>By distinct shape: Σ n f, Aᵣᵣ and c, and after them n f and f at each dose.</summary>
    private LaneArray sums;

    /// <param name="scales">For each response, the parameter whose derivative is f.</param>
    public MultivariateShapeGridSearch(FitSpace space, NormalFamily family, Nodes nodes, int[] scales)
        : base(space, nodes, scales.Length)
    {
        centred = new CentredResponses(family);
        this.scales = scales;
        normal = new NormalEquations(scales.Length + 1);
        (int Vector, int Response)[] firsts = [.. FirstAlike(space.Model.Components)];
        distinct = [.. firsts.Distinct()];
        shapeOf = [.. firsts.Select(first => Array.IndexOf(distinct, first))];
    }

    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        for (int i = 0; i < distinct.Length; i++)
        {
            (int vector, int response) = distinct[i];
            Nodes.Load(Predictor, vector);
            table[i] = Predictor.DerivativeAt(dose, response, scales[response]);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        centred.Take(sample);
        LaneArray.Reserve(ref sums, distinct.Length * Length(weights.Length));
        SumOwn(weights, centred.Share);
        Solve(weights.Length, centred.Share, deviances);
    }

    /// <summary>The vectors of one shape in <see cref="sums"/>.</summary>
    private static int Length(int doses) => OwnSums + (2 * doses);

    /// <summary>S(fᵣ, fₛ), from the sums of two shapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Cross(ref Lanes one, ref Lanes other, int doses, double share) =>
        LaneMath.Products(ref Unsafe.Add(ref one, OwnSums), ref Unsafe.Add(ref other, OwnSums + doses), doses)
        - (one * other * share);

    private IEnumerable<(int Vector, int Response)> FirstAlike(IReadOnlyList<Component> responses) =>
        from v in Enumerable.Range(0, Nodes.Vectors)
        from r in Enumerable.Range(0, responses.Count)
        select (Enumerable.Range(0, v + 1).First(earlier => Nodes.Agree(v, earlier, responses[r])), r);

    [MethodImpl(Kernel.Options)]
    private void Solve(int doses, double share, Span<Lanes> deviances)
    {
        int responses = scales.Length;
        for (int v = 0; v < deviances.Length; v++)
        {
            for (int r = 0; r < responses; r++)
            {
                ref Lanes own = ref sums[shapeOf[(v * responses) + r] * Length(doses)];
                normal[r, r] = Unsafe.Add(ref own, 1);
                normal[responses, r] = Unsafe.Add(ref own, 2);
                for (int s = 0; s < r; s++)
                {
                    ref Lanes other = ref sums[shapeOf[(v * responses) + s] * Length(doses)];
                    normal[r, s] = Cross(ref own, ref other, doses, share) * centred.Precision(r, s);
                }
            }

            normal[responses, responses] = Lanes.Of(centred.Variation);
            deviances[v] = normal.Eliminate();
        }
    }

    [MethodImpl(Kernel.Options)]
    private void SumOwn(ReadOnlySpan<double> weights, double share)
    {
        ReadOnlySpan<int> starts = Offsets[..weights.Length];
        for (int shape = 0; shape < distinct.Length; shape++)
        {
            int response = distinct[shape].Response;
            Span<Lanes> own = sums.Slice(shape * Length(weights.Length), Length(weights.Length));
            ReadOnlySpan<Lanes> tables = Tables[shape..];
            ReadOnlySpan<double> score = centred.Scores(response);
            Lanes origin = tables[starts[0]];
            (Lanes sum, Lanes squares, Lanes products) = (Lanes.Zero, Lanes.Zero, Lanes.Zero);
            for (int i = 0; i < weights.Length; i++)
            {
                Lanes f = own[OwnSums + weights.Length + i] = tables[starts[i]] - origin;
                Lanes weighted = own[OwnSums + i] = f * weights[i];
                sum += weighted;
                squares = LaneMath.MultiplyAdd(weighted, f, squares);
                products = LaneMath.MultiplyAdd(Lanes.Of(score[i]), f, products);
            }

            own[0] = sum;
            own[1] = (squares - (sum * sum * share)) * centred.Precision(response, response);
            own[2] = products;
        }
    }
}
