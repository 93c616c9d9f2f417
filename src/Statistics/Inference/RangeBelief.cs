using MathNet.Numerics.Integration;

namespace DoseGrain.Statistics;

/// <summary>
/// The ranges, narrowed to what the data support, with the other parameters refitted at each point. A Bayesian design
/// weights quadrature nodes there by their profile likelihood; a maximin design guards a lattice over the 95%
/// intervals.
/// </summary>
internal sealed class RangeBelief : RobustBelief
{
    /// <summary>The posterior is integrated over this many standard errors to each side.</summary>
    private const double Reach = 2.5;

    private readonly ParameterBox box;
    private readonly int[] places;
    private readonly Fitter others;
    private readonly (double Position, double Weight)[] rule;
    private readonly Interval[] windows;
    private readonly double[][] values;

    public RangeBelief(Scenario scenario, Analyst analyst)
        : base(scenario, Enumerable.Repeat(scenario.Model, NodeCount(scenario.Robust!)))
    {
        box = new ParameterBox(scenario);
        places = [.. box.Parameters.Select(k => Array.IndexOf(scenario.Model.Free, k))];
        Model given = scenario.Model.Fix([.. scenario.Robust!.Ranges.Keys]);
        var space = new FitSpace(given, scenario.FitBounds, analyst.Main.Fitter.Space.Doses).Widest();
        others = new Fitter(space, analyst.Main.Family, 1e-8, ProbabilityRange.For(space, analyst.Main.Family));
        int order = Order(scenario.Robust);
        var gauss = new GaussLegendreRule(0, 1, order);
        rule = IsMaximin
            ? [.. Enumerable.Range(0, order).Select(i => (i / (order - 1.0), 1.0))]
            : [.. gauss.Abscissas.Zip(gauss.Weights)];
        windows = new Interval[box.Dimensions];
        values = [.. Enumerable.Range(0, NodeCount(scenario.Robust)).Select(_ => new double[given.Values.Length])];
    }

    protected override void Weigh(Analyst analyst, Span<double> weights)
    {
        Narrow(analyst);
        others.Space.ConfineLike(analyst.Main.Bounds);
        double dispersion = analyst.Main.Dispersion;
        double best = double.NegativeInfinity;
        for (int node = 0; node < weights.Length; node++)
        {
            analyst.Main.Fitter.Values.CopyTo(values[node]);
            double prior = Place(node);
            others.FitLocally(analyst.Main.Sample, values[node]);
            others.Values.CopyTo(values[node]);
            weights[node] = !double.IsFinite(others.Deviance) ? double.NegativeInfinity
                : IsMaximin ? 0
                : Math.Log(prior) - (dispersion > 0 ? 0.5 * others.Deviance / dispersion : 0);
            best = Math.Max(best, weights[node]);
        }

        foreach (ref double weight in weights)
        {
            weight = double.IsFinite(weight) ? Math.Exp(weight - best) : 0;
        }
    }

    protected override ReadOnlySpan<double> ValuesOf(Analyst analyst, int member) => values[member];

    private static int Order(Robustness robust) => robust.Method == RobustMethod.Maximin
        ? robust.Ranges.Count switch { 1 => 5, 2 => 3, _ => 2 }
        : robust.Ranges.Count switch { 1 => 8, 2 => 5, 3 or 4 => 3, _ => 2 };

    private static int NodeCount(Robustness robust) => (int)Math.Pow(Order(robust), robust.Ranges.Count);

    /// <summary>
    /// Each range's window, as positions. An estimate outside its range counts as lying at the nearer end.
    /// </summary>
    private void Narrow(Analyst analyst)
    {
        analyst.Intervals.Update();
        for (int a = 0; a < windows.Length; a++)
        {
            Axis axis = box.Axes[a];
            Estimate estimate = places[a] < 0 ? Estimate.Missing : analyst.Intervals.Parameter(places[a]);
            double center = axis.Position(estimate.Value);
            double reach = (IsMaximin ? CriticalValue.Normal : Reach) * estimate.Se
                / Math.Abs(axis.Slope(axis.Value(double.IsNaN(center) ? 0 : center)));
            windows[a] = reach > 0
                ? new Interval(Math.Max(0, center - reach), Math.Min(1, center + reach))
                : new Interval(0, 1);
        }
    }

    /// <returns>The node's weight under the uniform prior.</returns>
    private double Place(int node)
    {
        double weight = 1;
        for (int a = 0, rest = node; a < windows.Length; a++, rest /= rule.Length)
        {
            (double position, double share) = rule[rest % rule.Length];
            double value = box.Axes[a].Value(windows[a].Low + (position * (windows[a].High - windows[a].Low)));
            values[node][box.Parameters[a]] = value;
            weight *= share * Math.Abs(box.Axes[a].Slope(value));
        }

        return weight;
    }
}
