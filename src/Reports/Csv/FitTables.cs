using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Csv.Cells;

namespace DoseGrain.Reports.Csv;

internal static class FitTables
{
    public static TableKind<FitResult>[] Fit { get; } =
    [
        new("estimates", ["estimand", .. Fields.Estimate.Names()], Estimates),
        new("fit", ["status", "patients", "rss", "aic", "rivalAic", "lackOfFitPValue"], Summary),
        new("candidates", ["candidate", "status", "aic", "weight"], Candidates),
    ];

    public static TableKind<DataFile> Groups { get; } = new(
        "groups",
        ["dose", "enrolled", "observed", "response", "mean"],
        file => file.Data.Groups.SelectMany(group => file.Responses.Select(
            (response, r) => Row(group.Dose, group.Enrolled, group.Observed, response, group.Means[r]))));

    public static TableKind<InterimResult>[] Interim { get; } =
    [
        new("design", PlanTables.DesignColumns, interim => PlanTables.Designs(interim.Design, interim.Overall)),
        new("interim", ["stage", "fallbackUsed", "efficiencyBound", "unchangedEfficiency"], Decision),
    ];

    public static TableKind<ReplayDocument>[] Replay { get; } =
    [
        new("stages", ["trial", "strategy", "stage", "fallbackUsed", "dose", "patients"], Stages),
        new("estimates", ["trial", "strategy", "estimand", .. Fields.Estimate.Names()], replay => replay.Strategies
            .SelectMany(trial => Estimates(trial.Fit), (trial, row) => Row([replay.Trial, trial.Strategy, .. row]))),
    ];

    private static IEnumerable<object?[]> Estimates(FitResult fit) =>
        fit.Estimates.Concat(fit.Targets).Select(pair => Fields.Estimate.Row(pair.Value, pair.Key));

    private static IEnumerable<object?[]> Summary(FitResult fit) =>
        [Row(Wording.Status(fit.Status), fit.Patients, fit.Rss, fit.Aic, fit.Rival?.Aic, fit.Rival?.LackOfFitPValue)];

    private static IEnumerable<object?[]> Candidates(FitResult fit) =>
        (fit.Candidates ?? []).Select(curve => Row(curve.Name, Wording.Status(curve.Status), curve.Aic, curve.Weight));

    private static IEnumerable<object?[]> Decision(InterimResult interim) =>
        [Row(interim.Stage, interim.FallbackUsed, interim.Certificate.EfficiencyBound, interim.Unchanged.Efficiency)];

    private static IEnumerable<object?[]> Stages(ReplayDocument replay) =>
        from trial in replay.Strategies
        from stage in trial.Stages.Index()
        from dose in stage.Item.Design.Doses.Zip(stage.Item.Design.Patients!)
        select Row(replay.Trial, trial.Strategy, stage.Index, stage.Item.FallbackUsed, dose.First, dose.Second);
}
