using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DoseGrain.Reports.Decisions;

/// <summary>The chances of the three decisions at one true effect.</summary>
internal readonly record struct DecisionChances(double Effect, double Go, double Consider, double Stop);

/// <summary>The charts of a prior, of a posterior and of simulated decisions.</summary>
internal static class DecisionCharts
{
    /// <summary>The prior's bands and median over the doses, with some of its curves.</summary>
    /// <param name="doses">The trial's doses, which the axis must keep apart.</param>
    public static Chart Prior(PriorCurves curves, IEnumerable<double> doses, string title, DecisionSettings? rules)
    {
        var scale = new DoseScale(curves.Doses[0], curves.Doses[^1], doses.Where(dose => dose <= curves.Doses[^1]));
        var chart = new Chart(320);
        IEnumerable<DataPoint> Points(IReadOnlyList<double> effects) =>
            curves.Doses.Zip(effects, (dose, effect) => new DataPoint(scale.Position(dose), effect));
        IEnumerable<double> values = [.. curves.Q05, .. curves.Q95, .. curves.Examples.SelectMany(curve => curve)];
        chart.AddAxes(scale.Axis(), ChartAxis.Spanning(AxisPosition.Left, title, [.. values, .. Limits(rules)]));
        Pen pen = Palette.At(0);
        foreach (var (lower, upper) in new[] { (curves.Q05, curves.Q95), (curves.Q25, curves.Q75) })
        {
            var band = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(40, pen.Color) };
            band.Points.AddRange(Points(lower));
            band.Points2.AddRange(Points(upper));
            chart.Plot.Series.Add(band);
        }

        foreach (IReadOnlyList<double> example in curves.Examples)
        {
            chart.AddLine(Points(example), Palette.Rule, 0.7);
        }

        chart.AddLine(Points(curves.Median), pen.Color, 2.5);
        chart.AddKey("median", "──", pen.Color);
        chart.AddKey("curves drawn from the prior", "──", Palette.Rule);
        AddLimits(chart, rules, limit => [new(0, limit), new(1, limit)]);
        return chart;
    }

    /// <summary>A row for each dose, with its posterior mean and credible interval.</summary>
    public static Chart Posterior(IReadOnlyList<PosteriorArm> arms, string title, DecisionSettings? rules)
    {
        var chart = new Chart(70 + (24 * arms.Count)) { IsBlank = arms.Count == 0 };
        if (chart.IsBlank)
        {
            return chart;
        }

        IEnumerable<double> values = [0, .. Limits(rules), .. arms.SelectMany(arm => new[] { arm.Lower, arm.Upper })];
        chart.AddAxes(
            ChartAxis.Spanning(AxisPosition.Bottom, title, values), ChartAxis.Rows([.. arms.Select(arm => arm.Name)]));
        chart.AddLine([new(0, -1), new(0, arms.Count)], Palette.Rule, 1);
        AddLimits(chart, rules, limit => [new(limit, -1), new(limit, arms.Count)]);
        Pen pen = Palette.At(0);
        chart.AddStrokes(
            arms.Select((arm, i) => (new DataPoint(arm.Lower, i), new DataPoint(arm.Upper, i))), pen.Color, 2);
        chart.AddMarkers(arms.Select((arm, i) => new DataPoint(arm.Mean, i)), pen);
        return chart;
    }

    /// <summary>A marker for each truth, and lines through the mean chances of the truths with one effect.</summary>
    public static Chart Chances(IReadOnlyList<DecisionChances> truths, string title, DecisionSettings rules)
    {
        IGrouping<double, DecisionChances>[] effects =
            [.. truths.GroupBy(truth => (double)(float)truth.Effect).OrderBy(same => same.Key)];
        var chart = new Chart(320) { IsBlank = effects.Length < 2 };
        chart.AddAxes(
            ChartAxis.Spanning(AxisPosition.Bottom, title, [.. effects.Select(same => same.Key), .. Limits(rules)]),
            ChartAxis.Percent(AxisPosition.Left, "Chance", [0, 1]));
        (string Name, Pen Pen, Func<DecisionChances, double> Of)[] outcomes =
        [
            ("go", Palette.At(2), truth => truth.Go),
            ("consider", Palette.At(0), truth => truth.Consider),
            ("stop", Palette.At(1), truth => truth.Stop),
        ];
        foreach ((string name, Pen pen, Func<DecisionChances, double> of) in outcomes)
        {
            // A line between two far effects would suggest chances that nobody has simulated.
            if (effects.Length > 2)
            {
                chart.AddLine(effects.Select(same => new DataPoint(same.Key, same.Average(of))), pen.Color);
            }

            chart.AddMarkers(truths.Select(truth => new DataPoint(truth.Effect, of(truth))), pen);
            chart.AddKey(name, pen.Glyph, pen.Color);
        }

        AddLimits(chart, rules, limit => [new(limit, 0), new(limit, 1)]);
        return chart;
    }

    private static double[] Limits(DecisionSettings? rules) => rules is null ? [] : [rules.Minimum, rules.Target];

    private static void AddLimits(Chart chart, DecisionSettings? rules, Func<double, DataPoint[]> line)
    {
        if (rules is not null)
        {
            chart.AddLine(line(rules.Minimum), Palette.Ink, 1.2).Dashes = [1, 4];
            chart.AddLine(line(rules.Target), Palette.Ink, 1.2).Dashes = [7, 5];
            chart.AddKey("minimum", "····", Palette.Ink);
            chart.AddKey("target", "– –", Palette.Ink);
        }
    }
}
