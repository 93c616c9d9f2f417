using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DoseGrain.Reports.Charts;

internal sealed record NamedCurve(string Name, Func<double, double> At);

/// <summary>Dose-response curves, with the design or the data on them, and the patients at each dose below.</summary>
internal sealed record CurveChart(DoseScale Scale)
{
    /// <summary>The design. Its doses are marked on the first curve, unless there are data.</summary>
    public DoseBars? Bars { get; init; }

    public TrialData? Data { get; init; }

    public IReadOnlyList<(string Key, double Dose)> Targets { get; init; } = [];

    /// <summary>The confidence band of the first curve.</summary>
    public IReadOnlyList<DoseEstimate> Band { get; init; } = [];

    /// <summary>The comparators' means. They have no dose, and are drawn as level lines.</summary>
    public IReadOnlyList<(string Name, double Mean)> Comparators { get; init; } = [];

    /// <summary>Whether all curves are solid lines. Otherwise only the first is.</summary>
    public bool AreEqual { get; init; }

    public double Width { get; init; } = Chart.FullWidth;

    public Chart Draw(string title, IReadOnlyList<NamedCurve> all, int response, bool withBars)
    {
        DoseBars? bars = withBars ? Bars : null;
        var chart = new Chart((Width < Chart.FullWidth ? 200 : 240) + (bars is null ? 0 : 80), Width);
        double[] grid = Scale.Grid();
        NamedCurve[] curves = [.. all.Take(Palette.Size)];
        DataPoint[] points = [.. Points(curves, response)];
        IEnumerable<double> values = curves.SelectMany(curve => grid.Select(curve.At))
            .Concat(points.Select(point => point.Y))
            .Concat(Comparators.Select(arm => arm.Mean));
        DoseEstimate[] band = [.. Band.Where(at => Scale.Shows(at.Dose) && double.IsFinite(at.Upper - at.Lower))];
        ChartAxis mean = ChartAxis.Spanning(AxisPosition.Left, title, WithBand([.. values], band));
        chart.AddAxes(Scale.Axis(Width < Chart.FullWidth ? 4 : 8), mean);
        AddBand(chart, band);
        AddTargets(chart, mean);
        AddCurves(chart, curves, grid);
        foreach ((int index, (string name, double level)) in Comparators.Index())
        {
            OxyColor color = Palette.At(curves.Length + index).Color;
            chart.AddLine([new(0, level), new(1, level)], color, 1.8).LineStyle = LineStyle.Dot;
            chart.AddKey(name, "┈┈", color);
        }

        chart.AddMarkers(points, Palette.At(0) with { Color = Palette.Ink }, points.Length > 40 ? 2 : 4);
        if (points.Length > 0)
        {
            chart.AddKey(Data is null ? "dose of the design" : "observed", "●", Palette.Ink);
        }

        if (bars is not null)
        {
            mean.StartPosition = 0.33;
            AddBars(chart, bars);
        }

        return chart;
    }

    /// <summary>A band far wider than the curves and the data would flatten them, and is cut off instead.</summary>
    private static IEnumerable<double> WithBand(double[] values, DoseEstimate[] band)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        (double low, double high) = (finite.Min(), finite.Max());
        return band.SelectMany(at => new[] { at.Lower, at.Upper })
            .Select(end => Math.Clamp(end, low - (2 * (high - low)), high + (2 * (high - low))))
            .Concat(values);
    }

    private void AddBand(Chart chart, DoseEstimate[] band)
    {
        if (band.Length > 0)
        {
            var area = new AreaSeries { Fill = OxyColor.FromAColor(36, Palette.At(0).Color), StrokeThickness = 0 };
            area.Points.AddRange(band.Select(at => new DataPoint(Scale.Position(at.Dose), at.Lower)));
            area.Points2.AddRange(band.Select(at => new DataPoint(Scale.Position(at.Dose), at.Upper)));
            chart.Plot.Series.Add(area);
        }
    }

    /// <summary>Data may come without any curve, as where the fit failed and the truth has none.</summary>
    private IEnumerable<DataPoint> Points(NamedCurve[] curves, int response) => Data is null
        ? (Bars?.Doses ?? []).Select(dose => new DataPoint(Scale.Position(dose), curves[0].At(dose)))
        : Data.Groups.Select(group => new DataPoint(Scale.Position(group.Dose), group.Means[response]));

    private void AddCurves(Chart chart, NamedCurve[] curves, double[] grid)
    {
        foreach ((int index, NamedCurve curve) in curves.Index())
        {
            IEnumerable<DataPoint> points = grid.Select(dose => new DataPoint(Scale.Position(dose), curve.At(dose)));
            bool solid = index == 0 || AreEqual;
            chart.AddLine(points, Palette.At(index).Color, solid ? 2.2 : 1.5).LineStyle =
                solid ? LineStyle.Solid : LineStyle.Dash;
            chart.AddKey(curve.Name, solid ? "━━" : "╍╍", Palette.At(index).Color);
        }
    }

    private void AddTargets(Chart chart, ChartAxis mean)
    {
        double labelled = double.NegativeInfinity;
        var shown = Targets.Where(target => Typeset.IsDose(target.Key) && Scale.Shows(target.Dose));
        foreach ((string key, double dose) in shown.OrderBy(target => target.Dose))
        {
            double x = Scale.Position(dose);
            chart.AddLine([new(x, mean.Minimum), new(x, mean.Maximum)], Palette.Rule, 1).LineStyle = LineStyle.Dash;
            if (x - labelled > 0.05)
            {
                labelled = x;
                chart.Plot.Padding = new OxyThickness(6, 22, 22, 6);
                chart.Plot.Annotations.Add(new Note(Typeset.Target(key), new DataPoint(x, mean.Maximum)));
            }
        }
    }

    private void AddBars(Chart chart, DoseBars bars)
    {
        ChartAxis axis = ChartAxis.Spanning(AxisPosition.Left, bars.Name, [0, 1]).WithTicks([]);
        axis.Key = "bars";
        axis.Minimum = 0;
        axis.Maximum = 1.35;
        axis.EndPosition = 0.27;
        chart.AddAxes(axis);
        double tallest = bars.Amounts.DefaultIfEmpty(1).Max();
        bars.AddTo(chart, Scale, amount => amount / tallest, Palette.At(0).Color, axis.Key);
    }
}
