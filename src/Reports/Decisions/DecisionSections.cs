using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Html;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>The parts of a report that are about a prior, a posterior or decisions. Other studies get none.</summary>
internal static class DecisionSections
{
    public static IEnumerable<Figure> Prior(Scenario scenario, Plan plan) =>
        (plan.Prior?.Curves ?? []).Select(curves => new Figure(
            DecisionCharts.Prior(curves, plan.Design.Doses, EffectTitle(scenario), scenario.Decision),
            $"What the prior assumes{(curves.Regimen is null ? "" : $" for {curves.Regimen}")}.",
            $"At each dose, the shades hold 50% and 90% of its curves. {DecisionText.Reading(scenario)}"));

    public static Markup Posterior(Subject<PosteriorFindings> at) => at.Result.Posterior is not { } posterior
        ? Markup.Empty
        : $"""
            <h2>The posterior</h2>
            {DecisionCharts
                .Posterior([.. at.Result.Doses], EffectTitle(at.Scenario), at.Scenario.Decision)
                .Render(
                    "Each dose's effect.",
                    $"Posterior means with {Level(posterior.Level)} credible intervals, over all the candidates.")}
            {GridMarkup.Render(PosteriorTables.All.Show(at, Detail.Full))}
            """;

    /// <summary>The chances of the decisions against the true effect, among the scenarios like the example.</summary>
    public static Markup Chances(Sweep sweep, ScenarioResult example)
    {
        if (example.Plan.Prior is null || sweep.ScenarioOf(example) is not { Decision: { } rules } scenario)
        {
            return Markup.Empty;
        }

        string own = sweep.Document.Verdict!.Own;
        string title = $"True largest effect{ResponseText.Scale(scenario.Response)}";
        int[] truthAxes = [.. sweep.Axes.Index().Where(axis => IsTruth(axis.Item.Path)).Select(axis => axis.Index)];
        string others = sweep.Settings(example.Index, truthAxes);
        string which = $"Under “{own}”{(others.Length > 0 ? $", with {others}" : "")}.";
        (SimulationResult Simulation, StrategyResult Own)[] alike =
        [
            .. from result in sweep.Scenarios
               where result.Settings.Except(example.Settings).All(setting => IsTruth(setting.Path))
               where result.Simulation?.Strategies.ContainsKey(own) == true
               select (result.Simulation!, result.Simulation!.Strategies[own]),
        ];
        DecisionChances[] stated =
        [
            .. from each in alike
               let truth = each.Simulation.TrueEffects
               where truth is not null
               let rates = each.Own.Measures
               select new DecisionChances(
                   truth.Largest, rates["go"].Value, rates["consider"].Value, rates["stop"].Value),
        ];
        DecisionChances[] drawn =
        [
            .. from range in alike.Select(each => each.Own.ByTrueEffect).FirstOrDefault(all => all is not null) ?? []
               where range.Go.Count > 0
               select new DecisionChances(range.Effect, range.Go.Value, range.Consider.Value, range.Stop.Value),
        ];
        return $"""
            {DecisionCharts.Chances(stated, title, rules).Render(
                "The decisions against the true effect.", $"Each marker is one simulated truth. {which}")}
            {DecisionCharts.Chances(drawn, title, rules).Render(
                "The decisions against the true effect that the prior drew.",
                $"Each marker pools the trials whose effects lie in one range. {which}")}
            """;
    }

    /// <summary>The chance of a go with each dose, under a scenario's first strategy that chooses one.</summary>
    public static Markup ChosenDoses(SimulationResult result)
    {
        (string name, StrategyResult? strategy) = result.Strategies
            .OrderBy(pair => pair.Key is not (StrategyNames.Trial or StrategyNames.Adaptive))
            .FirstOrDefault(pair => pair.Value.Arms?.Any(arm => arm.Chosen?.Value > 0) == true);
        if (strategy?.Arms is not { } arms)
        {
            return Markup.Empty;
        }

        IReadOnlyList<string> right = result.TrueEffects?.RightArms ?? [];
        (string, Measured)[] rows =
        [
            .. arms.Where(arm => arm.Chosen is not null && arm.Dose > arms.Min(each => each.Dose))
                .Select(arm => (arm.Name + (right.Contains(arm.Name) ? " (right)" : ""), Measured.Of(arm.Chosen))),
        ];
        return ErrorBarChart.Rates(rows, "Chance of a go with the dose").Render(
            "The dose that goes forward.", $"Under “{name}”. Error bars reach two Monte Carlo standard errors.");
    }

    /// <summary>What a campaign's historical controls are worth, beside their price.</summary>
    public static Markup Price(Sweep sweep, CancellationToken cancellation) =>
        PricedHistory.Of(sweep.Document, cancellation) is not { Result.Prior.Control: { } control } priced
            ? Markup.Empty
            : $"""
                <h2>The historical controls</h2>
                {Prose.Paragraph(
                    priced.Index is { } index ? $"This is for scenario {index}, with {sweep.Settings(index)}." : null,
                    PriorSentences.Worth(priced.Scenario, control),
                    PriorSentences.Price(control))}
                {GridMarkup.Render(PriorTables.Price.Show([priced], null, Detail.Full))}
                """;

    private static string EffectTitle(Scenario scenario) => $"Effect{ResponseText.Scale(scenario.Response)}";

    private static bool IsTruth(string path) => path.Split('.') is ["simulation", "truth", ..];
}
