using DoseGrain.Reports.Charts;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Html.Typeset;

namespace DoseGrain.Reports.Html;

/// <summary>How the strategies did in one simulated scenario.</summary>
internal sealed class ScenarioSection(Scenario scenario, SimulationResult simulation)
{
    private const int MostStrategies = 12;
    private const int MostTargetCharts = 3;
    private const int MostEstimands = 12;
    private const string Bars = "Error bars reach two Monte Carlo standard errors.";

    private readonly (string Name, StrategyResult Result)[] strategies =
        [.. simulation.Strategies.Take(MostStrategies).Select(pair => (pair.Key, pair.Value))];

    private IEnumerable<string> Estimands =>
        strategies.SelectMany(strategy => strategy.Result.Estimates.Keys).Distinct();

    private string[] Targets => [.. Estimands.Where(name => !scenario.Model.Parameters.ContainsKey(name))];

    public Markup Render() =>
        $"""
        {Estimates()}
        {Markup.If(strategies.Any(s => s.Result.Efficiency.Count > 0), Efficiencies())}
        {SpreadChart.Efficiencies([.. strategies.Select(s => (s.Name, (Spread)s.Result.Efficiency))])
            .Render("The spread of efficiencies.", SpreadChart.Reading)}
        {Markup.Each(Targets.Take(MostTargetCharts), TargetSpread)}
        {Allocation()}
        {Discrimination()}
        {Selection()}
        {Prose.Omitted(simulation.Strategies.Count, MostStrategies, "strategies")}
        {Prose.Omitted(Estimands.Count(), MostEstimands, "estimands")}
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
            .Render($"Error of the {Target(target)} estimate.", Bars));
        return $"{targets}{efficiency}";
    }

    private static Measured Mean(Spread spread) => new(spread.Mean, spread.Mcse);

    private IEnumerable<(string Name, EstimateSummary Summary)> Summaries(string estimand) => strategies
        .Where(strategy => strategy.Result.Estimates.ContainsKey(estimand))
        .Select(strategy => (strategy.Name, strategy.Result.Estimates[estimand]));

    private Markup Efficiencies() => Table.Of(strategies)
        .Text("Strategy", s => s.Name)
        .Number("Trials", s => Count(s.Result.Trials))
        .Measure("Mean", s => PercentWithError(s.Result.Efficiency.Mean, s.Result.Efficiency.Mcse))
        .Measure("Median", s => PercentWithError(s.Result.Efficiency.Median, s.Result.Efficiency.MedianMcse))
        .Measure("5% of trials below", s => PercentWithError(s.Result.Efficiency.Q05, s.Result.Efficiency.Q05Mcse))
        .Number("Extra patients", s => Percent(Comparison.Of(s.Result.Efficiency.Mean).ExtraPatientsPercent / 100))
        .Render("Large-sample efficiency (Monte Carlo standard error)");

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
        return AllocationChart.Draw(DesignFigures.Scale(scenario, used), rows)
            .Render("Where patients went.", $"Mean patients at each dose.{binned}");
    }

    private Markup Discrimination()
    {
        (string Name, Discrimination Result)[] rows =
        [
            .. strategies
                .Where(s => s.Result.Discrimination is not null)
                .Select(s => (s.Name, s.Result.Discrimination!)),
        ];
        return Markup.Each(rows.Take(1), first => Table.Of(rows)
            .Text("Strategy", row => row.Name)
            .Measure(
                first.Result.Truth == "rival" ? "Size of the 5% lack-of-fit test" : "Power of the 5% lack-of-fit test",
                row => Cell(row.Result.Rejection))
            .Measure("AIC picks the model", row => Cell(row.Result.ModelPicked))
            .Measure("AIC picks the truth", row => Cell(row.Result.TruthPicked), first.Result.TruthPicked is not null)
            .Render($"Telling the model from its rival, where {Which(first.Result.Truth)} is true"));
    }

    private static string Which(string truth) => truth == "neither" ? truth : $"the {truth}";

    private Markup Selection()
    {
        string[] curves = [.. strategies.SelectMany(s => s.Result.Selection?.Keys ?? []).Distinct()];
        Table<string> table = Table.Of(curves).Text("Curve", curve => curve);
        foreach ((string name, StrategyResult result) in strategies)
        {
            table.Measure(name, curve => Cell(result.Selection?.GetValueOrDefault(curve)));
        }

        return Markup.If(curves.Length > 0, table.Render("How often each candidate curve is selected"));
    }

    private static Markup Cell(Rate? rate) => PercentWithError(rate?.Value ?? double.NaN, rate?.Mcse ?? double.NaN);

    private Markup Estimates()
    {
        var rows = Targets.Concat(Estimands).Distinct().Take(MostEstimands)
            .SelectMany(Summaries, (estimand, s) => (estimand, s.Name, s.Summary));
        string Title(string estimand, double truth) =>
            (Targets.Contains(estimand) ? $"{Target(estimand)} (target)" : estimand)
            + (double.IsNaN(truth) ? ", which has no true value" : $", true value {Number(truth)}");
        return Table.Of(rows)
            .Under(row => Title(row.estimand, row.Summary.Truth))
            .Text("Strategy", row => row.Name)
            .Number("Trials", row => Count(row.Summary.Count))
            .Measure("Median", row => WithError(row.Summary.Median, row.Summary.MedianMcse))
            .Measure("Bias", row => WithError(row.Summary.Bias, row.Summary.BiasMcse))
            .Measure("RMSE", row => WithError(row.Summary.Rmse, row.Summary.RmseMcse))
            .Measure("Coverage", row => PercentWithError(row.Summary.Coverage, row.Summary.CoverageMcse))
            .Measure(
                "Relative efficiency",
                row => WithError(row.Summary.RelativeEfficiency, row.Summary.RelativeEfficiencyMcse),
                simulation.Strategies.ContainsKey(StrategyNames.Planned))
            .Render("Estimates (Monte Carlo standard error)");
    }
}
