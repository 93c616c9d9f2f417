using DoseGrain.Statistics;
using OxyPlot;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>Each arm's mean over the visits, with a bar of one standard error on either side.</summary>
internal static class VisitChart
{
    /// <summary>The share of the shortest gap between two visits over which the arms are set apart.</summary>
    private const double Spread = 0.25;

    public static Chart Draw(VisitResult visits, Func<VisitMean, string> name)
    {
        IGrouping<string, VisitMean>[] arms = [.. visits.Means.GroupBy(mean => mean.Arm).Take(Palette.Size)];
        VisitMean[] shown = [.. arms.SelectMany(arm => arm)];
        var chart = new Chart(320) { IsBlank = !shown.Any(mean => double.IsFinite(mean.Mean.Value)) };
        double gap = visits.Times.Zip(visits.Times.Skip(1), (from, to) => to - from).DefaultIfEmpty(1).Min();
        double width = Spread * gap;
        ChartAxis time = ChartAxis
            .Spanning(AxisPosition.Bottom, "Time", [visits.Times[0] - width, visits.Times[^1] + width])
            .WithTicks([.. visits.Times.Select(each => (each, Typeset.Number(each, 6)))]);
        chart.AddAxes(time, ChartAxis.Spanning(AxisPosition.Left, "Mean response", shown.SelectMany(Ends)));
        foreach ((int index, IGrouping<string, VisitMean> arm) in arms.Index())
        {
            Pen pen = Palette.At(index);
            double shift = width * (index - ((arms.Length - 1) / 2.0)) / arms.Length;
            DataPoint At(VisitMean mean, double value) => new(mean.Time + shift, value);
            DataPoint[] points = [.. arm.Select(mean => At(mean, mean.Mean.Value))];
            chart.AddStrokes(arm.Select(mean => (At(mean, Ends(mean)[0]), At(mean, Ends(mean)[1]))), pen.Color, 1);
            chart.AddLine(points, pen.Color);
            chart.AddMarkers(points, pen);
            chart.AddKey(name(arm.First()), pen.Glyph, pen.Color);
        }

        return chart;
    }

    private static double[] Ends(VisitMean mean) => [mean.Mean.Value - mean.Mean.Se, mean.Mean.Value + mean.Mean.Se];
}
