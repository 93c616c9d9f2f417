namespace DoseGrain.Statistics;

/// <summary>
/// For one normal response around a + b f(x): the profile is that of a straight line, Syy − Sfy² / Sff.
/// </summary>
/// <param name="shape">The parameter whose derivative is f.</param>
internal sealed class ShapeScreen(FitSpace space, NormalFamily family, Nodes nodes, int shape) : Screen(space, nodes, 1)
{
    private (int Start, double Weight, double Pull)[] groups = [];

    /// <summary>The parameter b, if the curve has this form.</summary>
    public static int? ShapeOf(FitSpace space)
    {
        if (space.Linear is not [int first, int second])
        {
            return null;
        }

        Predictor predictor = WithoutLinearTerms(space);
        Lanes spread = Vector512.Create(0, 0.003, 0.03, 0.2, 0.41, 0.63, 0.85, 1);
        for (int a = 0; a < space.Searched.Length; a++)
        {
            Span<double> values = [0, 0, 0, 0, 0, 0, 0, 0];
            for (int lane = 0; lane < values.Length; lane++)
            {
                values[lane] = space.Axes[a].Value(Halton.At(lane, a));
            }

            predictor.Spread(space.Searched[a], Vector512.Create<double>(values));
        }

        Lanes rest = predictor.Mean(space.Doses.Min + (spread * (space.Doses.Max - space.Doses.Min)), 0);
        Lanes one = predictor.Derivative(first);
        Lanes other = predictor.Derivative(second);
        return rest != Lanes.Zero ? null : IsOne(one) || IsOne(one + other) ? second : IsOne(other) ? first : null;
    }

    protected override void Tabulate(in Lanes dose, Span<Lanes> terms)
    {
        _ = Predictor.Mean(dose, 0);
        terms[0] = Predictor.Derivative(shape);
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        double total = sample.Points.Total;
        Lanes unexplained = Lanes.Of(Center(sample, total));
        ReadOnlySpan<(int Start, double Weight, double Pull)> others = groups.AsSpan(1, sample.Points.Count - 1);
        ReadOnlySpan<Lanes> tables = Tables;
        ReadOnlySpan<Lanes> origins = tables.Slice(groups[0].Start, deviances.Length);
        for (int v = 0; v < deviances.Length; v++)
        {
            // Measuring f from its value at the first dose keeps the digits of a nearly level shape.
            Lanes origin = origins[v];
            Lanes sum = Lanes.Zero;
            Lanes squares = Lanes.Zero;
            Lanes products = Lanes.Zero;
            foreach (ref readonly (int Start, double Weight, double Pull) group in others)
            {
                Lanes f = tables[group.Start + v] - origin;
                Lanes weighted = f * group.Weight;
                sum += weighted;
                squares = LaneMath.MultiplyAdd(weighted, f, squares);
                products = LaneMath.MultiplyAdd(Lanes.Of(group.Pull), f, products);
            }

            Lanes variation = squares - (sum * sum * (1 / total));
            Lanes floor = Lanes.Of(1e-280) + (origin * origin * (1e-24 * total));
            Lanes explained = LaneMath.IfAbove(variation, floor, products * products / variation, Lanes.Zero);
            deviances[v] = (unexplained - explained) * family.Precision;
        }
    }

    private static bool IsOne(Lanes x) => Vector512.LessThanAll(Vector512.Abs(1 - x), Lanes.Of(1e-15));

    /// <returns>Syy.</returns>
    private double Center(Sample sample, double total)
    {
        ReadOnlySpan<double> weights = sample.Points.Weights;
        ReadOnlySpan<double> means = sample.SingleMeans;
        LaneArray.Reserve(ref groups, weights.Length);
        double mean = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            mean += weights[i] * means[i];
        }

        mean /= total;
        double squares = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double centered = means[i] - mean;
            groups[i] = (Starts[i], weights[i], weights[i] * centered);
            squares += weights[i] * centered * centered;
        }

        return squares;
    }
}
