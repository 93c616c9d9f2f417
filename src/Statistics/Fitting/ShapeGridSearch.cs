namespace DoseGrain.Statistics;

/// <summary>
/// For one normal response around a + b f(x): the profile is that of a straight line, Syy − Sfy² / Sff, with
/// Suv = Σ n (u − ū)(v − v̄) over the doses.
/// </summary>
/// <param name="shape">The parameter whose derivative is f.</param>
internal sealed class ShapeGridSearch(FitSpace space, NormalFamily family, Nodes nodes, int shape)
    : GridSearch(space, nodes, 1)
{
    /// <summary>A shape whose Sff is below this share of Σ n f² varies only by rounding, so it is flat.</summary>
    private const double LevelShape = 1e-24;

    /// <summary>The same for a shape that has all but underflowed.</summary>
    private const double LeastVariation = 1e-280;

    private (int Start, double Weight, double Pull)[] groups = [];

    protected override void Tabulate(in Lanes dose, Span<Lanes> terms)
    {
        _ = Predictor.Mean(dose, 0);
        terms[0] = Predictor.Derivative(shape);
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        double precision = family.Precision(0, 0);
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
            Lanes floor = Lanes.Of(LeastVariation) + (origin * origin * (LevelShape * total));
            Lanes explained = LaneMath.IfAbove(variation, floor, products * products / variation, Lanes.Zero);
            deviances[v] = (unexplained - explained) * precision;
        }
    }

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
