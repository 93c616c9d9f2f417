using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;

namespace DoseGrain.Reports.Html;

/// <summary>The charts of a sweep. Their number and size are bounded, however many scenarios there are.</summary>
internal static class SweepFigures
{
    private const int MostSettings = 6;
    private const int MostMaps = 6;
    private const int MostPanels = 4;

    /// <summary>What the strategies achieved at the trial's real size, and then their efficiency.</summary>
    public static Markup Performance(Sweep sweep, Func<Sweep, Markup> draw) => Markup.Each(
        (sweep.Document.Verdict?.ByMetric ?? [])
            .Where(ranked => ranked.Metric is TestPower
                || ranked.Rankings.Any(ranking => (ranking.Challenger ?? ranking.Oracle) is not null))
            .DistinctBy(ranked => ranked.Metric is TestPower ? TestPower.Key : ranked.Metric.Aim)
            .Select(sweep.AtRealSize)
            .Concat(sweep.HasEfficiencies ? [sweep] : []),
        draw);

    /// <summary>Efficiency against each varied setting, and over the two with most values.</summary>
    public static Markup Efficiencies(Sweep sweep)
    {
        int[] axes = Varying(sweep);
        if (sweep.Contenders.Count == 0 || axes.Length == 0)
        {
            return Markup.Empty;
        }

        Markup lines = axes.Length == 2 && sweep.Axes[axes[1]].Count <= MostPanels
            ? Panels(sweep, axes[0], axes[1])
            : Markup.Each(axes.Take(MostSettings), axis => Slice(sweep, axis).Render());
        return $"{lines}{(axes.Length > 1 ? Maps(sweep, axes[0], axes[1]) : Markup.Empty)}";
    }

    /// <summary>The sweep's measure against one setting, with the others held at their centre.</summary>
    public static Figure Slice(Sweep sweep, int axis) => new(
        Lines(sweep, sweep.Axes[axis], value => sweep.Move(sweep.Centre, axis, value), Chart.FullWidth),
        $"{sweep.Measure} against {sweep.Axes[axis].Name}.",
        $"{Errors(sweep)} {Held(sweep, axis)} {Thinned(sweep.Axes[axis], SweepChart.Capacity(sweep.Axes[axis]))}");

    /// <summary>Efficiency against the scenario's number, for a part of a sweep.</summary>
    public static Markup ByScenario(Sweep sweep)
    {
        double[] indices = [.. sweep.Scenarios.Select(scenario => (double)scenario.Index)];
        if (sweep.Contenders.Count == 0)
        {
            return Markup.Empty;
        }

        var axis = new SweepAxis("Scenario", Typeset.Distinct(indices), indices);
        return Lines(sweep, axis, i => sweep.Scenarios[i].Index, Chart.FullWidth)
            .Render($"{sweep.Measure} by scenario.", Errors(sweep));
    }

    /// <summary>How the optimal design moves with the setting that has most values.</summary>
    public static Markup Designs(Sweep sweep)
    {
        foreach (int axis in Varying(sweep))
        {
            ScenarioResult[] results =
            [
                .. sweep.Axes[axis].Ordered(8)
                    .Select(value => sweep.At(sweep.Move(sweep.Centre, axis, value)))
                    .OfType<ScenarioResult>(),
            ];
            if (results.DistinctBy(result => DesignText.Brief(result.Plan.Design)).Count() > 1)
            {
                return Designs(sweep, axis, results);
            }
        }

        return Markup.Empty;
    }

    private static Markup Designs(Sweep sweep, int axis, ScenarioResult[] results)
    {
        var regions = results.Select(result => sweep.ScenarioOf(result).Doses).ToArray();
        var scale = new DoseScale(
            regions.Min(region => region.Min),
            regions.Max(region => region.Max),
            results.SelectMany(result => result.Plan.Design.Doses));
        DoseBars[] rows =
        [
            .. results.Select(result => DoseBars.Of(result.Plan.Design with { Patients = null }) with
            {
                Name = sweep.Label(result.Index, axis),
            }),
        ];
        return AllocationChart.Draw(scale, rows, sweep.Axes[axis].Name).Render(
            $"The optimal design as {sweep.Axes[axis].Name} varies.",
            $"Bars show the share of each dose. {Held(sweep, axis)}");
    }

    /// <summary>The settings with several values, the one with most first.</summary>
    public static int[] Varying(Sweep sweep) =>
    [
        .. Enumerable.Range(0, sweep.Axes.Count)
            .Where(axis => sweep.Axes[axis].Count > 1)
            .OrderByDescending(axis => sweep.Axes[axis].Count),
    ];

    private static Markup Panels(Sweep sweep, int axis, int by)
    {
        Markup panels = Markup.Each(sweep.Axes[by].Ordered(MostPanels), held =>
        {
            int start = sweep.Move(sweep.Centre, by, held);
            double width = sweep.Axes[axis].Numbers is null ? Chart.FullWidth : Chart.HalfWidth;
            return Lines(sweep, sweep.Axes[axis], value => sweep.Move(start, axis, value), width)
                .Render(sweep.Settings(start, axis));
        });
        string thinned = Thinned(sweep.Axes[axis], SweepChart.Capacity(sweep.Axes[axis]));
        return Group($"{sweep.Measure} against {sweep.Axes[axis].Name}.", $"{Errors(sweep)} {thinned}", panels);
    }

    private static Chart Lines(Sweep sweep, SweepAxis axis, Func<int, int> scenarioAt, double width)
    {
        Contender[] shown = [.. sweep.Contenders.Take(Palette.Size)];

        // Panels that stand side by side share their scale.
        double least = width < Chart.FullWidth ? Least(sweep, shown) : 1;
        return new SweepChart(axis, sweep.Measure, least, width).Draw(
            [.. shown.Select(contender => contender.Name)],
            (contender, value) => sweep.Efficiency(shown[contender], scenarioAt(value)));
    }

    private static Markup Maps(Sweep sweep, int across, int up)
    {
        // The oracle is optimal everywhere, so its map would be one colour.
        Contender[] shown =
            [.. sweep.Contenders.Where(c => c.Name != StrategyNames.Oracle || sweep.Contenders.Count == 1)];
        Markup omitted = Prose.Omitted(shown.Length, MostMaps, "designs");
        shown = [.. shown.Take(MostMaps)];
        bool wide = shown.Length == 1 || sweep.Axes[across].Numbers is null || sweep.Axes[up].Numbers is null;
        double least = Math.Min(0.95, Math.Floor(20 * Least(sweep, shown)) / 20);
        double width = wide ? Chart.FullWidth : Chart.HalfWidth;
        var map = new HeatMap(sweep.Axes[across], sweep.Axes[up], sweep.Measure, least, width);
        Markup panels = Markup.Each(shown, contender => map
            .Draw((x, y) => sweep.Efficiency(contender, sweep.Move(sweep.Move(sweep.Centre, across, x), up, y)).Value)
            .Render(contender.Name));
        return Group(
            $"{sweep.Measure} in percent over {sweep.Axes[across].Name} and {sweep.Axes[up].Name}.",
            $"{sweep.Reading}{Held(sweep, across, up)} {Thinned(sweep.Axes[across], HeatMap.MostCells)} "
                + Thinned(sweep.Axes[up], HeatMap.MostCells),
            $"{panels}{omitted}");
    }

    private static double Least(Sweep sweep, Contender[] contenders) => sweep.Scenarios
        .SelectMany(scenario => contenders.Select(contender => contender.Efficiency(scenario).Value))
        .Where(double.IsFinite)
        .DefaultIfEmpty(0)
        .Min();

    private static Markup Group(string title, string caption, Markup panels) => Markup.If(
        !panels.IsEmpty,
        $"""
        <figure class="group"><figcaption><b>{title}</b> {caption}</figcaption>
        <div class="panels">{panels}</div></figure>
        """);

    private static string Errors(Sweep sweep) =>
        sweep.Reading
        + (sweep.Simulated ? "Error bars reach two Monte Carlo standard errors; they may be too short to see. " : "")
        + (sweep.Contenders.Count > Palette.Size ? $"Only the first {Palette.Size} designs are drawn." : "");

    private static string Held(Sweep sweep, params int[] shown) =>
        sweep.Axes.Count > shown.Length ? $"With {sweep.Settings(sweep.Centre, shown)}." : "";

    private static string Thinned(SweepAxis axis, int most) =>
        axis.Count > most ? $"Of the {Typeset.Count(axis.Count)} values of {axis.Name}, {most} are drawn." : "";
}
