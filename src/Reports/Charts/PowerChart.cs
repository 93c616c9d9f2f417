using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>Each design's mean and least power against its patients.</summary>
internal static class PowerChart
{
    public static Chart Draw(
        IReadOnlyList<NamedTest> designs, double? wanted, double height = 290, double width = Chart.FullWidth)
    {
        double most = designs.SelectMany(design => design.Test.PowerCurve).Select(at => at.Patients).Append(0).Max();
        var chart = new Chart(height, width) { IsBlank = most == 0 };
        ChartAxis patients = ChartAxis.Spanning(AxisPosition.Bottom, "Patients", [0, most]);
        patients.Minimum = 0;
        chart.AddAxes(patients, ChartAxis.Percent(AxisPosition.Left, "Power", [0, 1]));
        foreach ((int index, NamedTest design) in designs.Take(Palette.Size).Index())
        {
            AddDesign(chart, design, Palette.At(index));
        }

        if (wanted is { } power)
        {
            chart.AddLine([new(0, power), new(patients.Maximum, power)], Palette.Rule, 1);
            chart.AddKey("wanted power", "──", Palette.Rule);
        }

        return chart;
    }

    private static void AddDesign(Chart chart, NamedTest design, Pen pen)
    {
        IReadOnlyList<PowerAtSize> curve = design.Test.PowerCurve;
        DataPoint[] means = [.. curve.Select(at => new DataPoint(at.Patients, at.MeanPower))];
        chart.AddLine(means, pen.Color);
        chart.AddMarkers(means, pen, 2.5);
        chart.AddKey(design.Title, pen.Glyph, pen.Color);
        if (design.Test.HasSeveralCurves())
        {
            IEnumerable<DataPoint> least = curve.Select(at => new DataPoint(at.Patients, at.MinPower));
            chart.AddLine(least, pen.Color, 1.3).LineStyle = LineStyle.Dash;
        }
    }
}
