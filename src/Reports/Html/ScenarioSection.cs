using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Tables;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>How the strategies did in one simulated scenario.</summary>
internal sealed class ScenarioSection(CampaignDocument campaign, ScenarioResult result)
{
    private const int MostStrategies = 12;
    private const int MostTargetCharts = 3;
    private const string Bars = "Error bars reach two Monte Carlo standard errors.";

    private readonly (string Name, StrategyResult Result)[] strategies =
        [.. result.Strategies.Take(MostStrategies).Select(pair => (pair.Key, pair.Value))];

    private readonly Subject<SimulationResult> subject = campaign.SubjectOf(result, result.Simulation!);

    private IEnumerable<string> Estimands =>
        strategies.SelectMany(strategy => strategy.Result.Estimates.Keys).Distinct();

    private string[] Targets => [.. Estimands.Intersect(subject.Scenario.TargetNames)];

    public Markup Render() =>
        $"""
        {GridMarkup.Render(SimulationTables.All.Show(subject, Detail.Full))}
        {GridMarkup.Render(SimulatedDecisionTables.ByTrueEffect.Show(subject, Detail.Full))}
        {DecisionSections.ChosenDoses(subject.Result)}
        {Markup.Each(Targets.Take(MostTargetCharts), TargetSpread)}
        {(subject.Scenario.StatesCriterion ? EfficiencySpread() : Markup.Empty)}
        {(subject.Scenario.Arms.Count > 0 ? Markup.Empty : Allocation())}
        """;

    /// <summary>Means with error bars, which shrink as trials come in.</summary>
    public Markup Means()
    {
        Markup efficiency = ErrorBarChart
            .Efficiencies([.. strategies.Select(s => (s.Name, Mean(s.Result.Efficiency)))], "Mean efficiency")
            .Render("Mean large-sample efficiency.", Bars);
        Markup targets = Markup.Each(Targets.Take(MostTargetCharts), target => ErrorBarChart
            .Estimates(
                [.. Summaries(target).Select(s => (s.Name, new Measured(s.Summary.Rmse, s.Summary.RmseMcse)))],
                $"Root mean squared error of the {Target(target)}")
            .Render($"Error of the {Target(target)} estimate.", $"Among the trials with an estimate. {Bars}"));
        return $"{Rejections()}{targets}{Markup.If(subject.Scenario.StatesCriterion, efficiency)}";
    }

    private Markup EfficiencySpread() => SpreadChart
        .Efficiencies([.. strategies.Select(s => (s.Name, (Spread)s.Result.Efficiency))])
        .Render("The spread of efficiencies.", SpreadChart.Reading);

    private Markup Rejections()
    {
        if (strategies[0].Result.Test is not { } test)
        {
            return Markup.Empty;
        }

        string name = subject.Scenario.DrawsTruths ? "Assurance" : TestPower.NameOf(test);
        return ErrorBarChart
            .Rates([.. strategies.Select(s => (s.Name, TestPower.Instance.Score(s.Result)))], name)
            .Render($"{name} {(test.HarmfulTruth ? "by" : "of")} the test.", Bars);
    }

    private static Measured Mean(Spread spread) => new(spread.Mean, spread.Mcse);

    private IEnumerable<(string Name, EstimateSummary Summary)> Summaries(string estimand) => strategies
        .Where(strategy => strategy.Result.Estimates.ContainsKey(estimand))
        .Select(strategy => (strategy.Name, strategy.Result.Estimates[estimand]));

    private Markup TargetSpread(string target)
    {
        (string Name, EstimateSummary Summary)[] rows = [.. Summaries(target)];
        string name = Target(target);
        double truth = rows[0].Summary.Truth;
        return SpreadChart
            .Estimates([.. rows.Select(row => (row.Name, (Spread)row.Summary))], $"Estimated {name}", truth)
            .Render($"The spread of {name} estimates.");
    }

    private Markup Allocation()
    {
        DoseBars[] rows = [.. strategies.Select(s => DoseBars.Of(s.Name, s.Result.Allocation))];
        string binned = strategies.Any(s => s.Result.Allocation.Binned) ? " Nearby doses share one bar." : "";

        // Doses that hardly any trial used would stretch the scale for bars that nobody can see.
        IEnumerable<double> used = rows.SelectMany(row => row.Doses.Where((_, i) => row.Amounts[i] >= 0.1));
        return AllocationChart.Draw(DesignFigures.Scale(subject.Scenario, used), rows)
            .Render("Where patients went.", $"Mean patients at each dose.{binned}");
    }
}
