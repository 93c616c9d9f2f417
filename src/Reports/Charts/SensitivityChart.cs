using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>The sensitivity function against its average, 1, with the design's doses marked.</summary>
internal static class SensitivityChart
{
    private const int MostLevelsMarked = 60;

    /// <param name="levels">Whether the function exists only at separate dose levels.</param>
    public static Chart Draw(DoseScale scale, SensitivityCurve curve, IReadOnlyList<double> design, bool levels)
    {
        (double Dose, double Value)[] shown = [.. curve.Doses.Zip(curve.Values).Where(at => scale.Shows(at.First))];
        DataPoint Point((double Dose, double Value) at) => new(scale.Position(at.Dose), at.Value);

        var chart = new Chart(230);
        chart.AddAxes(
            scale.Axis(),
            ChartAxis.Spanning(AxisPosition.Left, "Sensitivity", [0, 1, .. shown.Select(at => at.Value)]));
        chart.AddLine([new DataPoint(-1, 1), new DataPoint(2, 1)], Palette.At(1).Color, 1.2).LineStyle = LineStyle.Dash;
        bool separate = levels && shown.Length <= MostLevelsMarked;
        if (separate)
        {
            chart.AddStrokes(shown.Select(at => (Point((at.Dose, 0)), Point(at))), Palette.At(0).Color, 2);
        }
        else
        {
            int step = 1 + (shown.Length / 1500);
            IEnumerable<(double, double)> line = shown.Where((at, i) => double.IsFinite(at.Dose) && i % step == 0);
            chart.AddLine(line.Select(Point), Palette.At(0).Color);
        }

        IEnumerable<DataPoint> marks = design
            .Where(dose => shown.Length > 0 && (double.IsFinite(dose) || shown[^1].Dose == dose))
            .Select(dose => Point(shown.MinBy(at => Math.Abs(scale.Position(at.Dose) - scale.Position(dose)))));
        chart.AddMarkers(marks, Palette.At(0) with { Color = Palette.Ink });
        chart.AddKey("sensitivity", separate ? "┃" : "━━", Palette.At(0).Color);
        chart.AddKey("the design's average", "╍╍", Palette.At(1).Color);
        chart.AddKey("dose of the design", "●", Palette.Ink);
        return chart;
    }
}
