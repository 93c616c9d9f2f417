using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a study report, which rest on no curve: the results by arm, and by stage and arm.</summary>
internal static class ArmTables
{
    private const int MostArms = 50;

    public static TableList<FitResult> Final { get; } = new(Arms(withPValues: true), Adjustment(), StageMeans());

    /// <summary>People get no p-values at an interim, where the protocol tests nothing.</summary>
    public static TableList<FitResult> Interim { get; } = new(Arms(withPValues: false), StageMeans());

    public static Estimate? DifferenceOf(ArmResult arm) =>
        arm.Difference is { } own ? new Estimate(own.Value, own.Se, own.Lower, own.Upper) : null;

    private static ITable<FitResult> Arms(bool withPValues) => Table<FitResult>
        .Of("arms", at => (at.Result.Arms ?? []).Select(arm => new Row(at, arm)))
        .Titled(row => $"Results by arm, with {Level(row.Scenario.Fit.Level)} intervals")
        .Field("arm", row => row.Arm.Name)
        .Field("dose", row => row.Arm.Dose)
        .Field("regimen", row => row.Arm.Regimen)
        .LabelByArm(row => Label(row.Scenario, row.Arm.Name, row.Arm.Dose), row => row.Arm.Name)
        .Number("patients", "Patients", row => row.Patients, patients => Count((long)patients))
        .EstimateFields("mean", row => row.Arm.Mean)
        .Number("Mean (SE)", row => row.Arm.Rate is null ? new Cell(Number(row.Arm.Mean.Value), row.MeanError) : "")
        .Number("sd", "SD", row => row.Arm.Sd, sd => Number(sd, 3))
        .EstimateFields("difference", row => DifferenceOf(row.Arm))
        .Number("Difference", row => row.Arm.Rate is null ? WithInterval(DifferenceOf(row.Arm)) : "")
        .Field("df", row => row.Arm.Difference?.Df)
        .Field("p", row => row.Arm.Difference?.P)
        .Field("adjustedP", row => row.Arm.Difference?.AdjustedP)
        .EstimateFields("rate", row => row.Arm.Rate)
        .Number("Rate", row => WithInterval(row.Arm.Rate, inPercent: row.IsBinary))
        .EstimateFields("riskDifference", row => row.Arm.RiskDifference)
        .Number("Risk difference", row => WithInterval(row.Arm.RiskDifference, inPercent: true))
        .EstimateFields("oddsRatio", row => row.Arm.OddsRatio)
        .Number("Odds ratio", row => WithInterval(row.Arm.OddsRatio))
        .EstimateFields("rateRatio", row => row.Arm.RateRatio)
        .Number("Rate ratio", row => WithInterval(row.Arm.RateRatio))
        .Number("p", row => withPValues ? row.PValue(row.Arm.Difference?.P) : "")
        .Number("Dunnett's p", row => withPValues ? row.PValue(row.Arm.Difference?.AdjustedP) : "")
        .Noted(row => Note(row.At, withPValues));

    private static string? Note(Subject<FitResult> at, bool withPValues)
    {
        Scenario scenario = at.Scenario;
        string[] adjustments = Phrases.Given(
            at.Result.Visits is not null && scenario.Visits is { Baseline: true } ? "the baseline" : null,
            scenario.AdjustsStages ? "the stages" : null,
            at.Result.Covariates is { Count: > 0 } ? "the covariates" : null);
        return Phrases.Join(
            "Each arm is compared with the control, without any curve.",
            at.Result.Visits is not null && VisitText.UsesEarlyVisits(scenario)
                ? "The estimates are the mixed model's at the last visit, and the patients are those who have it."
                : null,
            adjustments.Length > 0 ? $"The estimates are adjusted for {List(adjustments)}." : null,
            withPValues
                ? $"The p-values are {(scenario.Test?.Sides == 1 ? "one" : "two")}-sided, and only Dunnett's allow for "
                    + "the number of doses."
                : null,
            withPValues && scenario.Response is not NormalResponse ? "They come from large-sample theory." : null,
            withPValues && scenario.AllocationFollowsData ? "They do not allow for the adaptation." : null);
    }

    private static ITable<FitResult> Adjustment() => Table<FitResult>
        .Of("adjusted", at =>
            from analysis in at.Result.Adjusted is { } adjusted
                ? new[] { (Name: "pooled", Fit: at.Result), (Name: "adjusted", Fit: adjusted) }
                : []
            from quantity in Quantities(at.Scenario, analysis.Fit)
            select (Analysis: analysis.Name, Quantity: quantity))
        .Titled("Pooled, and adjusted for the stages")
        .Field("analysis", row => row.Analysis)
        .Field("estimand", row => row.Quantity.Name)
        .Field("arm", row => row.Quantity.Arm)
        .Label("Result", row => row.Quantity.Title)
        .Fields(row => row.Quantity.Estimate)
        .Across(row => Capitalise(row.Analysis), row => row.Quantity.Cell);

    private static IEnumerable<Quantity> Quantities(Scenario scenario, FitResult fit) =>
    [
        .. from test in new[] { fit.Test }.OfType<TestResult>()
           let p = Estimate.Missing with { Value = test.P }
           select new Quantity("p", null, "p-value of the test", p, TestText.P(test.P, scenario.Test!.Alpha)),
        .. from target in fit.Targets
           let cell = new Cell(Number(target.Value.Value), FitSentences.Interval(target.Value))
           select new Quantity(target.Key, null, Target(target.Key), target.Value, cell),
        .. from arm in fit.Arms ?? []
           let difference = DifferenceOf(arm)
           where difference is not null
           let title = $"Difference at dose {arm.Name}{ResponseText.Scale(scenario.Response)}"
           select new Quantity("difference", arm.Name, title, difference!.Value, WithInterval(difference)),
    ];

    private static ITable<FitResult> StageMeans() => Table<FitResult>
        .Of("stage-means", at => (at.Result.StageMeans ?? [])
            .OrderBy(mean => at.Scenario.Arms.Count > 0 ? 0 : mean.Dose)
            .Select(mean => (at.Scenario, Mean: mean)))
        .Titled(row => $"The observed {ResponseText.MeanName(row.Scenario.Response)} by stage (patients)")
        .AtMost(MostArms, "arms")
        .Fields(row => row.Mean)
        .LabelByArm(row => Label(row.Scenario, row.Mean.Arm, row.Mean.Dose), row => row.Mean.Arm)
        .Across(row => $"Stage {Count(row.Mean.Stage)}", row => new Cell(
            ResponseText.Mean(row.Scenario.Response, row.Mean.Mean),
            row.Mean.Patients > 0 ? Count(row.Mean.Patients) : null));

    private static ArmLabel Label(Scenario scenario, string name, double? dose) =>
        new(dose ?? double.NaN, scenario.Arms.Count > 0 ? name : null);

    /// <summary>"0.12 (0.03 to 0.21)"; blank where the estimate does not apply.</summary>
    private static Cell WithInterval(Estimate? estimate, bool inPercent = false)
    {
        string Text(double value) => inPercent ? Percent(value) : Number(value, 3);
        return estimate is not { } own ? ""
            : new Cell(Text(own.Value), double.IsNaN(own.Lower) ? null : $"{Text(own.Lower)} to {Text(own.Upper)}");
    }

    private sealed record Quantity(string Name, string? Arm, string Title, Estimate Estimate, Cell Cell);

    private sealed record Row(Subject<FitResult> At, ArmResult Arm)
    {
        public Scenario Scenario => At.Scenario;

        public bool IsBinary => Scenario.Response.Terms.Values == OutcomeValues.YesOrNo;

        /// <summary>Null for estimates that do not say how many patients they rest on.</summary>
        public double? Patients => At.Result.Patients > 0 ? Arm.Patients : null;

        public string? MeanError => double.IsNaN(Arm.Mean.Se) ? null : Number(Arm.Mean.Se, 3);

        public string PValue(double? p) => p is { } known ? TestText.P(known, Scenario.Test?.Alpha ?? 0) : "";
    }
}
