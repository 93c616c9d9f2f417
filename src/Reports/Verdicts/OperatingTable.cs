using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Verdicts;

/// <summary>The operating characteristics of trials with a test, in one table that a protocol can quote.</summary>
internal static class OperatingTable
{
    private const int MostStrategies = 12;
    private const int MostTargets = 2;

    private static readonly Table<JudgedScenario, Row> Declared = Table<JudgedScenario>
        .Of(null, at =>
            from pair in at.Result.Result.Strategies
            where pair.Value.Test is not null
            select new Row(pair.Key, pair.Value, at.Result.Targets, at.Result.DrawsTruths))
        .Titled($"Operating characteristics {SimulationTables.WithErrors}")
        .Label("Strategy", row => row.Strategy)
        .AtMost(MostStrategies, "strategies")
        .Number("Type I error", row => row.Result.Test!.FlatTruth ? FalseRejections(row.Result) : "")
        .Number("False claims", row => row.Result.Test!.HarmfulTruth ? FalseRejections(row.Result) : "")
        .Number("Power", row => TestPower.Exists(row.Result) && !row.IsDrawn ? row.Measure(TestPower.Key) : "")
        .Number("Assurance", row => row.IsDrawn ? row.Measure(TestPower.Key) : "")
        .Number("Mean patients", row => row.Measure(MeasureNames.Patients))
        .Number("Stopped for futility", row => row.Stops)
        .Number("Duration", row => row.Measure(MeasureNames.Duration))
        .WithTargets()
        .Noted(row => row.Targets is null ? null : EstimationError.Scoring);

    /// <summary>Whether the table has a measure for every tested strategy, so that others need not repeat it.</summary>
    public static bool Shows(string measure) =>
        measure is TestPower.Key or MeasureNames.Patients or MeasureNames.Stopped or MeasureNames.Duration;

    /// <summary>A type I error takes two decimals.</summary>
    public static Cell ShowErrorRate(Measured rate) =>
        Cell.Percent(rate.Value, rate.Mcse) with { Text = Percent(rate.Value, 2) };

    public static IEnumerable<Grid> Show(CampaignDocument campaign, IEnumerable<JudgedScenario> scenarios) =>
        Declared.Show(
            [.. scenarios.Select(scenario => campaign.SubjectOf(scenario.Result, scenario))],
            new ScenarioNames(campaign.Study),
            Detail.Full);

    private static Cell FalseRejections(StrategyResult result) => ShowErrorRate(TestPower.Instance.Score(result));

    private static Table<JudgedScenario, Row> WithTargets(this Table<JudgedScenario, Row> table) =>
        Enumerable.Range(0, MostTargets).Aggregate(table, (some, i) => some
            .Number(
                row => $"{row.TargetName(i)} RMSE",
                row => row.Estimates(i) is { } found ? row.Targets!.Show(row.Targets.Rmse(found, row.Result)) : "")
            .Number(
                row => $"{row.TargetName(i)} coverage",
                row => row.Estimates(i) is { } found ? Cell.Percent(found.Coverage, found.CoverageMcse) : ""));

    private sealed record Row(string Strategy, StrategyResult Result, EstimationError? Targets, bool IsDrawn)
    {
        public Cell Measure(string name) =>
            Result.Measures.GetValueOrDefault(name) is { } mean ? Cell.Of(Measures.Find(name), mean) : "";

        public Cell Stops => MeasureNames.MayStop(Result) && !Result.Measures.ContainsKey(MeasureNames.Go)
            ? Measure(MeasureNames.Stopped)
            : "";

        public string TargetName(int index) => EstimandAt(index) is { } name ? Target(name) : "";

        /// <summary>Null where the truth has no such target.</summary>
        public EstimateSummary? Estimates(int index) =>
            EstimandAt(index) is { } name && Result.Estimates[name] is { Truth: not double.NaN } found ? found : null;

        private string? EstimandAt(int index) => Targets?.Estimands.ElementAtOrDefault(index);
    }
}
