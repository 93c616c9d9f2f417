namespace DoseGrain.Statistics;

/// <summary>Puts a trial's fit into the records and words of a result.</summary>
internal static class FitReport
{
    /// <param name="test">The outcome of the trial's test, in a final analysis.</param>
    /// <param name="isReal">Whether to add the arms, the band, and the limits of targets that were not found.</param>
    public static FitResult Of(Scenario scenario, TrialFit trial, TestOutcome? test = null, bool isReal = false)
    {
        Analyst analyst = trial.Analyst;
        var labels = new ArmLabels(scenario.Layout);
        IFittedCurve? curve = analyst.Conclude(trial, test);
        ProfileIntervals? profile = analyst.FindLimits(trial);
        CurveFit fit = trial.Main;
        SufficientStatistics groups = fit.Sample.Data.Groups;
        int responses = scenario.Model.Components.Count;
        int parameters = trial.Parameters.Length;
        KeyValuePair<string, Estimate>[] named =
            [.. Analyst.EstimandsOf(scenario).Zip(trial.Estimates, KeyValuePair.Create)];
        KeyValuePair<string, Estimate>[] targets = [.. named[parameters..].Select((pair, t) => KeyValuePair.Create(
            pair.Key,
            isReal && curve is not null && double.IsNaN(pair.Value.Value)
                ? (profile ?? analyst.ProfilesOf(trial)).Unreached(t)
                : WithoutNegativeDose(scenario, t, pair.Value)))];
        bool normal = fit.Status != FitStatus.Failed && !fit.Covariance.IsEmpty;
        bool hasCandidates = trial.Candidates.Length > 0;
        string aside = Aside(scenario, trial);
        var result = new FitResult
        {
            Status = fit.Status,
            EstimatesOf = hasCandidates ? NameOfModel(trial) : null,
            Estimates = new OrderedDictionary<string, Estimate>(named[..parameters]),
            TargetsOf = trial.Selected < 0 ? null
                : scenario.Fit.Select == SelectionRule.Average ? "average"
                : analyst.CandidateNames[trial.Selected],
            Targets = new OrderedDictionary<string, Estimate>(targets),
            Regimens = RegimensOf(scenario.Layout, named[..parameters], targets),
            Arms = isReal ? ArmTable.Of(scenario, fit.Sample.Data) : null,
            Effects = curve is null ? [] : [.. new Effects(scenario).Table(curve, profile).Select(labels.Of)],
            Curve = isReal && curve is not null ? [.. ConfidenceBand.Of(scenario, curve)] : null,
            Rss = normal && responses == 1 ? fit.Covariance[0] * groups.Patients : double.NaN,
            Aic = fit.Aic,
            Sd = normal ? [.. Enumerable.Range(0, responses).Select(r => Sd(fit, r * (responses + 1)))] : null,
            Correlation = normal && responses > 1 ? Correlations([.. fit.Covariance], responses) : null,
            Size = fit.Size,
            Patients = groups.KnowsPatients ? groups.Patients : 0,
            FittedEstimates = groups.Supplied.Count > 0 ? groups.ObservedDoses : null,
            Covariates = CovariateEffects.Of(trial, scenario.Fit.Level),
            Candidates = hasCandidates ? Candidates(scenario, trial, profile) : null,
            Rival = trial.Rival is { } rival ? new RivalFit(rival.Aic, rival.LackOfFit()) : null,
            Model = fit.Model,
            Warnings =
            [
                .. analyst.Warnings,
                .. isReal ? ArmTable.Remarks(scenario, fit.Sample.Data) : [],
                .. Failures(trial, aside),
                .. BoundRemarks.Of(scenario, trial, aside),
                .. DirectionRemarks.Of(scenario, trial.Leading),
                .. MissingValueWarnings(trial, named),
                .. IntervalRemarks.Of(trial.Leading == fit ? named : named[parameters..]),
                .. fit.Status == FitStatus.Failed ? [] : fit.Estimator.Likelihood.Remarks(fit.Sample),
            ],
        };
        return isReal ? VisitReport.AddTo(result, scenario, fit.Sample.Data) : result;
    }

    /// <summary>Why a fit failed, in words that follow a colon.</summary>
    public static string Failure(CurveFit fit) => fit.LacksDoses
        ? Invariant($"the curve needs outcomes at {fit.Estimator.DosesNeeded} doses, and has {fit.Sample.Points.Count}")
        : fit.LackingArms() is { } arms ? arms.Reason
        : fit.IsSeparated
            ? "the outcomes are separated, so the likelihood has no maximum, as when an arm has no event or only "
                + "responders"
            : "the likelihood has no finite maximum within the bounds, or there are too few patients";

    /// <summary>Cuts the Wald interval of a target dose off at 0.</summary>
    private static Estimate WithoutNegativeDose(Scenario scenario, int target, Estimate estimate) =>
        estimate is { Lower: < 0, Value: >= 0 } && scenario.DoseRange.Min >= 0
        && ((TargetCriterion)Targets.GoalsOf(scenario.Criterion)[target].Criterion).IsDose
            ? estimate with { Lower = 0, LowerEnd = IntervalEnd.PastRange }
            : estimate;

    /// <summary>Each regimen's own and shared estimates, under their names without the regimen.</summary>
    private static OrderedDictionary<string, RegimenFit>? RegimensOf(
        ArmLayout? arms,
        KeyValuePair<string, Estimate>[] parameters,
        KeyValuePair<string, Estimate>[] targets)
    {
        static OrderedDictionary<string, Estimate> Own(Regimen regimen, KeyValuePair<string, Estimate>[] all) => new(
            from pair in all
            let stated = pair.Key.Split('/')[0]
            where pair.Key == stated || pair.Key == regimen.Qualify(stated)
            select KeyValuePair.Create(stated, pair.Value));
        return arms is { Regimens.Length: > 1 }
            ? new(arms.Regimens.Select(regimen =>
                KeyValuePair.Create(regimen.Name!, new RegimenFit(Own(regimen, parameters), Own(regimen, targets)))))
            : null;
    }

    /// <summary>The words before a warning about the model's fit; none unless another curve leads.</summary>
    private static string Aside(Scenario scenario, TrialFit trial) => trial.Leading == trial.Main ? ""
        : scenario.Fit.Select == SelectionRule.Average ? $"For the curve '{NameOfModel(trial)}' alone: "
        : $"For the curve '{NameOfModel(trial)}', which was not selected: ";

    private static IEnumerable<string> Failures(TrialFit trial, string aside)
    {
        if (trial.Main.Status == FitStatus.Failed)
        {
            yield return $"{aside}The fit failed: {Failure(trial.Main)}.";
        }

        int[] separated = [.. Enumerable.Range(0, trial.Candidates.Length)
            .Where(i => trial.Candidates[i].IsSeparated && trial.Candidates[i] != trial.Main)];
        if (separated.Length > 0)
        {
            string names = Names.Listed([.. separated.Select(i => trial.Analyst.CandidateNames[i])]);
            yield return $"There is no fit of {names}: {Failure(trial.Candidates[separated[0]])}. The choice of a "
                + "curve is among the other candidates.";
        }
    }

    /// <summary>
    /// The name of the model's fit. Candidates of one type share that fit, and the selected one gives it its name.
    /// </summary>
    private static string NameOfModel(TrialFit trial) =>
        trial.Selected >= 0 && trial.Leading == trial.Main ? trial.Analyst.CandidateNames[trial.Selected]
        : Array.IndexOf(trial.Candidates, trial.Main) is >= 0 and int own ? trial.Analyst.CandidateNames[own]
        : "model";

    private static double Sd(CurveFit fit, int entry) => fit.DegreesOfFreedom < 1
        ? double.NaN
        : Math.Sqrt(fit.Covariance[entry] * fit.Sample.Patients / fit.DegreesOfFreedom);

    private static double[][] Correlations(double[] covariance, int size) =>
    [
        .. covariance.Chunk(size).Select((row, r) =>
            row.Select((entry, s) => entry / Math.Sqrt(row[r] * covariance[s * (size + 1)])).ToArray()),
    ];

    private static CandidateFit[] Candidates(Scenario scenario, TrialFit trial, ProfileIntervals? profile) =>
    [
        .. trial.Candidates.Select((fit, i) =>
        {
            Model model = fit.Estimator.Space.Model;
            WaldIntervals intervals = trial.Analyst.WaldOfCandidate(trial, i);
            var wald = new Estimate[model.Free.Length];
            intervals.FindParameters(wald);
            Estimate Parameter(int k) => profile is null ? wald[k]
                : fit == trial.Main ? trial.Estimates[k]
                : profile.Parameter(fit.Estimator, k, wald[k]);
            Estimate Target(int t) => profile?.Target(fit.Estimator, t, intervals.Target(t)) ?? intervals.Target(t);
            return new CandidateFit(trial.Analyst.CandidateNames[i], fit.Status, fit.Aic, trial.Weights[i])
            {
                Selected = i == trial.Selected,
                Size = fit.Size,
                Estimates = Named(model.Free.Select(k => model.Names[k]), Parameter),
                Targets = Named(Targets.NamesOf(scenario.Criterion), t => WithoutNegativeDose(scenario, t, Target(t))),
                Model = fit.Model,
            };
        }),
    ];

    private static OrderedDictionary<string, Estimate> Named(IEnumerable<string> names, Func<int, Estimate> estimate) =>
        new(names.Select((name, i) => KeyValuePair.Create(name, estimate(i))));

    private static IEnumerable<string> MissingValueWarnings(TrialFit trial, KeyValuePair<string, Estimate>[] named)
    {
        if (named.Any(pair => !double.IsNaN(pair.Value.Value) && double.IsNaN(pair.Value.Se)))
        {
            yield return "No standard errors: the data cannot tell the parameters apart, or leave no residual.";
        }

        foreach ((string name, Estimate target) in named[trial.Parameters.Length..])
        {
            if (double.IsNaN(target.Value) && trial.Status != FitStatus.Failed)
            {
                yield return $"The fitted curve has no {name} within the dose range.";
            }
        }

        if (trial.Rival is { } rival && double.IsNaN(rival.LackOfFit()))
        {
            yield return "The rival has no lack-of-fit test: that needs replicates, and more doses than parameters.";
        }
    }
}
