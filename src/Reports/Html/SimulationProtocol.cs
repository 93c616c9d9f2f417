using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>
/// What was simulated, under the headings of Morris, White and Crowther (2019): aims, data generation, estimands
/// and methods. Performance, the fifth, follows in the report.
/// </summary>
internal static class SimulationProtocol
{
    private const int MostValues = 8;
    private const string NoneDropped = "No trial is dropped or drawn again.";

    public static Markup Render(Sweep sweep, ScenarioResult example)
    {
        Scenario scenario = sweep.ScenarioOf(example);
        Markup which = $"<p>In scenario {example.Index}, with {sweep.Settings(example.Index)}:</p>";
        return $"""
            <h2>Aims</h2>
            <p>{Aims(sweep, scenario)}</p>
            <h2>Data generation</h2>
            {Varied(sweep)}
            {Markup.If(sweep.Axes.Count > 0, which)}
            {Generation(scenario, example)}
            {(ScenarioMetrics.IsOnlyAboutPower(scenario) ? Markup.Empty : Estimands(scenario, example))}
            <h2>Methods</h2>
            {Methods(sweep, scenario)}
            """;
    }

    public static Markup Varied(Sweep sweep) => Markup.If(
        sweep.Axes.Count > 0,
        HtmlTable.Of(sweep.Axes)
            .Text("Setting", axis => axis.Path)
            .Text("Values", axis => axis.Count <= MostValues
                ? string.Join("; ", axis.Labels.Select(label => Shorten(label)))
                : $"{Count(axis.Count)} values, from {Shorten(axis.Labels[0])} to {Shorten(axis.Labels[^1])}")
            .Render($"Every combination is one scenario: {Count(sweep.Document.Study.ScenarioCount)} in all"));

    public static string Aims(Sweep sweep, Scenario scenario)
    {
        string strategies = List(sweep.Contenders.Take(MostValues).Select(each => Phrases.Quoted(each.Name)));
        return scenario.Decision is not null
            ? $"To measure how often trials of the planned size end in go, consider and stop under {strategies}"
                + $"{(scenario.Test is null ? "" : ", and how often their test shows a dose response")}."
            : ScenarioMetrics.IsOnlyAboutPower(scenario)
            ? $"To measure how often the test shows a dose response under {strategies}, in trials of the planned size."
            : $"To measure how well trials of the planned size serve for {scenario.Criterion.Aim} under {strategies}"
                + $"{(scenario.Test is null ? "" : ", and how often their test shows a dose response")}.";
    }

    private static Markup Generation(Scenario scenario, ScenarioResult example)
    {
        Simulation simulation = scenario.Simulation!;
        string[] precisions =
        [
            .. simulation.Precision is { } precision ? [$"{Number(precision)} in the mean efficiency"] : (string[])[],
            .. simulation.PrecisionOf.Select(each => $"{Number(each.Value)} in {each.Key}"),
        ];
        string stop = precisions.Length > 0 ? $", stopping at a Monte Carlo standard error of {List(precisions)}" : "";
        return Prose.Facts(
            ("True curve", TruthText.Describe(scenario)),
            ("Outcomes", ResponseText.Describe(simulation.Response ?? scenario.Response)),
            ("Visits", VisitText.Describe(scenario.Visits)),
            ("Departures", List(TruthText.Departures(scenario).Select(departure => departure.Words))),
            scenario.Arms.Count > 0
                ? ("Arms", Assumptions.Describe(scenario.TrialArms))
                : ("Doses on offer", Assumptions.Describe(scenario.Doses)),
            ("Patients", Count(new StrategyRun(example.Index, example.Strategies.First().Value).PlannedPatients)),
            ("Dropout", CalendarText.Dropout(scenario)),
            ("Calendar", CalendarText.Describe(scenario.Accrual) ?? "none: every outcome is known at once"),
            ("Trials", $"{Count(example.Trials)} for each strategy{stop}"));
    }

    private static Markup Estimands(Scenario scenario, ScenarioResult example)
    {
        string[] all = [.. example.Simulation!.Strategies.Values.SelectMany(s => s.Estimates.Keys).Distinct()];
        Markup facts = Prose.Facts(
            ("Targets", List(all.Intersect(scenario.TargetNames).Select(Target))),
            ("Parameters", List(all.Except(scenario.TargetNames))));
        return $"<h2>Estimands</h2>\n{facts}";
    }

    private static Markup Methods(Sweep sweep, Scenario scenario) =>
        $"""
        {Prose.Facts([
            ("Planning curve", Assumptions.Describe(scenario.Model)),
            ("Designs optimal for", scenario.StatesCriterion ? Assumptions.Purpose(scenario) : null),
            .. Assumptions.OfAnalysis(scenario)])}
        {HtmlTable.Of(sweep.Contenders.Take(20))
            .Text("Strategy", contender => contender.Name)
            .Text("Allocation", contender => Strategy(contender.Name, scenario))
            .Render()}
        {Prose.Paragraph(ScenarioMetrics.IsOnlyAboutPower(scenario) ? null : Fitting(scenario), NoneDropped)}
        """;

    private static string Fitting(Scenario scenario) =>
        $"Each trial is fitted by maximum likelihood within bounds. Each estimate has a "
        + $"{FitSentences.IntervalName(scenario)}, which takes the allocation as given. A fit at a bound is used. "
        + "Where an interim fit is of no use, the next stage falls back on the planning values.";

    public static string Strategy(string name, Scenario scenario) => name switch
    {
        _ when scenario.Compare.FirstOrDefault(design => design.Name == name) is { } design => design.Ratios is { } own
            ? $"one stage, in the ratio {string.Join(':', own)}"
            : $"one stage, at {Assumptions.Doses(design.Doses)}",
        StrategyNames.Adaptive or StrategyNames.Trial when scenario.Adapts => $"{Assumptions.Stages(scenario)}; "
            + (Assumptions.Describe(scenario.Allocation) ?? "each interim refits the curve to all data so far"),
        StrategyNames.Adaptive or StrategyNames.Trial => Assumptions.Stages(scenario) ?? "the arms in their ratios",
        StrategyNames.NoLook => "the same stages at their planned shares, with no interim",
        StrategyNames.Planned => "one stage, optimal for the planning curve",
        StrategyNames.Oracle => "one stage, optimal for the true curve, which no real trial knows",
        _ => "one stage, at fixed doses",
    };
}
