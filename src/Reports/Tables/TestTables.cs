using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a trial's test, and of its futility rule at an interim.</summary>
internal static class TestTables
{
    public static TableList<TestResult?> Test { get; } = new(Decision(), Statistics(), Stages());

    public static TableList<FutilityResult?> Futility { get; } = new(Table<FutilityResult?>
        .Of("futility", at =>
            from power in at.Result is null ? [] : Enum.GetValues<FutilityPower>()
            let rule = at.Scenario.Test!.Futility
            select (Power: power, Prospects: at.Result!, Rule: rule?.Power == power ? rule : null, at.Scenario))
        .Titled("The chance that the final test rejects")
        .Field("power", row => row.Power switch
        {
            FutilityPower.Predictive => "predictive",
            FutilityPower.ConditionalObserved => "conditionalObserved",
            _ => "conditionalPlanned",
        })
        .Label("Measure", row => Capitalise(TestText.Name(row.Power)))
        .Number("value", "Value", row => row.Prospects.Of(row.Power), power => Percent(power))
        .Number("below", "Stop below", row => row.Rule?.Below, Level)
        .Field("stop", row => row.Rule is null ? null : row.Prospects.Stop)
        .Noted(row => row.Scenario.Test!.Method == TestMethod.Combination && row.Scenario.AllocationFollowsData
            ? "These chances are those of the test of all data at once. The combination test's are usually lower."
            : null));

    /// <summary>CSV only: the terminal shows the same results in a replay's steps.</summary>
    public static ITable<ReplayDocument>[] Replay { get; } =
    [
        Table<ReplayDocument>
            .Of("test", at =>
                from trial in at.Result.Strategies
                where trial.Fit.Test is not null
                select (at.Result.Trial, trial.Strategy, Test: trial.Fit.Test!))
            .Field("trial", row => row.Trial)
            .Field("strategy", row => row.Strategy)
            .Fields(row => row.Test),
        Table<ReplayDocument>
            .Of("futility", at =>
                from trial in at.Result.Strategies
                from look in trial.Stages.Select(stage => stage.Futility).Append(trial.Stop).Index()
                where look.Item is not null
                select (at.Result.Trial, trial.Strategy, Stage: look.Index, Prospects: look.Item!))
            .Field("trial", row => row.Trial)
            .Field("strategy", row => row.Strategy)
            .Field("stage", row => row.Stage)
            .Fields(row => row.Prospects),
    ];

    /// <summary>CSV only: the opening sentences give the decision.</summary>
    private static ITable<TestResult?> Decision() => Table<TestResult?>
        .Of("test", at => new[] { at.Result }.OfType<TestResult>())
        .Fields(test => test)
        .Field("nullTrials", test => test.Calibration?.NullTrials)
        .Field("sizeMcse", test => test.Calibration?.SizeMcse)
        .Field("pMcse", test => test.Calibration?.PMcse);

    private static ITable<TestResult?> Statistics() => Table<TestResult?>
        .Of("statistics", at => (at.Result?.Statistics.AsEnumerable() ?? []).Select(each => (At: at, Contrast: each)))
        .Titled(row => Capitalise(TestText.Name(row.At.Scenario.Test!)))
        .Label("candidate", "Contrast", row => row.Contrast.Key)
        .Number("value", "Statistic", row => row.Contrast.Value.Value, value => Fixed(value, 3))
        .Field("p", row => row.Contrast.Value.P)
        .Number("Adjusted p-value", row => TestText.P(row.Contrast.Value.P, row.At.Scenario.Test!.Alpha))
        .Text("Significant", row => double.IsNaN(row.Contrast.Value.P) ? Missing
            : row.Contrast.Value.P <= row.At.Scenario.Test!.Alpha ? "yes"
            : "no")
        .Noted(row => (row.Contrast.Value.Value, row.At.Result!.Method) switch
        {
            (double.NaN, _) => "A candidate that is flat on the doses of the data has no statistic.",
            (_, TestMethodNames.Combination) => "Each statistic is of all the data. Its p-value combines the stages.",
            _ => null,
        });

    private static ITable<TestResult?> Stages() => Table<TestResult?>
        .Of("combination", at => at.Result?.Stages ?? [])
        .Titled("The stages of the combination test")
        .Fields(stage => stage)
        .Label("Stage", stage => Count(stage.Stage), isNumber: true)
        .Number("Patients", stage => Count(stage.Patients))
        .Number("One-sided p-value", stage => TestText.P(stage.P, alpha: 0))
        .Number("Normal score", stage => Fixed(stage.Score, 3))
        .Number("Weight", stage => Fixed(stage.Weight, 3));
}
