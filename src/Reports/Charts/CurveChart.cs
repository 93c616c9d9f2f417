using OxyPlot;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

internal sealed record NamedCurve(string Name, Func<double, double> At);

/// <summary>Dose-response curves, with the design or the data on them, and the patients at each dose below.</summary>
internal sealed record CurveChart(DoseScale Scale, string ResponseTitle, IReadOnlyList<NamedCurve> Curves)
{
    /// <summary>The design. Its doses are marked on the first curve, unless there are observations.</summary>
    public DoseBars? Bars { get; init; }

    public IReadOnlyList<(double Dose, double Mean)> Observed { get; init; } = [];

    public IReadOnlyList<(string Name, double Dose)> Targets { get; init; } = [];

    public Chart Draw(double height = 340, double width = Chart.FullWidth)
    {
        var chart = new Chart(height, width);
        double[] grid = Scale.Grid();
        NamedCurve[] curves = [.. Curves.Take(Palette.Size)];
        IEnumerable<double> marked = Bars?.Doses ?? [];
        IEnumerable<double> values = curves.SelectMany(curve => grid.Concat(marked).Select(curve.At));
        ChartAxis response = ChartAxis.Spanning(AxisPosition.Left, ResponseTitle, [.. values, .. Observed.Select(o => o.Mean)]);
        chart.AddAxes(Scale.Axis(width < Chart.FullWidth ? 4 : 8), response);
        for (int i = curves.Length - 1; i >= 0; i--)
        {
            AddCurve(chart, curves[i], i, grid);
        }

        AddKeys(chart, curves);
        AddPoints(chart);
        AddTargets(chart, response);
        if (Bars is not null)
        {
            response.StartPosition = 0.32;
            AddBars(chart, Bars);
        }

        return chart;
    }

    private void AddCurve(Chart chart, NamedCurve curve, int index, double[] grid)
    {
        IEnumerable<DataPoint> points = grid.Select(dose => new DataPoint(Scale.Position(dose), curve.At(dose)));
        chart.AddLine(points, Palette.At(index).Color, index == 0 ? 2.2 : 1.5).LineStyle =
            index == 0 ? LineStyle.Solid : LineStyle.Dash;
    }

    private void AddKeys(Chart chart, NamedCurve[] curves)
    {
        for (int i = 0; i < curves.Length; i++)
        {
            chart.AddKey(curves[i].Name, i == 0 ? "━━" : "╍╍", Palette.At(i).Color);
        }

        chart.AddKey(Observed.Count > 0 ? "observed mean" : "dose of the design", "●", Palette.Ink);
    }

    private void AddPoints(Chart chart)
    {
        IEnumerable<(double Dose, double Mean)> points = Observed.Count > 0 || Curves.Count == 0
            ? Observed
            : (Bars?.Doses ?? []).Select(dose => (dose, Curves[0].At(dose)));
        chart.AddMarkers(
            points.Select(point => new DataPoint(Scale.Position(point.Dose), point.Mean)),
            Palette.At(0) with { Color = Palette.Ink },
            Observed.Count > 40 ? 2 : 4);
    }

    private void AddTargets(Chart chart, ChartAxis response)
    {
        double labelled = double.NegativeInfinity;
        foreach ((string name, double dose) in Targets.Where(t => Scale.Shows(t.Dose)).OrderBy(t => t.Dose).Take(12))
        {
            double x = Scale.Position(dose);
            (DataPoint, DataPoint) rule = (new(x, response.Minimum), new(x, response.Maximum));
            chart.AddStrokes([rule], Palette.Rule, 1).LineStyle = LineStyle.Dash;
            if (x - labelled > 0.06)
            {
                labelled = x;
                chart.Plot.Padding = new OxyThickness(6, 22, 22, 6);
                chart.Plot.Annotations.Add(DoseBars.Label(name, new DataPoint(x, response.Maximum)));
            }
        }
    }

    private void AddBars(Chart chart, DoseBars bars)
    {
        ChartAxis axis = ChartAxis.Spanning(AxisPosition.Left, bars.Name, [0, 1]).WithTicks([]);
        axis.Key = "bars";
        axis.Minimum = 0;
        axis.Maximum = 1.35;
        axis.EndPosition = 0.26;
        chart.AddAxes(axis);
        bars.AddTo(chart, Scale, amount => amount / bars.Amounts.Max(), Palette.At(0).Color, axis.Key);
    }
}
