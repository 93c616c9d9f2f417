using OxyPlot;
using OxyPlot.Axes;

namespace DoseGrain.Reports.Charts;

/// <summary>A linear axis in the style of the reports, with ticks of its own where they are given.</summary>
internal sealed class ChartAxis : LinearAxis
{
    private IReadOnlyList<(double Position, string Label)>? ticks;

    private ChartAxis(AxisPosition position, string title, double minimum, double maximum)
    {
        Position = position;
        Title = title.Length > 0 ? Chart.Label(title) : null;
        Minimum = minimum;
        Maximum = maximum;
        AxisTitleDistance = 8;
        IntervalLength = position == AxisPosition.Bottom ? 60 : 28;
        AxislineStyle = position == AxisPosition.Bottom ? LineStyle.Solid : LineStyle.None;
        AxislineColor = Palette.Rule;
        TicklineColor = Palette.Rule;
        MajorTickSize = position == AxisPosition.Bottom ? 4 : 0;
        MinorTickSize = 0;
        MajorGridlineColor = Palette.Grid;
    }

    /// <summary>An axis that holds the finite values, with some room at both ends.</summary>
    public static ChartAxis Spanning(AxisPosition position, string title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        double low = finite.Min();
        double high = finite.Max();
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double room = high - low > 1e-7 * size ? 0.05 * (high - low) : 0.05 * (size > 0 ? size : 1);
        return new ChartAxis(position, title, low - room, high + room)
        {
            MajorGridlineStyle = LineStyle.Solid,
            LabelFormatter = value => Typeset.Number(Math.Abs(value) < 1e-9 * room ? 0 : value, 9),
        };
    }

    /// <summary>An axis of shares, labelled in percent.</summary>
    public static ChartAxis Percent(AxisPosition position, string title, IEnumerable<double> shares)
    {
        ChartAxis axis = Spanning(position, title, shares);
        axis.LabelFormatter = value => $"{Typeset.Number(Math.Round(100 * value, 8), 9)}%";
        return axis;
    }

    /// <summary>A horizontal axis for values that are drawn at their logarithms to base 10.</summary>
    public static ChartAxis Logarithmic(string title, IEnumerable<double> logarithms)
    {
        ChartAxis axis = Spanning(AxisPosition.Bottom, $"{title} (logarithmic scale)", logarithms);
        axis.MajorStep = Math.Ceiling((axis.Maximum - axis.Minimum) / 6);
        axis.LabelFormatter = logarithm => Typeset.Number(Math.Pow(10, logarithm));
        return axis;
    }

    /// <summary>An axis with the labels at 0, 1, 2 and so on, of which at most <paramref name="most"/> show.</summary>
    public static ChartAxis Categories(AxisPosition position, string title, IReadOnlyList<string> labels, int most)
    {
        int step = (labels.Count + most - 1) / most;
        var axis = new ChartAxis(position, title, -0.5, labels.Count - 0.5);
        return axis.WithTicks([.. labels.Select((label, i) => ((double)i, label)).Where((_, i) => i % step == 0)]);
    }

    /// <summary>A named row for each label, from the top down.</summary>
    public static ChartAxis Rows(IReadOnlyList<string> labels, string title = "", int length = 28)
    {
        string[] shortened = [.. labels.Select(label => Chart.Label(label, length))];
        ChartAxis axis = Categories(AxisPosition.Left, title, shortened, most: 1000);
        axis.StartPosition = 1;
        axis.EndPosition = 0;
        return axis;
    }

    public ChartAxis WithTicks(IReadOnlyList<(double Position, string Label)> given)
    {
        ticks = given;
        LabelFormatter = value => given.MinBy(tick => Math.Abs(tick.Position - value)).Label;
        return this;
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues)
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out _);
        minorTickValues = [];
        if (ticks is not null)
        {
            majorLabelValues = majorTickValues = [.. ticks.Select(tick => tick.Position)];
        }
    }
}
