using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a scenario's simulated trials.</summary>
internal static class SimulationTables
{
    public const string WithErrors = "(Monte Carlo standard error)";

    private const int MostStrategies = 12;

    public static TableList<SimulationResult> All { get; } =
        new(Tests(), Estimates(), Measured(), Discrimination(), Selection(), Outcomes(), Efficiency(), Allocation());

    /// <summary>People see these in the verdict.</summary>
    public static TableList<IEnumerable<Ranking>> Rankings { get; } =
        new(Table<IEnumerable<Ranking>>.Of("rankings", at => at.Result.Select(RankingRecord.Of)).Fields(row => row));

    /// <summary>How the simulated data depart from the analysis's assumptions. People see it in the verdict.</summary>
    public static TableList<SimulationResult> Departures { get; } = new(Table<SimulationResult>
        .Of("truths", at => TruthText.Settings(at.Scenario))
        .Field("setting", row => row.Key)
        .Field("item", row => row.Item)
        .Field("value", row => row.Value));

    /// <summary>A table with some rows for each strategy.</summary>
    private static Table<SimulationResult, Row<TItem>> ByStrategy<TItem>(
        string name, Func<StrategyResult, IEnumerable<TItem>?> items) => Table<SimulationResult>
        .Of(name, at => at.Result.Strategies.SelectMany(
            pair => items(pair.Value) ?? [], (pair, item) => new Row<TItem>(at, pair.Key, pair.Value, item)))
        .Label("strategy", "Strategy", row => row.Strategy)
        .AtMost(MostStrategies, "strategies");

    private static ITable<SimulationResult> Tests() =>
        ByStrategy<SimulatedTest>("tests", result => result.Test is { } test ? [test] : [])
            .Only((row, detail) => detail == Detail.Full || row.Item.SampleSize is not null)
            .Titled($"The test {WithErrors}")
            .Fields(row => row.Item)
            .Text("Method", row => TestText.Label(row.Item.Method, row.At.Scenario.Response))
            .Number("nullTrials", "Null trials", row => row.Item.Calibration?.NullTrials, trials => Count((long)trials))
            .Number("sizeMcse", "Calibration error", row => row.Item.Calibration?.SizeMcse, error => Percent(error, 2))
            .Field("power", row => row.Item.SampleSize?.Power)
            .Field("sampleSize", row => row.Item.SampleSize?.Patients)
            .Field("sampleSizeMcse", row => row.Item.SampleSize?.Mcse)
            .Field("extrapolated", row => row.Item.SampleSize?.Extrapolated)
            .Field("largeSample", row => TestText.IsLargeSample(row.Item.Method, row.At.Scenario.Response))
            .Field("confirmedPower", row => row.Item.SampleSize?.Confirmed?.Value)
            .Field("confirmedPowerMcse", row => row.Item.SampleSize?.Confirmed?.Mcse)
            .Field("greatestPower", row => row.Item.SampleSize?.GreatestPower?.Value)
            .Number(
                row => $"Patients for {Level(row.Item.SampleSize?.Power ?? 0)} "
                    + (row.At.Scenario.DrawsTruths ? "assurance" : "power"),
                row => row.Item.SampleSize is { } size ? Patients(size) : "")
            .Number("Power simulated there", row => row.Item.SampleSize?.Confirmed is { } at ? Cell.Percent(at) : "")
            .Number("Greatest power", row => row.Item.SampleSize?.GreatestPower is { } most ? Cell.Percent(most) : "")
            .Noted(row => row.Item.SampleSize is { Confirmed: null, Patients: not double.NaN }
                ? "A number marked * is an extrapolation, which no simulation has confirmed."
                : null);

    private static Cell Patients(SimulatedSampleSize size) =>
        size.GreatestPower is not null ? "out of reach"
        : double.IsNaN(size.Patients) ? Missing
        : new Cell(
            (size.Confirmed is null ? "*" : "") + Count((long)size.Patients),
            double.IsFinite(size.Mcse) ? Fixed(Math.Ceiling(size.Mcse), 0) : null);

    private static ITable<SimulationResult> Estimates() => ByStrategy("estimates", result => result.Estimates)
        .Only((row, detail) => !ScenarioMetrics.IsOnlyAboutPower(row.At.Scenario) && !row.At.Scenario.DrawsTruths
            && (detail == Detail.Full || IsTarget(row.At, row.Item.Key) || row.At.Scenario.TargetNames.Count == 0))
        .First(row => IsTarget(row.At, row.Item.Key))
        .Titled(row => $"Estimates of {Estimand(row.At, row.Item.Key)} {WithErrors}")
        .Field("estimand", row => row.Item.Key)
        .Number("truth", "Truth", row => row.Item.Value.Truth, truth => Number(truth))
        .Fields(row => row.Item.Value)
        .Number("With an estimate", row => IsEverMissing(row.At, row.Item.Key)
            ? Percent((double)row.Item.Value.Count / row.Result.Trials)
            : "")
        .Number("Median", row => Cell.Measured(row.Item.Value.Median, row.Item.Value.MedianMcse))
        .Number("Bias", row => Cell.Measured(row.Item.Value.Bias, row.Item.Value.BiasMcse))
        .Number("RMSE", row => Cell.Measured(row.Item.Value.Rmse, row.Item.Value.RmseMcse))
        .Number("Coverage", row => Cell.Percent(row.Item.Value.Coverage, row.Item.Value.CoverageMcse))
        .Noted(row => IsEverMissing(row.At, row.Item.Key)
            ? "This table has only the trials with an estimate, so its RMSE can be lower than the verdict's."
            : null);

    private static ITable<SimulationResult> Measured() => ByStrategy("measures", result => result.Measures)
        .Only((row, _) => (row.Result.Test is null || !OperatingTable.Shows(row.Item.Key))
            && !SimulatedDecisionTables.Shows(row.Item.Key, row.Result)
            && !(row.Item.Key == EffectError.Key && ScenarioMetrics.IsOnlyAboutPower(row.At.Scenario)))
        .Titled(row => row.Result.Test is null && !row.Result.Measures.ContainsKey(MeasureNames.Go)
            ? $"Operating characteristics {WithErrors}"
            : $"Further measures {WithErrors}")
        .Field("measure", row => row.Item.Key)
        .Fields(row => row.Item.Value)
        .Across(row => Measures.Find(row.Item.Key).Title, row => Cell.Of(Measures.Find(row.Item.Key), row.Item.Value))
        .Noted(row => Measures.Find(row.Item.Key) is { Meaning: not "" } info ? $"{info.Title}: {info.Meaning}" : null);

    private static ITable<SimulationResult> Efficiency() => ByStrategy<Spread>("efficiency", one => [one.Efficiency])
        .Only((row, _) => row.Item.Count > 0)
        .Titled($"Large-sample efficiency {WithErrors}")
        .Noted(_ => "Efficiency is a large-sample measure of where the patients went. Where it disagrees with the "
            + "simulated errors, go by the errors.")
        .Number("trials", "Trials", row => row.Result.Trials, trials => Count((long)trials))
        .Fields(row => row.Item)
        .Number("Mean", row => Cell.Percent(row.Item.Mean, row.Item.Mcse))
        .Number("Median", row => Cell.Percent(row.Item.Median, row.Item.MedianMcse))
        .Number("5% of trials below", row => Cell.Percent(row.Item.Q05, row.Item.Q05Mcse))
        .InSweep(
            $"Mean large-sample efficiency {WithErrors}",
            row => row.Strategy,
            row => Cell.Percent(row.Item.Mean, row.Item.Mcse));

    /// <summary>People see a study with doses in a chart, and one with arms in this table.</summary>
    private static ITable<SimulationResult> Allocation() =>
        ByStrategy("allocation", result => Enumerable.Range(0, result.Allocation.Doses.Count))
            .Field("dose", row => row.Result.Allocation.Doses[row.Item])
            .Field("patients", row => row.Result.Allocation.Patients[row.Item])
            .Field("patientsMcse", row => row.Result.Allocation.PatientsMcse[row.Item])
            .Field("binned", row => row.Result.Allocation.Binned)
            .Field("arm", row => row.Result.Allocation.Arms?[row.Item])
            .Only((row, detail) => row.Result.Allocation.Arms is not null
                && (detail == Detail.Full || row.At.Scenario.AllocationFollowsData))
            .Titled("Mean patients by arm")
            .Across(
                row => row.Result.Allocation.Arms![row.Item],
                row => Number(row.Result.Allocation.Patients[row.Item]));

    private static ITable<SimulationResult> Outcomes() => ByStrategy("outcomes", result => result.Outcomes)
        .Only((row, _) => row.Item.Value > 0 && !ScenarioMetrics.IsOnlyAboutPower(row.At.Scenario))
        .Titled("Trials that were out of the ordinary")
        .Field("outcome", row => row.Item.Key)
        .Field("count", row => row.Item.Value)
        .Field("trials", row => row.Result.Trials)
        .Across(
            row => Capitalise(Wording.Words(row.Item.Key)),
            row => $"{Number(100.0 * row.Item.Value / row.Result.Trials, 2)}%");

    private static ITable<SimulationResult> Selection() => ByStrategy("selection", result => result.Selection)
        .Only((row, _) => !ScenarioMetrics.IsOnlyAboutPower(row.At.Scenario))
        .Titled($"How often each candidate curve is selected {WithErrors}")
        .Field("candidate", row => row.Item.Key)
        .Fields(row => row.Item.Value)
        .Across(row => row.Item.Key, row => Cell.Percent(row.Item.Value));

    private static ITable<SimulationResult> Discrimination() => ByStrategy("discrimination", Rates)
        .Titled($"Telling the model from its rival {WithErrors}")
        .Field("truth", row => row.Result.Discrimination!.Truth)
        .Text("True curve", row => row.Result.Discrimination!.Truth)
        .Field("measure", row => row.Item.Name)
        .Fields(row => row.Item.Rate)
        .Across(row => row.Item.Title, row => Cell.Percent(row.Item.Rate));

    private static IEnumerable<(string Name, string Title, Rate Rate)> Rates(StrategyResult result)
    {
        if (result.Discrimination is not { } test)
        {
            yield break;
        }

        string rejection = RivalRejection.IsTypeIError(test) ? "Type I error" : "Power";
        yield return ("rejection", $"{rejection} of the 5% test", test.Rejection);
        yield return ("modelPicked", "AIC picks the model", test.ModelPicked);
        if (test.TruthPicked is { } picked)
        {
            yield return ("truthPicked", "AIC picks the truth", picked);
        }
    }

    private static bool IsTarget(Subject<SimulationResult> at, string estimand) =>
        at.Scenario.TargetNames.Contains(estimand);

    private static bool IsEverMissing(Subject<SimulationResult> at, string estimand) =>
        at.Result.Strategies.Values.Any(result => result.Estimates[estimand].Count < result.Trials);

    private static string Estimand(Subject<SimulationResult> at, string name) =>
        IsTarget(at, name) ? $"the {Target(name)}"
        : at.Scenario.CandidateCurves().Count > 1 ? $"the parameter {name} of the planning model, selected or not"
        : $"the parameter {name}";

    private sealed record Row<TItem>(Subject<SimulationResult> At, string Strategy, StrategyResult Result, TItem Item);
}
