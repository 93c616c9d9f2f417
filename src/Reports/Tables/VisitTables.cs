using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a real trial's visits: the arms over time, the missing data and the covariance.</summary>
internal static class VisitTables
{
    private const int MostArms = 50;
    private const int MostPatterns = 20;

    /// <summary>With more visits than this, the terminal has no room for their columns.</summary>
    private const int MostInTerminal = 6;

    public static TableList<FitResult> All { get; } = new(Means(), Differences(), Patterns(), Covariance());

    /// <summary>Whether there is more to show than the last visit, which the table by arm has already.</summary>
    public static bool HasSeveralVisits(VisitResult? visits) => visits?.Means.DistinctBy(one => one.Time).Count() > 1;

    private static IEnumerable<(Subject<FitResult> At, VisitMean Mean)> MeansOf(Subject<FitResult> at) =>
        (at.Result.Visits?.Means ?? []).Select(mean => (at, mean));

    private static bool IsShown(Subject<FitResult> at, Detail detail) => HasSeveralVisits(at.Result.Visits)
        && (detail == Detail.Full || at.Result.Visits!.Times.Count <= MostInTerminal);

    private static ITable<FitResult> Means() => Table<FitResult>
        .Of("visits", MeansOf)
        .Only((row, detail) => detail == Detail.Full && IsShown(row.At, detail))
        .Titled("The model's mean at each visit (patients seen)")
        .AtMost(MostArms, "arms")
        .Field("time", row => row.Mean.Time)
        .Field("arm", row => row.Mean.Arm)
        .Field("dose", row => row.Mean.Dose)
        .Field("patients", row => row.Mean.Patients)
        .EstimateFields("mean", row => row.Mean.Mean)
        .EstimateFields("difference", row => row.Mean.Difference)
        .LabelByArm(row => Label(row.At, row.Mean), row => row.Mean.Arm)
        .Across(row => Title(row.Mean.Time), row => new Cell(Number(row.Mean.Mean.Value), Count(row.Mean.Patients)));

    private static ITable<FitResult> Differences() => Table<FitResult>
        .Of(null, at => MeansOf(at).Where(row => row.Mean.Difference is not null))
        .Only((row, detail) => IsShown(row.At, detail))
        .Titled("Difference from the control at each visit (SE)")
        .AtMost(MostArms, "arms")
        .LabelByArm(row => Label(row.At, row.Mean), row => row.Mean.Arm)
        .Across(
            row => Title(row.Mean.Time),
            row => new Cell(Number(row.Mean.Difference!.Value.Value, 3), Number(row.Mean.Difference.Value.Se, 3)));

    private static ITable<FitResult> Patterns() => Table<FitResult>
        .Of("missing", at =>
            from pattern in at.Result.Visits?.Patterns ?? []
            from arm in pattern.ByArm
            select (Visits: at.Result.Visits!, Pattern: pattern, Arm: arm))
        .Only((row, _) => row.Visits.Patterns.Any(pattern => pattern.Seen.Contains(false)))
        .Titled("The pattern of missing data: patients by arm")
        .AtMost(MostPatterns, "patterns")
        .Label("pattern", "Visits", row => string.Concat(row.Pattern.Seen.Select(seen => seen ? 'X' : '.')))
        .Field("arm", row => row.Arm.Key)
        .Field("patients", row => row.Arm.Value)
        .Label("All", row => Count(row.Pattern.Patients), isNumber: true)
        .Across(row => row.Arm.Key, row => Count(row.Arm.Value))
        .Noted(row => $"X is an outcome and a dot is none, at {(row.Visits.Times.Count == 1 ? "time" : "the times")} "
            + $"{List(row.Visits.Times.Select(time => Number(time, 6)))}.");

    private static ITable<FitResult> Covariance() => Table<FitResult>
        .Of("visit-covariance", at =>
            from visits in new[] { at.Result.Visits }.OfType<VisitResult>()
            from first in Analysed(visits)
            from second in Analysed(visits)
            select (At: at, Visits: visits, First: first, Second: second))
        .Only((row, detail) => detail == Detail.Full && IsShown(row.At, detail))
        .Titled(row => $"The visits' residual SDs and correlations ({VisitText.Name(row.Visits.Covariance)})")
        .Field("time", row => row.Visits.Times[row.First])
        .Field("otherTime", row => row.Visits.Times[row.Second])
        .Field("correlation", row => row.Visits.Correlation[row.First][row.Second])
        .Field("sd", row => row.Visits.Sd[row.First])
        .Field("structure", row => row.Visits.Covariance)
        .Label("Time", row => Number(row.Visits.Times[row.First], 6), isNumber: true)
        .Label("SD", row => Number(row.Visits.Sd[row.First], 3), isNumber: true)
        .Across(
            row => Title(row.Visits.Times[row.Second]), row => Fixed(row.Visits.Correlation[row.First][row.Second], 2))
        .Noted(row => row.At.Scenario.Visits is { Baseline: true }
            ? "They are given the baseline, and so are usually below those of the measurements themselves."
            : null);

    private static IEnumerable<int> Analysed(VisitResult visits) =>
        Enumerable.Range(0, visits.Times.Count).Where(visit => !double.IsNaN(visits.Sd[visit]));

    private static string Title(double time) => $"Time {Number(time, 6)}";

    private static ArmLabel Label(Subject<FitResult> at, VisitMean mean) =>
        new(mean.Dose ?? double.NaN, at.Scenario.Arms.Count > 0 ? mean.Arm : null);
}
