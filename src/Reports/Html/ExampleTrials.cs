using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>The first few trials of a scenario, replayed, to show what one trial looks like.</summary>
internal static class ExampleTrials
{
    private const int Shown = 4;
    private const int MostStages = 6;

    public static Markup Render(Scenario scenario, ScenarioResult result, CancellationToken cancellation)
    {
        FitSettings untested = WithoutCalibration(scenario);
        var simulator = new Simulator(scenario with { Fit = untested }, cancellation);
        string? choice = untested == scenario.Fit ? null : " Here their curves are chosen without their test.";
        string own = scenario.Arms.Count > 0 ? StrategyNames.Trial : StrategyNames.Adaptive;
        int shown = Math.Max(simulator.Strategies.ToList().IndexOf(own), 0);
        TrialReplay[] trials =
        [
            .. Enumerable.Range(0, (int)Math.Min(Shown, result.Trials))
                .Select(trial => simulator.Replay(trial, tested: false)[shown]),
        ];
        return Markup.Each(trials.Take(1), first =>
            $"""
            <h2>Example trials</h2>
            <p>The first trials of scenario {result.Index} under the strategy “{first.Strategy}”, not chosen for their
            looks. <code>dosegrain replay study.json --scenario {result.Index} --trial 0</code> shows one in
            full.{choice}</p>
            <div class="panels">{trials.SelectMany((trial, i) => Figures(scenario, trial, $"Trial {Count(i)}"))}</div>
            {Steps(trials)}
            """);
    }

    /// <summary>A choice of curve that waits for a calibrated test would have the report run its null trials.</summary>
    public static FitSettings WithoutCalibration(Scenario scenario)
    {
        FitSettings fit = scenario.Fit;
        SelectionRule rule = fit.Select == SelectionRule.MaxT ? SelectionRule.Aic : fit.Select;
        return scenario.Test?.Method == TestMethod.Calibrated && scenario.AllocationFollowsData
            ? fit with { Select = rule, Among = SelectionPool.All }
            : fit;
    }

    public static IEnumerable<Figure> Figures(Scenario scenario, TrialReplay trial, string title)
    {
        TrialData data = trial.Data;
        var chart = new CurveChart(DesignFigures.Scale(scenario, data.Groups.Select(group => group.Dose)))
        {
            Data = data,
            Bars = DoseBars.Of("Patients", data, group => group.Enrolled),
            Width = Chart.HalfWidth,
        };
        NamedModel[] fitted = trial.Fit.Leading() is { } model ? [new("fitted", model)] : [];
        NamedModel[] truth = TruthText.CurveOf(scenario) is { } curve ? [new("true", curve)] : [];
        return DesignFigures.Curves(scenario, chart, [.. fitted, .. truth], title, "");
    }

    private static Markup Steps(TrialReplay[] trials) => HtmlTable.Of(trials.Index())
        .Number("Trial", trial => Count(trial.Index))
        .Html("Doses (patients) by stage", trial => Stages(trial.Item))
        .Text("Estimates", trial => Estimates(trial.Item.Fit))
        .Number("Efficiency", trial => Percent(trial.Item.Efficiency))
        .Render();

    private static Markup Stages(TrialReplay trial) =>
        $"""
        <ol>{Markup.Each(trial.Stages.Take(MostStages), stage => $"<li>{DesignText.Brief(stage.Design)}</li>")}</ol>
        <small>{Capitalise(string.Join("; ", Events(trial)))}</small>
        """;

    private static IEnumerable<string> Events(TrialReplay trial) => Phrases
        .Given(trial switch
        {
            { EarlyDecision: { EndsTrial: true } early } => $"early {DecisionText.Word(early.Outcome)}",
            { Stop: not null } => "stopped for futility",
            { Fit.Decision: { } decision } => DecisionText.Word(decision.Outcome),
            _ => null,
        })
        .Concat(trial.Outcomes.Select(Wording.Words));

    /// <summary>The targets, or else the parameters of the curve that is selected.</summary>
    public static string Estimates(FitResult fit)
    {
        static string Listed(IReadOnlyDictionary<string, Estimate> all, Func<string, string> name) =>
            string.Join(", ", all.Take(5).Select(each => $"{name(each.Key)}\u00a0{Number(each.Value.Value, 3)}"));
        return fit.Targets.Count > 0 ? Listed(fit.Targets, Target)
            : fit.Candidates?.FirstOrDefault(each => each.Selected) is { } selected
                ? $"{selected.Name}: {Listed(selected.Estimates, name => name)}"
            : Listed(fit.Estimates, name => name);
    }
}
