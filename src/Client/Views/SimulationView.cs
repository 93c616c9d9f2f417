using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>What the simulated trials show, with Monte Carlo standard errors in brackets.</summary>
internal static class SimulationView
{
    public static void Show(Page page, ScenarioRows rows)
    {
        foreach (string estimand in Estimands(rows))
        {
            page.Table($"Estimates of {estimand} (Monte Carlo standard error)", Estimates(rows, estimand));
        }

        page.Table("Trials that were out of the ordinary, in percent", ByStrategy(rows, Outcomes));
        page.Table("How often each curve is selected, in percent", ByStrategy(rows, Selection));
        page.Table("Telling the model from its rival, in percent of trials", ByStrategy(rows, Discrimination));
        page.Table(
            "Mean large-sample efficiency under the truth, in percent (Monte Carlo standard error)",
            rows.Wide(scenario => scenario.Strategies.Select(
                pair => (pair.Key, InPercent(pair.Value.Efficiency.Mean, pair.Value.Efficiency.Mcse, 2)))));
    }

    /// <summary>The targets; without any, a single scenario has room for its parameters.</summary>
    private static string[] Estimands(ScenarioRows rows)
    {
        string[] all =
            [.. rows.Scenarios.SelectMany(s => s.Strategies).SelectMany(pair => pair.Value.Estimates.Keys).Distinct()];
        string[] targets = [.. all.Intersect(rows.Scenarios.SelectMany(scenario => scenario.Plan.Targets.Keys))];
        return targets.Length > 0 || rows.Scenarios.Count > 1 ? targets : all;
    }

    private static TextTable Estimates(ScenarioRows rows, string estimand) => rows.Table(
        1,
        ["Strategy", "Truth", "Median", "Bias", "RMSE", "Coverage %"],
        scenario => scenario.Strategies
            .Where(pair => pair.Value.Estimates.ContainsKey(estimand))
            .Select(pair => (string[])[pair.Key, .. Performance(pair.Value.Estimates[estimand])]));

    private static string[] Performance(EstimateSummary summary) =>
    [
        Number(summary.Truth),
        Measured(summary.Median, summary.MedianMcse),
        Measured(summary.Bias, summary.BiasMcse),
        Measured(summary.Rmse, summary.RmseMcse),
        InPercent(summary.Coverage, summary.CoverageMcse),
    ];

    /// <summary>A row for each strategy that has any cells, and a column for each name.</summary>
    private static TextTable ByStrategy(ScenarioRows rows, Func<StrategyResult, Dictionary<string, string>> cells)
    {
        string[] names =
            [.. rows.Scenarios.SelectMany(s => s.Strategies).SelectMany(pair => cells(pair.Value).Keys).Distinct()];
        return rows.Table(1, ["Strategy", .. names], scenario =>
            from pair in scenario.Strategies
            let texts = cells(pair.Value)
            where texts.Count > 0
            select (string[])[pair.Key, .. names.Select(name => texts.GetValueOrDefault(name, ""))]);
    }

    private static Dictionary<string, string> Outcomes(StrategyResult result) => result.Outcomes
        .Where(outcome => outcome.Value > 0)
        .ToDictionary(outcome => Words(outcome.Key), outcome => Number(100.0 * outcome.Value / result.Trials, 2));

    private static Dictionary<string, string> Selection(StrategyResult result) =>
        result.Selection?.ToDictionary(pair => pair.Key, pair => InPercent(pair.Value)) ?? [];

    private static Dictionary<string, string> Discrimination(StrategyResult result) => result.Discrimination is { } test
        ? new()
        {
            ["Truth"] = test.Truth,
            [test.Truth == "rival" ? "Size of test" : "Power of test"] = InPercent(test.Rejection),
            ["AIC picks model"] = InPercent(test.ModelPicked),
        }
        : [];

    private static string InPercent(Rate rate) => InPercent(rate.Value, rate.Mcse);

    private static string InPercent(double share, double mcse, int decimals = 1) =>
        double.IsNaN(share) ? Missing : $"{Fixed(100 * share, decimals)} ({Fixed(100 * mcse, decimals)})";

    private static string Measured(double value, double mcse)
    {
        (string number, string error) = WithError(value, mcse);
        return double.IsNaN(value) ? Missing : $"{number} ({error})";
    }
}
