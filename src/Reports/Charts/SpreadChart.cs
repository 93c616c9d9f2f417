using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>How a quantity spreads over the trials of each strategy, as box plots that lie on their side.</summary>
internal static class SpreadChart
{
    public const string Reading =
        "Boxes hold the middle half of the trials and whiskers the middle 90%; the line in a box is the median.";

    public static Chart Efficiencies(IReadOnlyList<(string Name, Spread Spread)> rows) =>
        Draw(rows, ChartAxis.Percent(AxisPosition.Bottom, "Efficiency of a trial", [1, .. Ends(rows)]));

    public static Chart Estimates(IReadOnlyList<(string Name, Spread Spread)> rows, string title, double truth)
    {
        Chart chart = Draw(rows, ChartAxis.Spanning(AxisPosition.Bottom, title, [truth, .. Ends(rows)]));
        if (double.IsFinite(truth))
        {
            chart.AddLine([new(truth, -0.5), new(truth, rows.Count - 0.5)], Palette.Ink, 1).LineStyle = LineStyle.Dash;
            chart.AddKey("true value", "╍╍", Palette.Ink);
        }

        return chart;
    }

    private static IEnumerable<double> Ends(IReadOnlyList<(string Name, Spread Spread)> rows) =>
        rows.SelectMany(row => new[] { row.Spread.Q05, row.Spread.Q95 });

    private static Chart Draw(IReadOnlyList<(string Name, Spread Spread)> rows, ChartAxis values)
    {
        var chart = new Chart(70 + (28 * rows.Count)) { IsBlank = !Ends(rows).Any(double.IsFinite) };
        chart.AddAxes(values, ChartAxis.Rows([.. rows.Select(row => row.Name)]));
        for (int i = 0; i < rows.Count; i++)
        {
            if (double.IsFinite(rows[i].Spread.Q25) && double.IsFinite(rows[i].Spread.Q75))
            {
                AddBox(chart, rows[i].Spread, i);
            }
        }

        return chart;
    }

    private static void AddBox(Chart chart, Spread spread, int row)
    {
        const double Half = 0.3;
        Pen pen = Palette.At(row);
        chart.Plot.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = spread.Q25,
            MaximumX = spread.Q75,
            MinimumY = row - Half,
            MaximumY = row + Half,
            Fill = pen.Tint,
            Stroke = pen.Color,
            StrokeThickness = 1,
        });
        chart.AddStrokes(
            [(new(spread.Q05, row), new(spread.Q25, row)), (new(spread.Q75, row), new(spread.Q95, row))],
            pen.Color,
            1.5);
        chart.AddStrokes([(new(spread.Median, row - Half), new(spread.Median, row + Half))], pen.Color, 3);
    }
}
