using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DoseGrain.Reports.Charts;

/// <summary>A varied setting: its values as labels, and as numbers where all are.</summary>
internal sealed record Setting(string Path, IReadOnlyList<string> Labels, IReadOnlyList<double>? Numbers)
{
    public int Count => Labels.Count;

    /// <summary>The indices of the values in the order of an axis, thinned evenly to at most so many.</summary>
    public int[] Ordered(int most)
    {
        int[] all = [.. Enumerable.Range(0, Count).OrderBy(i => Numbers?[i] ?? i)];
        return Count <= most ? all : [.. Enumerable.Range(0, most).Select(i => all[(int)((long)i * (Count - 1) / (most - 1))])];
    }
}

/// <summary>Efficiency by strategy against one varied setting, with its Monte Carlo error.</summary>
internal static class SweepChart
{
    public const int MostCategories = 40;
    public const int MostPoints = 300;
    private const int MostErrorBars = 25;

    /// <param name="efficiency">That of a strategy at a value of the setting, both by index.</param>
    public static Chart Draw(
        Setting setting,
        IReadOnlyList<string> strategies,
        Func<int, int, Measured> efficiency,
        string title,
        double width = Chart.FullWidth)
    {
        int[] shown = setting.Ordered(setting.Numbers is null ? MostCategories : MostPoints);
        Measured[][] lines = [.. strategies.Select((_, s) => shown.Select(i => efficiency(s, i)).ToArray())];
        double[] ends = [1, .. lines.SelectMany(line => line).SelectMany(value => new[] { value.Low, value.High })];
        Chart chart = setting.Numbers is { } numbers
            ? Lines(setting.Path, [.. shown.Select(i => numbers[i])], lines, ChartAxis.Percent(AxisPosition.Left, title, ends), width)
            : Rows([.. shown.Select(i => setting.Labels[i])], lines, ChartAxis.Percent(AxisPosition.Bottom, title, ends), width);
        for (int s = 0; s < strategies.Count; s++)
        {
            chart.AddKey(strategies[s], Palette.At(s).Glyph, Palette.At(s).Color);
        }

        return chart;
    }

    private static Chart Lines(string path, double[] values, Measured[][] lines, ChartAxis efficiency, double width)
    {
        var chart = new Chart(width < Chart.FullWidth ? 250 : 300, width);
        ChartAxis axis = ChartAxis.Spanning(AxisPosition.Bottom, path, values);
        axis.MajorGridlineStyle = LineStyle.None;
        chart.AddAxes(axis, efficiency);

        // The first strategy is drawn last, on top.
        for (int s = lines.Length - 1; s >= 0; s--)
        {
            AddLine(chart, [.. values.Zip(lines[s])], Palette.At(s));
        }

        return chart;
    }

    private static void AddLine(Chart chart, (double X, Measured Y)[] points, Pen pen)
    {
        if (points.Length <= MostErrorBars)
        {
            chart.AddStrokes(points.Select(p => (new DataPoint(p.X, p.Y.Low), new DataPoint(p.X, p.Y.High))), pen.Color, 1.5);
        }
        else
        {
            var band = new AreaSeries { Fill = pen.Tint, StrokeThickness = 0 };
            band.Points.AddRange(points.Select(p => new DataPoint(p.X, p.Y.Low)));
            band.Points2.AddRange(points.Select(p => new DataPoint(p.X, p.Y.High)));
            chart.Plot.Series.Add(band);
        }

        DataPoint[] means = [.. points.Select(p => new DataPoint(p.X, p.Y.Value))];
        int step = points.Length <= MostErrorBars ? 1 : points.Length / 10;
        chart.AddLine(means, pen.Color, 1.8);
        chart.AddMarkers(means.Where((_, i) => i % step == 0), pen, 3.5);
    }

    /// <summary>Values without an order, such as whole models, have long names and no line between them.</summary>
    private static Chart Rows(string[] labels, Measured[][] lines, ChartAxis efficiency, double width)
    {
        var chart = new Chart(62 + (labels.Length * Math.Max(24, 9 * lines.Length)), width);
        chart.AddAxes(efficiency, ChartAxis.Rows(labels, width < Chart.FullWidth ? 20 : 52));
        for (int row = 1; row < labels.Length; row++)
        {
            chart.AddLine([new(efficiency.Minimum, row - 0.5), new(efficiency.Maximum, row - 0.5)], Palette.Grid, 1);
        }

        for (int s = 0; s < lines.Length; s++)
        {
            double offset = 0.7 * (((s + 0.5) / lines.Length) - 0.5);
            (Measured X, double Y)[] points = [.. lines[s].Select((value, row) => (value, row + offset))];
            var bars = points.Select(p => (new DataPoint(p.X.Low, p.Y), new DataPoint(p.X.High, p.Y)));
            chart.AddStrokes(bars, Palette.At(s).Color, 1.5);
            chart.AddMarkers(points.Select(p => new DataPoint(p.X.Value, p.Y)), Palette.At(s), 3.5);
        }

        return chart;
    }
}
