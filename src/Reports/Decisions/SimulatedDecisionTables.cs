using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>The tables of the decisions in a scenario's simulated trials.</summary>
internal static class SimulatedDecisionTables
{
    private const int MostStrategies = 12;
    private const int MostRanges = 60;

    /// <summary>The measures that these tables show, so that others need not repeat them.</summary>
    private static readonly string[] Shown =
        ["go", "consider", "stop", "correctGo", "falseGo", "rightDose", "overstatement", "earlyGo", "earlyStop"];

    /// <summary>People see these with the verdict.</summary>
    public static TableList<SimulationResult> All { get; } = new(Outcomes(), Doses(), Interims(), Closed());

    public static TableList<SimulationResult> ByTrueEffect { get; } = new(ByEffect());

    public static bool Shows(string measure, StrategyResult result) => result.Measures.ContainsKey("go")
        && (Shown.Contains(measure) || measure is "patients" or "patientsSaved" or "dosesClosed");

    private static IEnumerable<Row> Rows(Subject<SimulationResult> at) =>
        from pair in at.Result.Strategies
        where pair.Value.Measures.ContainsKey("go")
        select new Row(pair.Key, pair.Value, at.Result.TrueEffects);

    private static ITable<SimulationResult> Outcomes() => Table<SimulationResult>
        .Of("decisions", Rows)
        .Titled($"The decisions {SimulationTables.WithErrors}")
        .Label("strategy", "Strategy", row => row.Strategy)
        .AtMost(MostStrategies, "strategies")
        .Field("trueEffect", row => row.Truth?.Largest)
        .Number("True effect", row => row.Truth is { } truth ? Number(truth.Largest, 3) : "drawn")
        .Rate("go", "Go", row => row["go"])
        .Rate("consider", "Consider", row => row["consider"])
        .Rate("stop", "Stop", row => row["stop"])
        .Field("falseGo", row => row["falseGo"]?.Value)
        .Field("falseGoMcse", row => row["falseGo"]?.Mcse)
        .Number("False go", row => row.Truth is null ? Cell.Percent(row["falseGo"]!) : "")
        .Noted(_ => "The true effect is the largest among the doses. A go is false if that is at most the minimum.");

    private static ITable<SimulationResult> Interims() => Table<SimulationResult>
        .Of(null, at => Rows(at).Where(row => row["earlyStop"] is not null && row.HasLooks))
        .Titled($"What the interims decide {SimulationTables.WithErrors}")
        .Label("Strategy", row => row.Strategy)
        .AtMost(MostStrategies, "strategies")
        .Number("Early go", row => row.Show("earlyGo"))
        .Number("Early stop", row => row.Show("earlyStop"))
        .Number("Doses closed", row => row.Show("dosesClosed"))
        .Number("Mean patients", row => row.Show("patients"))
        .Noted(row => row.Result.Test is null
            ? null
            : "An early stop is by any rule. A trial that ends early has no test, so an early go is no rejection.");

    private static IEnumerable<(Row Of, SimulatedArm Arm, int Index)> Arms(Subject<SimulationResult> at) =>
        Rows(at).SelectMany(row => (row.Result.Arms ?? []).Select((arm, i) => (row, arm, i)));

    private static ITable<SimulationResult> Doses() => Table<SimulationResult>
        .Of("chosen-doses", Arms)
        .Only((row, _) => row.Arm.Chosen is not null && row.Arm.Dose > row.Of.ControlDose)
        .Titled($"The chance of a go with each dose {SimulationTables.WithErrors}")
        .Label("strategy", "Strategy", row => row.Of.Strategy)
        .AtMost(MostStrategies, "strategies")
        .Field("arm", row => row.Arm.Name)
        .Field("dose", row => row.Arm.Dose)
        .Field("trueEffect", row => row.Of.Truth?.Arms[row.Index])
        .Field("isRight", row => row.Of.Truth?.RightArms.Contains(row.Arm.Name))
        .Field("patients", row => row.Arm.Patients)
        .Field("chosen", row => row.Arm.Chosen?.Value)
        .Field("chosenMcse", row => row.Arm.Chosen?.Mcse)
        .Field("closed", row => row.Arm.Closed?.Value)
        .Field("closedMcse", row => row.Arm.Closed?.Mcse)
        .Across(row => Shorten(row.Arm.Name, 40), row => Marked(Cell.Percent(row.Arm.Chosen!), row.Of, row.Arm))
        .Number("Right dose", row => row.Of.Truth is null ? row.Of.Show("rightDose") : "")
        .Number("Overstated by", row => row.Of["overstatement"] is { Count: > 1 } ? row.Of.Show("overstatement") : "")
        .Noted(_ => "The right dose, marked *, is the least whose true effect exceeds the dose rule's. The "
            + "overstatement is the posterior mean of the chosen dose's effect less its true effect, in the trials "
            + "that choose a dose.");

    private static Cell Marked(Cell cell, Row row, SimulatedArm arm) =>
        row.Truth?.RightArms.Contains(arm.Name) == true ? cell with { Text = $"*{cell.Text}" } : cell;

    private static ITable<SimulationResult> Closed() => Table<SimulationResult>
        .Of(null, at => Arms(at).Where(row => row.Arm.Closed is not null && row.Arm.Dose > row.Of.ControlDose
            && row.Of.HasLooks))
        .Titled($"The chance that an interim closes each dose {SimulationTables.WithErrors}")
        .Label("Strategy", row => row.Of.Strategy)
        .AtMost(MostStrategies, "strategies")
        .Across(row => Shorten(row.Arm.Name, 40), row => Cell.Percent(row.Arm.Closed!));

    private static ITable<SimulationResult> ByEffect() => Table<SimulationResult>
        .Of("decisions-by-effect", at =>
            Rows(at).SelectMany(row => row.Result.ByTrueEffect ?? [], (row, range) => (row.Strategy, Range: range)))
        .Only((row, _) => row.Range.Go.Count > 0)
        .Titled($"The decisions by the true effect that the prior drew {SimulationTables.WithErrors}")
        .Label("strategy", "Strategy", row => row.Strategy)
        .AtMost(MostRanges, "ranges")
        .Label("True effect", row => Between(row.Range))
        .Field("low", row => row.Range.Low)
        .Field("high", row => row.Range.High)
        .Field("trueEffect", row => row.Range.Effect)
        .Number("trials", "Trials", row => row.Range.Go.Count, trials => Count((long)trials))
        .Rate("go", "Go", row => row.Range.Go)
        .Rate("consider", "Consider", row => row.Range.Consider)
        .Rate("stop", "Stop", row => row.Range.Stop);

    private static string Between(DecisionsAtEffect range) =>
        double.IsInfinity(range.Low) ? $"up to {Number(range.High, 3)}"
        : double.IsInfinity(range.High) ? $"over {Number(range.Low, 3)}"
        : $"{Number(range.Low, 3)} to {Number(range.High, 3)}";

    /// <param name="Truth">Null where each trial draws its truth from the prior.</param>
    private sealed record Row(string Strategy, StrategyResult Result, TrueEffectSummary? Truth)
    {
        public bool HasLooks => Strategy is StrategyNames.Trial or StrategyNames.Adaptive;

        public double? ControlDose => Result.Arms?.Min(arm => arm.Dose);

        public Rate? this[string measure] => Result.Measures.GetValueOrDefault(measure);

        public Cell Show(string measure) => this[measure] is { } mean ? Cell.Of(Measures.Find(measure), mean) : "";
    }
}
