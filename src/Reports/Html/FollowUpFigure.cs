using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Reports.Html;

/// <summary>What is left of the gain from adapting as outcomes take longer, in a sweep of the follow-up.</summary>
internal static class FollowUpFigure
{
    private const string Path = "accrual.followUp";
    private const string Title = "Gain from adapting";

    public static Markup Render(Sweep sweep)
    {
        int axis = sweep.Axes.Select(each => each.Path).ToList().IndexOf(Path);
        return axis < 0 || sweep.Axes[axis].Count < 2
            ? Markup.Empty
            : Markup.Each(sweep.Document.Verdict?.ByMetric ?? [], ranked => Draw(sweep, axis, ranked));
    }

    /// <summary>There is a line for each value of the other setting that has most.</summary>
    private static Markup Draw(Sweep sweep, int axis, MetricRankings ranked)
    {
        Dictionary<int, Measured> gains =
            ranked.Rankings.ToDictionary(each => each.Scenario.Index, LookComparison.Gain);
        int[] others = [.. SweepFigures.Varying(sweep).Where(other => other != axis)];
        (string Name, int Scenario)[] lines = others is [var by, ..]
            ? [.. LinesBy(sweep, by)]
            : [("the trial as written", sweep.Centre)];
        Measured Gain(int line, int value) =>
            gains.GetValueOrDefault(sweep.Move(lines[line].Scenario, axis, value), Measured.None);
        Chart chart = new SweepChart(sweep.Axes[axis], Title, Least: 0, Chart.FullWidth) { Neutral = 0 }
            .Draw([.. lines.Select(line => line.Name)], Gain);
        string held = others.Length > 1 ? $" With {sweep.Settings(sweep.Centre, axis, others[0])}." : "";
        return chart.Render(
            $"{Title} against the follow-up.",
            $"{Typeset.Capitalise(ranked.Metric.Quantity)}: by how much the trial as written is better than the same "
                + $"trial without a look (“{StrategyNames.NoLook}”) or, where that was not simulated, than the best "
                + "other design. Below 0, adapting does harm. Error bars reach two Monte Carlo standard errors."
                + held);
    }

    private static IEnumerable<(string Name, int Scenario)> LinesBy(Sweep sweep, int by) => sweep.Axes[by]
        .Ordered(Palette.Size)
        .Select(i => ($"{sweep.Axes[by].Name} = {sweep.Axes[by].Labels[i]}", sweep.Move(sweep.Centre, by, i)));
}
