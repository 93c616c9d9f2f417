using DoseGrain.Reports.Sentences;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Tables;

/// <summary>The tables of a fit, of the data that it rests on, and of the interim and the replay that use it.</summary>
internal static class FitTables
{
    /// <summary>The most rows shown. Doses given by body weight would have one for nearly every patient.</summary>
    private const int MostDoses = 50;

    public static TableList<FitResult> Fit { get; } =
        new(Estimates(), Summary(), Candidates(), CandidateEstimates(), Regimens(), Effects(), Covariates(), Curve());

    public static TableList<TrialData> Data { get; } = new(Groups());

    public static TableList<InterimResult> Interim { get; } = new(
        DesignTables.Records<InterimResult>(interim => (interim.Design, interim.Overall)), Decision(), Posterior());

    public static TableList<ReplayDocument> Replay { get; } =
        new([Stages(), ReplayedEstimates(), ReplayedMeasures(), .. TestTables.Replay]);

    private static string Whole(double patients) => Count((long)patients);

    /// <summary>Estimates need not say how many patients they rest on.</summary>
    private static double? Patients(TrialData data, int patients) =>
        data.Estimates is { Patients: null } ? null : patients;

    private static IEnumerable<(string Name, string Title, Estimate Estimate)> EstimatesOf(FitResult fit) =>
    [
        .. fit.Estimates.Select(pair => (pair.Key, pair.Key, pair.Value)),
        .. fit.Targets.Select(pair => (pair.Key, $"{Target(pair.Key)} (target)", pair.Value)),
    ];

    private static ITable<FitResult> Estimates() => Table<FitResult>
        .Of("estimates", at => EstimatesOf(at.Result).Select(row => (At: at, row.Name, row.Title, row.Estimate)))
        .Only((row, _) => row.At.Result.Candidates is null
            ? row.At.Result.Status != FitStatus.Failed
            : row.At.Result.Leading() is not null && row.At.Result.Targets.ContainsKey(row.Name))
        .Titled(row => row.At.Result.Candidates is null
            ? ""
            : $"Targets on the {FitSentences.Curve(row.At.Scenario, row.At.Result)}")
        .Field("estimand", row => row.Name)
        .Label("Estimate of", row => row.Title)
        .Estimating(row => row.Estimate, row => row.At.Scenario, row => row.Name)
        .Field("curve", row => CurveOf(row.At.Result, row.Name));

    /// <summary>With candidates, the parameters and the targets may be of different curves.</summary>
    private static string? CurveOf(FitResult fit, string estimand) =>
        fit.Targets.ContainsKey(estimand) ? fit.TargetsOf : fit.EstimatesOf;

    private static Table<FitResult, TRow> Estimating<TRow>(
        this Table<FitResult, TRow> table,
        Func<TRow, Estimate> estimate,
        Func<TRow, Scenario> scenario,
        Func<TRow, string>? estimand = null) => table
        .Fields(estimate)
        .Number("Value", row => Number(estimate(row).Value))
        .Number("Standard error", row => Number(estimate(row).Se))
        .Number(
            row => FitSentences.IntervalName(scenario(row)),
            row => FitSentences.Interval(WithoutNegativeDose(scenario(row), estimand?.Invoke(row), estimate(row))));

    /// <summary>The parameter ed50 is a dose, so people see its Wald interval end at 0, as a target's does.</summary>
    private static Estimate WithoutNegativeDose(Scenario scenario, string? estimand, Estimate estimate) =>
        estimate is { Lower: < 0, Value: >= 0, LowerEnd: null } && scenario.Doses.Min >= 0
        && estimand?.Split('/')[0].Split('.')[^1] == "ed50"
            ? estimate with { Lower = 0, LowerEnd = IntervalEnd.PastRange }
            : estimate;

    /// <summary>People see the same estimates in the other tables, under names such as ed50/QD.</summary>
    private static ITable<FitResult> Regimens() => Table<FitResult>
        .Of("regimens", at =>
            from regimen in at.Result.Regimens?.AsEnumerable() ?? []
            from row in regimen.Value.Estimates.Select(pair => (pair.Key, pair.Value, Curve: at.Result.EstimatesOf))
                .Concat(regimen.Value.Targets.Select(pair => (pair.Key, pair.Value, Curve: at.Result.TargetsOf)))
            select (Regimen: regimen.Key, Name: row.Key, Estimate: row.Value, row.Curve))
        .Field("regimen", row => row.Regimen)
        .Field("estimand", row => row.Name)
        .Fields(row => row.Estimate)
        .Field("curve", row => row.Curve);

    private static ITable<FitResult> Summary() => Table<FitResult>
        .Of("fit", at => new[] { at.Result })
        .Titled(fit => fit.Candidates is null ? "" : "The fit of the planning model")
        .Only((fit, _) => fit.Candidates is null || fit.Rival is not null || fit.Sd is not null)
        .Label("status", "Fit", fit => Wording.Status(fit.Status))
        .Number("patients", "Patients", fit => fit.FittedEstimates > fit.Patients ? null : fit.Patients, Whole)
        .Field("rss", fit => fit.Rss)
        .Number("RSS", fit => double.IsNaN(fit.Rss) ? "" : Number(fit.Rss, 6))
        .Number("Residual SD", fit => List(fit.Sd?.Select(sd => Number(sd)) ?? []))
        .Number("aic", "AIC", fit => fit.Aic, aic => Fixed(aic, 2))
        .Number("rivalAic", "Rival's AIC", fit => fit.Rival?.Aic, aic => Fixed(aic, 2))
        .Number("lackOfFitPValue", "p of its lack of fit", fit => fit.Rival?.LackOfFitPValue, p => Number(p, 3))
        .Number("size", "Negative binomial size", fit => fit.Size, size => Number(size));

    private static ITable<FitResult> Candidates() => Table<FitResult>
        .Of("candidates", at => at.Result.Candidates ?? [])
        .Titled("Candidate curves in the light of the data")
        .Label("candidate", "Curve", curve => curve.Name)
        .Field("status", curve => curve.Status)
        .Text("Fit", curve => Wording.Status(curve.Status))
        .Number("aic", "AIC", curve => curve.Aic, aic => Fixed(aic, 2))
        .Number("weight", "Weight", curve => curve.Weight, weight => Percent(weight))
        .Field("selected", curve => curve.Selected)
        .Number("size", "Negative binomial size", curve => curve.Size, size => Number(size));

    private static ITable<FitResult> CandidateEstimates() => Table<FitResult>
        .Of("candidate-estimates", at =>
            from curve in at.Result.Candidates ?? []
            from row in curve.Targets.Select(pair => (pair.Key, pair.Value, IsTarget: true))
                .Concat(curve.Estimates.Select(pair => (pair.Key, pair.Value, IsTarget: false)))
            select (At: at, Curve: curve, Name: row.Key, Estimate: row.Value, row.IsTarget))
        .Only((row, _) => row.Curve.Status != FitStatus.Failed && (row.IsTarget || row.At.Index is null))
        .First(row => row.IsTarget)
        .Titled(row => $"Each candidate's own {(row.IsTarget ? "targets" : "parameters")}")
        .Label("candidate", "Curve", row => row.Curve.Name)
        .Field("estimand", row => row.Name)
        .Label("Estimate of", row => row.IsTarget ? Target(row.Name) : row.Name)
        .Estimating(row => row.Estimate, row => row.At.Scenario, row => row.Name);

    private static ITable<FitResult> Covariates() => Table<FitResult>
        .Of("covariates", at => (at.Result.Covariates ?? []).Select(effect => (At: at, Effect: effect)))
        .Titled(row => $"Covariates{(row.At.Result.Candidates is null ? "" : " beside the planning model")}"
            + ResponseText.Scale(row.At.Scenario.Response))
        .Noted(_ => "Curves are those of a patient with the mean of each covariate, and each level's share.")
        .AtMost(MostDoses, "coefficients")
        .Fields(row => row.Effect)
        .Label("Covariate", row => row.Effect is { Level: { } level } effect
            ? $"{effect.Name}: {level} against {effect.Reference}"
            : $"{row.Effect.Name}, per unit")
        .Number("Value", row => Number(row.Effect.Value))
        .Number("Standard error", row => Number(row.Effect.Se))
        .Number(
            row => $"{Level(row.At.Scenario.Fit.Level)} Wald interval",
            row => FitSentences.Interval(new Estimate(0, 0, row.Effect.Lower, row.Effect.Upper)))
        .Number("Mean", row => Number(row.Effect.Mean));

    /// <summary>CSV only: the report draws the curve as a chart.</summary>
    private static ITable<FitResult> Curve() => Table<FitResult>
        .Of("curve", at => (at.Result.Curve ?? []).Select(point => (At: at, Point: point)))
        .Field("response", row => row.Point.Response ?? row.At.Scenario.Model.Responses[0])
        .Field("dose", row => row.Point.Dose)
        .Fields(row => AsEstimate(row.Point))
        .Field("regimen", row => row.Point.Regimen);

    private static Estimate AsEstimate(DoseEstimate at) =>
        new(at.Value, at.Se, at.Lower, at.Upper) { LowerEnd = at.LowerEnd, UpperEnd = at.UpperEnd };

    private static ITable<FitResult> Effects() => Table<FitResult>
        .Of("effects", at => at.Result.Effects
            .Zip(Distinct([.. at.Result.Effects.Select(effect => effect.Dose)]))
            .Select(row => (At: at, Effect: row.First, Dose: row.Second)))
        .Titled(row => $"Fitted effects over the lowest dose{ResponseText.Scale(row.At.Scenario.Response)}")
        .AtMost(MostDoses, "effects")
        .Field("response", row => row.Effect.Response ?? row.At.Scenario.Model.Responses[0])
        .Label("Response", row => row.Effect.Response ?? "")
        .Field("dose", row => row.Effect.Dose)
        .LabelByArm(row => new ArmLabel(row.Effect.Dose, row.Effect.Arm), row => row.Effect.Arm ?? row.Dose)
        .Estimating(row => AsEstimate(row.Effect), row => row.At.Scenario)
        .Field("arm", row => row.Effect.Arm)
        .Field("regimen", row => row.Effect.Regimen);

    private static ITable<TrialData> Groups() => Table<TrialData>
        .Of("groups", at =>
            from arms in new[] { at.Result.Groups.Select(each => ArmLabel.OfKey(at.Scenario, each.Dose)).ToArray() }
            from dose in at.Result.Groups.Zip(arms, ArmLabel.Texts(arms))
            from response in at.Scenario.Model.Responses.Index()
            let mean = dose.First.Means[response.Index]
            select (At: at, Group: dose.First, Arm: dose.Second, Text: dose.Third, response.Item, Mean: mean))
        .Titled(row => row.At.Result switch
        {
            { Visits: not null } => "The data at the last visit, not adjusted",
            { Estimates: null } when row.At.Scenario.Fit.Missing == MissingOutcomes.NonResponder =>
                "The data, before non-responders are imputed",
            { Rows: not null } => "The data, not adjusted",
            _ => "The data",
        })
        .AtMost(MostDoses, "doses")
        .Field("dose", row => row.Arm.Dose)
        .LabelByArm(row => row.Arm, row => row.Text)
        .Number("enrolled", "Enrolled", row => Patients(row.At.Result, row.Group.Enrolled), Whole)
        .Number("observed", "With an outcome", row => Patients(row.At.Result, row.Group.Observed), Whole)
        .Field("response", row => row.Item)
        .Field("mean", row => row.Mean)
        .Field("arm", row => row.Arm.Name)
        .Across(
            row => ResponseText.MeanTitle(row.At.Scenario.Response, row.Item),
            row => ResponseText.Mean(row.At.Scenario.Response, row.Mean));

    private static ITable<InterimResult> Decision() => Table<InterimResult>
        .Of("interim", at => new[] { at.Result })
        .Field("stage", interim => interim.Stage)
        .Field("fallbackUsed", interim => interim.FallbackUsed)
        .Field("efficiencyBound", interim => interim.Certificate.EfficiencyBound)
        .Field("unchangedEfficiency", interim => interim.Unchanged.Efficiency)
        .Field("expectedError", interim => interim.LookAhead?.ExpectedError)
        .Field("expectedErrorIfEven", interim => interim.LookAhead?.ExpectedErrorIfEven);

    private static ITable<InterimResult> Posterior() => Table<InterimResult>
        .Of("posterior", at => at.Result.LookAhead?.Candidates ?? [])
        .Titled("The candidates at their stated shapes, as the look-ahead rule weighs them")
        .Label("candidate", "Curve", curve => curve.Name)
        .Number("probability", "Probability", curve => curve.Probability, probability => Percent(probability))
        .Number("scale", "Effect, of the stated one", curve => curve.Scale, scale => Percent(scale, 0))
        .Number("scaleSd", "Its SD", curve => curve.ScaleSd, sd => Percent(sd, 0));

    private static ITable<ReplayDocument> Stages() => Table<ReplayDocument>
        .Of("stages", at =>
            from trial in at.Result.Strategies
            from stage in trial.Stages.Index()
            from dose in stage.Item.Design.Labels().Zip(stage.Item.Design.Patients!)
            select (at.Result.Trial, trial.Strategy, stage.Index, stage.Item.FallbackUsed, dose.First, dose.Second))
        .Field("trial", row => row.Trial)
        .Field("strategy", row => row.Strategy)
        .Field("stage", row => row.Index)
        .Field("fallbackUsed", row => row.FallbackUsed)
        .Field("dose", row => row.First.Dose)
        .Field("patients", row => row.Second)
        .Field("arm", row => row.First.Name);

    private static ITable<ReplayDocument> ReplayedEstimates() => Table<ReplayDocument>
        .Of("estimates", at =>
            from trial in at.Result.Strategies
            from row in EstimatesOf(trial.Fit)
            select (at.Result.Trial, trial.Strategy, trial.Fit, row.Name, row.Estimate))
        .Field("trial", row => row.Trial)
        .Field("strategy", row => row.Strategy)
        .Field("estimand", row => row.Name)
        .Fields(row => row.Estimate)
        .Field("curve", row => CurveOf(row.Fit, row.Name));

    private static ITable<ReplayDocument> ReplayedMeasures() => Table<ReplayDocument>
        .Of("measures", at =>
            from trial in at.Result.Strategies
            from measure in trial.Measures
            select (at.Result.Trial, trial.Strategy, Info: Measures.Find(measure.Key), measure.Value))
        .Titled("The trial's measures")
        .Field("trial", row => row.Trial)
        .Label("strategy", "Strategy", row => row.Strategy)
        .Field("measure", row => row.Info.Name)
        .Field("value", row => row.Value)
        .Across(row => row.Info.Title, row => (row.Info.IsRate, row.Value) switch
        {
            (true, 0) => "no",
            (true, 1) => "yes",
            _ => Number(row.Value),
        });
}
