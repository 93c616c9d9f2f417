using DoseGrain.Reports.Charts;
using DoseGrain.Studies;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DoseGrain.Reports.Stress;

/// <summary>A row for each condition, with its type I error on the left and its least power on the right.</summary>
internal static class StressChart
{
    private const int LongestCondition = 44;

    private static readonly Pen Holds = Palette.At(0);
    private static readonly Pen Fails = Palette.At(1);

    public static Chart Draw(StressResult result)
    {
        ConditionRow[] rows = ConditionRow.Of(result);
        Chart chart = WithRows(rows);
        double plannedPower = result.Departures[Departure.None].WorstPower?.Value ?? double.NaN;
        AddPanel(chart, "Type I error", (0, 0.46), [.. rows.Select(row => row.Size)], result.Alpha, result.SizeLimit);
        AddPanel(chart, "Least power", (0.54, 1), [.. rows.Select(row => row.Power)], plannedPower, 1);
        chart.AddKey("holds", Holds.Glyph, Holds.Color);
        chart.AddKey("fails or collapses", Fails.Glyph, Fails.Color);
        chart.AddKey("the level, and the power as planned", "│", Palette.Ink);
        return chart;
    }

    /// <summary>The same for a decision: the chance of a false go, and the least chance of a go.</summary>
    public static Chart DrawDecisions(StressResult result)
    {
        ConditionRow[] rows = ConditionRow.OfDecisions(result);
        Chart chart = WithRows(rows);
        DepartureResult planned = result.Departures[Departure.None];
        (double falseGo, double go) = (planned.WorstFalseGo?.Value ?? double.NaN, planned.WorstGo?.Value ?? double.NaN);
        AddPanel(chart, "False go", (0, 0.46), [.. rows.Select(row => row.Size)], falseGo, 0);
        AddPanel(chart, "Least chance of a go", (0.54, 1), [.. rows.Select(row => row.Power)], go, 1);
        chart.AddKey("holds", Holds.Glyph, Holds.Color);
        chart.AddKey("rises or collapses", Fails.Glyph, Fails.Color);
        chart.AddKey("as planned", "│", Palette.Ink);
        return chart;
    }

    private static Chart WithRows(ConditionRow[] rows)
    {
        var chart = new Chart(70 + (22 * rows.Length)) { IsBlank = rows.Length == 0 };
        ChartAxis names = ChartAxis.Rows([.. rows.Select(row => row.Condition)], length: LongestCondition);
        names.MajorGridlineStyle = LineStyle.Solid;
        chart.AddAxes(names);
        return chart;
    }

    /// <param name="place">Where the panel starts and ends, as shares of the chart's width.</param>
    /// <param name="line">The value at which to draw a line.</param>
    /// <param name="reach">A value that the axis must include.</param>
    private static void AddPanel(
        Chart chart, string title, (double Start, double End) place, StressRate?[] rates, double line, double reach)
    {
        (int Row, bool Fails, Measured Rate)[] points =
        [
            .. from each in rates.Index()
               where each.Item is not null
               select (each.Index, each.Item.Fails, new Measured(each.Item.Value, each.Item.Mcse)),
        ];
        ChartAxis axis =
            ChartAxis.Percent(AxisPosition.Bottom, title, [0, reach, .. points.Select(one => one.Rate.High)]);
        (axis.Key, axis.StartPosition, axis.EndPosition, axis.IntervalLength) = (title, place.Start, place.End, 40);
        chart.AddAxes(axis);
        int earlier = chart.Plot.Series.Count;
        chart.AddLine([new(line, -0.5), new(line, rates.Length - 0.5)], Palette.Ink, 1);
        foreach (var some in points.GroupBy(one => one.Fails ? Fails : Holds))
        {
            chart.AddStrokes(
                some.Select(one => (new DataPoint(one.Rate.Low, one.Row), new DataPoint(one.Rate.High, one.Row))),
                some.Key.Color,
                2);
            chart.AddMarkers(some.Select(one => new DataPoint(one.Rate.Value, one.Row)), some.Key);
        }

        foreach (XYAxisSeries series in chart.Plot.Series.Skip(earlier).Cast<XYAxisSeries>())
        {
            series.XAxisKey = title;
        }
    }
}
