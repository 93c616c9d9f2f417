namespace DoseGrain.Statistics;

/// <summary>
/// A shortcut for the coverage of a and b, for independent normal means around a + b f(x) with one searched parameter.
/// At each node of the fit's grid they are a regression's coefficients. Holding one at a distance d from its estimate
/// there adds d² / v to the deviance, where v is its variance. So the constrained profile needs no descent.
/// </summary>
internal sealed class HeldParameterGrid(FitSpace space, Nodes nodes, ScaledShape shape) : GridSearch(space, nodes, 1)
{
    private readonly Axis axis = space.Axes[0];
    private readonly LaneArray profile = new(nodes.Vectors);
    private (int Parameter, double Value, int Side) held;

    /// <returns>Null for any other curve or outcome.</returns>
    public static HeldParameterGrid? For(Estimator estimator) =>
        estimator is { Likelihood: NormalLikelihood, Space.Searched.Length: 1 }
        && ScaledShape.Of(estimator.Space, 0) is { } shape
            ? new HeldParameterGrid(estimator.Space, Nodes.Cover(estimator.Space), shape)
            : null;

    /// <summary>Whether some curve with a deviance of at most the threshold meets the aim.</summary>
    /// <param name="fit">Gives the bounds that apply.</param>
    /// <returns>
    /// Null where the grid does not tell: near the threshold, or if the bounds reach beyond the grid.
    /// </returns>
    public bool? Reaches(Sample sample, Aim aim, double threshold, ConstrainedFit fit)
    {
        if (sample.Adjusted is not null || aim.Quantity is not ParameterQuantity { Parameter: int parameter }
            || (parameter != shape.Intercept && parameter != shape.Scale))
        {
            return null;
        }

        held = (parameter, aim.Value, aim.Side);
        Run(sample, profile.Vectors);
        ReadOnlySpan<double> deviances = profile.Scalars[..Nodes.Lattice.Count];
        var values = new GridValues(Nodes, deviances, 1);
        bool isOpen = false;
        for (int node = 0; node < deviances.Length; node++)
        {
            if (deviances[node] <= threshold)
            {
                return true;
            }

            isOpen |= double.IsNaN(deviances[node])
                || (Nodes.Lattice.IsMinimum(deviances, node) && !(values.LowerBound(node) > threshold));
        }

        fit.Confine();
        return isOpen || (fit.Bounds.Axes[0].Low, fit.Bounds.Axes[0].High) != (axis.Low, axis.High) ? null : false;
    }

    protected override void Tabulate(double dose, Span<Lanes> table)
    {
        for (int v = 0; v < table.Length; v++)
        {
            Nodes.Load(Predictor, v);
            table[v] = Predictor.DerivativeAt(dose, 0, shape.Scale);
        }
    }

    protected override void Measure(Sample sample, Span<Lanes> deviances)
    {
        ReadOnlySpan<double> patients = sample.Points.Weights;
        ReadOnlySpan<double> means = sample.SingleMeans;
        double total = sample.Points.Total;
        (double mean, double squares) = (ScalarMath.Dot(patients, means) / total, 0);
        for (int i = 0; i < means.Length; i++)
        {
            squares += patients[i] * (means[i] - mean) * (means[i] - mean);
        }

        for (int v = 0; v < deviances.Length; v++)
        {
            Regress(sample, v, mean, out Sums sums);
            deviances[v] = squares + Excess(sums, mean, total);
        }
    }

    [MethodImpl(Kernel.Options)]
    private void Regress(Sample sample, int vector, double mean, out Sums sums)
    {
        ReadOnlySpan<double> patients = sample.Points.Weights;
        ReadOnlySpan<double> means = sample.SingleMeans;
        ReadOnlySpan<Lanes> tables = Tables[vector..];
        (Lanes origin, Lanes sum, Lanes squares, Lanes products) = (tables[Offsets[0]], default, default, default);
        for (int i = 1; i < means.Length; i++)
        {
            Lanes f = tables[Offsets[i]] - origin;
            Lanes weighted = f * patients[i];
            (sum, squares) = (sum + weighted, LaneMath.MultiplyAdd(weighted, f, squares));
            products = LaneMath.MultiplyAdd(weighted, Lanes.Of(means[i] - mean), products);
        }

        (sums.Origin, sums.Sum, sums.Squares, sums.Products) = (origin, sum, squares, products);
    }

    /// <returns>The constrained deviance less Syy; NaN where the shape is flat.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Excess(in Sums sums, double mean, double total)
    {
        Lanes centre = sums.Sum * (1 / total);
        Lanes spread = sums.Squares - (sums.Sum * centre);
        Lanes rounding = ShapeGridSearch.FlatShape * total * sums.Origin * sums.Origin;
        Lanes isFlat = ~(spread > ShapeGridSearch.LeastVariation + rounding);
        Lanes inverse = (1 / spread) | isFlat;
        Lanes slope = sums.Products * inverse;

        // The held parameter is the line's value at f = 0 or 1, or else its slope: level × ȳ + lever × b.
        double level = held.Parameter == shape.Intercept || shape.IsEndLevel ? 1 : 0;
        Lanes lever = (held.Parameter == shape.Intercept ? 0 : 1) - (level * (sums.Origin + centre));
        Lanes distance = held.Side * (held.Value - (level * mean) - (lever * slope));
        Lanes rise = distance * distance / ((level / total) + (lever * lever * inverse));
        return (rise & (distance > 0)) - (sums.Products * slope);
    }

    /// <summary>With f counted from its value at the first dose, the origin: Σ n f, Σ n f² and Σ n f (y − ȳ).</summary>
    private struct Sums
    {
        public Lanes Origin;
        public Lanes Sum;
        public Lanes Squares;
        public Lanes Products;
    }
}
