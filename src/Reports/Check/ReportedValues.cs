using DoseGrain.Statistics;
using static DoseGrain.Reports.Check.RValue;

namespace DoseGrain.Reports.Check;

/// <summary>The script's <c>reported</c>: the numbers of a fit, and what the script leaves unchecked of it.</summary>
internal sealed class ReportedValues(FitDocument document)
{
    /// <summary>Data with more doses are compared in their totals, and through the curves.</summary>
    private const int MostListedDoses = 30;

    /// <summary>The confidence band has 54 points for each regimen, and every ninth is compared.</summary>
    private const int BandStep = 9;

    private readonly Scenario scenario = document.Study.Design;
    private readonly ArmNumbers arms = new(document.Study.Design);

    public static string[] EstimateColumns => ["value", "se", "lower", "upper"];

    public static RValue[] Cells(Estimate estimate) => [estimate.Value, estimate.Se, estimate.Lower, estimate.Upper];

    public static RValue Covariates(Scenario scenario, FitResult fit) => Table(
        ["covariate", "level", "reference", .. EstimateColumns],
        from effect in fit.Covariates ?? []
        let number = scenario.Fit.AllCovariates.ToList().IndexOf(effect.Name) + 1
        where number > 0
        select new RValue[]
        {
            number, effect.Level, effect.Reference, effect.Value, effect.Se, effect.Lower, effect.Upper,
        });

    public RValue All()
    {
        IReadOnlyList<DoseGroup> groups = document.Data.Data.Groups;
        int response = StudyValues.TestedResponse(scenario);
        return Record(
        [
            ("engine", document.ComputedBy),
            ("arm_count", groups.Count(group => group.Enrolled > 0 || document.Data.Data.Estimates is not null)),
            ("enrolled", document.Data.Enrolled),
            ("observed", groups.Sum(group => group.Observed)),
            ("groups", Table(
                ["arm", "observed", "mean"],
                groups.Where(_ => groups.Count <= MostListedDoses)
                    .Select(group => new RValue[] { group.Dose, group.Observed, group.Means[response] }))),
            ("covariates", Covariates(scenario, document.Fit)),
            .. Analysis(document.Fit, scenario.AdjustsStages),
            ("adjusted", document.Fit.Adjusted is { } adjusted ? Record(Analysis(adjusted, true)) : null),
            ("unchecked", Vector(Unchecked(document.Fit))),
        ]);
    }

    private static RValue? TestOf(TestResult? test) => test is null ? null : Record(
        ("method", test.Method),
        ("contrasts", Table(["t", "p"], test.Statistics.Values.Select(one => new RValue[] { one.Value, one.P }))),
        ("statistic", test.Statistic),
        ("critical_value", test.CriticalValue),
        ("p", test.P),
        ("rejected", test.Rejected),
        ("opposite_effect", test.OppositeEffect == true),
        ("stages", Table(
            ["stage", "p", "score", "weight"],
            (test.Stages ?? []).Select(stage => new RValue[] { stage.Stage, stage.P, stage.Score, stage.Weight }))));

    private static IEnumerable<(string Kind, Estimate? Estimate)> RatesOf(ArmResult arm) =>
    [
        ("rate", arm.Rate), ("risk difference", arm.RiskDifference), ("odds ratio", arm.OddsRatio),
        ("rate ratio", arm.RateRatio),
    ];

    private (string, RValue?)[] Analysis(FitResult fit, bool adjustsStages) =>
    [
        ("adjusts_stages", adjustsStages),
        ("arms", Table(
            ["arm", "patients", .. EstimateColumns],
            from arm in fit.Arms ?? []
            select (RValue[])[arms.KeyOf(arm.Name, arm.Dose), arm.Patients, .. Cells(arm.Mean)])),
        ("differences", Table(
            ["arm", .. EstimateColumns, "df", "p", "adjusted_p"],
            from arm in fit.Arms ?? []
            let it = arm.Difference
            where it is not null
            select new RValue[]
            {
                arms.KeyOf(arm.Name, arm.Dose), it.Value, it.Se, it.Lower, it.Upper, it.Df, it.P, it.AdjustedP,
            })),
        ("rates", Table(
            ["arm", "kind", .. EstimateColumns],
            from arm in fit.Arms ?? []
            from rate in RatesOf(arm)
            where rate.Estimate is not null
            select (RValue[])[arms.KeyOf(arm.Name, arm.Dose), rate.Kind, .. Cells(rate.Estimate!.Value)])),
        ("visits", VisitsOf(fit.Visits)),
        ("test", TestOf(fit.Test)),
        ("has_candidates", fit.Candidates is not null),
        ("has_final_curve", fit.Curve is not null),
        ("curves", new CurveValues(scenario, fit).All()),
        ("targets", CurveValues.Targets(fit.Targets)),
        ("effects", ByDose(fit.Effects)),
        ("band", ByDose((fit.Curve ?? []).Where((_, i) => i % BandStep == BandStep - 1))),
    ];

    private RValue ByDose(IEnumerable<DoseEstimate> estimates) => Table(
        ["dose", "regimen", .. EstimateColumns],
        from it in estimates
        select new RValue[] { it.Dose, arms.NumberOf(it.Regimen), it.Value, it.Se, it.Lower, it.Upper });

    private RValue? VisitsOf(VisitResult? visits)
    {
        RValue ByVisit(Func<VisitMean, Estimate?> part) => Table(
            ["time", "arm", .. EstimateColumns],
            from mean in visits.Means
            where part(mean) is not null
            select (RValue[])[mean.Time, arms.KeyOf(mean.Arm, mean.Dose), .. Cells(part(mean)!.Value)]);
        return visits is null ? null : Record(
            ("analysed", visits.Analysed),
            ("sd", Vector(visits.Sd)),
            ("correlation", List(visits.Correlation.Select(Vector))),
            ("means", ByVisit(mean => mean.Mean)),
            ("differences", ByVisit(mean => mean.Difference)));
    }

    private IEnumerable<string> Unchecked(FitResult fit)
    {
        (bool Applies, string Text)[] all =
        [
            (scenario.Intervals == IntervalMethod.Profile,
                "The profile-likelihood intervals of the curves, their targets and their effects: DoseFinding has "
                + "none. With fit.intervals: wald, the intervals are checked."),
            (fit.Posterior is not null || fit.Decision is not null,
                "The posterior, any borrowed control and the decision: DoseFinding has no such model."),
            (fit.Curve is not null, "The confidence band between the doses at which it was compared."),
            (fit.Rival is not null, "The rival's AIC and its test of lack of fit."),
            (fit.Interims is not null, "Whether the trial kept to the records of its interims."),
            (fit.StageMeans is not null, "The table of plain means by stage."),
            (fit.Arms?.Any(arm => arm.Sd is not null) == true, "The column of each arm's own SD."),
        ];
        return all.Where(each => each.Applies).Select(each => each.Text);
    }
}
