using DoseGrain.Statistics;
using static DoseGrain.Reports.Csv.Cells;

namespace DoseGrain.Reports.Csv;

internal static class SimulationTables
{
    private static readonly Field<EstimateSummary>[] Performance = Fields.Performance;

    public static TableKind<ScenarioResult>[] All { get; } =
    [
        ByStrategy("efficiency", ["trials", .. Fields.Spread.Names()], Efficiency),
        ByStrategy("estimates", ["estimand", .. Performance.Names()], Estimates),
        ByStrategy("allocation", ["dose", "patients", "patientsMcse", "binned"], result => Doses(result.Allocation)),
        ByStrategy("outcomes", ["outcome", "count", "trials"], Outcomes),
        ByStrategy("selection", ["candidate", .. Fields.Rate.Names()], Selection),
        ByStrategy("discrimination", ["truth", "measure", .. Fields.Rate.Names()], Discrimination),
    ];

    private static TableKind<ScenarioResult> ByStrategy(
        string name, string[] columns, Func<StrategyResult, IEnumerable<object?[]>> rows) => new(
        name,
        ["strategy", .. columns],
        scenario => scenario.Strategies.SelectMany(pair => rows(pair.Value), (pair, row) => Row([pair.Key, .. row])));

    private static IEnumerable<object?[]> Efficiency(StrategyResult result) =>
        [Fields.Spread.Row(result.Efficiency, result.Trials)];

    private static IEnumerable<object?[]> Estimates(StrategyResult result) =>
        result.Estimates.Select(pair => Performance.Row(pair.Value, pair.Key));

    private static IEnumerable<object?[]> Doses(Allocation allocation) => allocation.Doses.Select(
        (dose, i) => Row(dose, allocation.Patients[i], allocation.PatientsMcse[i], allocation.Binned));

    private static IEnumerable<object?[]> Outcomes(StrategyResult result) =>
        result.Outcomes.Select(pair => Row(pair.Key, pair.Value, result.Trials));

    private static IEnumerable<object?[]> Selection(StrategyResult result) =>
        result.Selection?.Select(pair => Fields.Rate.Row(pair.Value, pair.Key)) ?? [];

    private static IEnumerable<object?[]> Discrimination(StrategyResult result)
    {
        Discrimination? test = result.Discrimination;
        (string Name, Rate? Rate)[] rates =
            [("rejection", test?.Rejection), ("modelPicked", test?.ModelPicked), ("truthPicked", test?.TruthPicked)];
        return rates.Where(pair => pair.Rate is not null)
            .Select(pair => Fields.Rate.Row(pair.Rate!, test!.Truth, pair.Name));
    }
}
