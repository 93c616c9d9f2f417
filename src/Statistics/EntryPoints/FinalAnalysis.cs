namespace DoseGrain.Statistics;

/// <summary>The analysis of a finished trial's real data: its test, and then its fit.</summary>
internal sealed class FinalAnalysis
{
    private readonly Scenario study;
    private readonly Scenario scenario;
    private readonly Scenario stated;
    private readonly TrialData data;
    private readonly List<string> warnings = [];
    private readonly Trial trial;
    private Scenario? planned;

    /// <summary>The interim that ended the trial, as far as the records show.</summary>
    private InterimResult? ending;

    public FinalAnalysis(Scenario study, TrialData data)
    {
        this.study = study;
        stated = study with { Simulation = null };
        _ = stated.Validate();
        scenario = stated.Placed();
        this.data = data;
        warnings.AddRange(StageCheck.Caution(scenario));
        trial = new Trial(DataCheck.Read(scenario, data, warnings));
        DataCheck.RequireStages(scenario, trial.Data, scenario.Stages.Count, warnings);
    }

    /// <summary>The records against which the trial is checked.</summary>
    public IReadOnlyList<InterimRecord> Interims { get; init; } = [];

    /// <param name="progress">Gets the share of a calibrated test's null trials that are done.</param>
    public FitResult Result(IProgress<double>? progress, CancellationToken cancellation)
    {
        InterimAuditor? auditor =
            Interims.Count > 0 ? new InterimAuditor(Planned(cancellation), data, Interims, warnings) : null;
        InterimAudit[]? audits = auditor?.Audit(cancellation);
        ending ??= auditor?.Ending;
        FirstStageAnalysis firstStage = scenario.CreateFirstStage(trial.Data, cancellation);
        new Analyst(scenario, firstStage, Fitter.TightTolerance).Fit([trial]);
        FinalTest? test = scenario.Test is not null ? PrepareTest(progress, cancellation) : null;
        TestResult? tested = test?.Describe(trial, cancellation);
        warnings.AddRange(tested is null ? [] : Remarks(tested));
        TestOutcome? outcome = test?.Run(trial, test.NewOutcome(), scenario.Fit.NeedsTest, cancellation);
        FitResult fit = FitReport.Of(scenario, trial.Fit, outcome, isReal: true);
        warnings.AddRange(scenario.AllocationFollowsData ? IntervalRemarks.AfterAdaptation(scenario) : []);
        PosteriorReport? posterior = scenario.HasPosterior ? Posterior(cancellation) : null;
        warnings.AddRange(posterior?.Warnings ?? []);
        return fit with
        {
            Test = tested,
            Interims = audits,
            Posterior = posterior?.Posterior,
            Decision = Decide(posterior?.Decision, cancellation),
            StageMeans = StageMeans.Of(trial.Data, new ArmLabels(scenario.Layout)),
            Adjusted = scenario.PoolingCaution is not null && trial.Data.Count > 1 ? Adjusted(cancellation) : null,
            Warnings = [.. warnings, .. fit.Warnings],
        };
    }

    /// <summary>
    /// The study with the sample size that its interims had: the one that it states, or that has its power.
    /// </summary>
    private Scenario Planned(CancellationToken cancellation) => planned ??=
        stated.Stages.Count > 1 ? PlanBuilder.Sized(study, cancellation) with { Simulation = null } : stated;

    /// <summary>A study without a planned sample size is taken to have planned the size that it reached.</summary>
    private Scenario Sized(CancellationToken cancellation) =>
        scenario with { Patients = Planned(cancellation).TotalPatients ?? (int)trial.Data.Pooled.Enrolled.Total };

    /// <summary>A trial that an interim ended keeps that interim's decision, as the simulated trials do.</summary>
    private DecisionResult? Decide(DecisionResult? onAllData, CancellationToken cancellation)
    {
        if (ending is { Decision: { } early })
        {
            bool isFutility = early.EndsTrial != true;
            warnings.Add(
                Invariant($"The trial ended at the interim before stage {ending.Stage}")
                + (isFutility ? " for futility, which counts as the decision stop. " : ", and keeps that decision. ")
                + "The decision's probabilities are those of the interim's data cut. The estimates and the posterior "
                + "are of all the data.");
            return isFutility ? early with { Outcome = DecisionOutcome.Stop, EndsTrial = true } : early;
        }

        if (onAllData is not null && scenario.MayStop && !ReachedLastStage(cancellation))
        {
            warnings.Add("The data end before the study's last stage, and the decision shown is on all of them. If an "
                + "interim ended the trial, the protocol's decision is that interim's, and a stop for futility is a "
                + (Interims.Count == 0
                    ? "stop. Give the interim's record with --interim."
                    : "stop. The records given confirm no such ending."));
        }

        return onAllData;
    }

    private PosteriorReport Posterior(CancellationToken cancellation)
    {
        var decider = new Decider(scenario);
        DoseSet closed = default;
        if (scenario.ClosesArms && trial.Data.Count > 1)
        {
            var protocol = Protocol.Of(Sized(cancellation), Prior.Of(scenario, cancellation));
            closed = ArmClosing.ClosedBefore(protocol.Stages.Length, trial.Data, protocol, decider.Doses);
        }

        return PosteriorReport.Of(scenario, decider, trial.Analysed, closed);
    }

    /// <summary>The analysis with an intercept for each stage, and the test of a fixed design.</summary>
    private FitResult? Adjusted(CancellationToken cancellation)
    {
        Scenario adjusted = Planned(cancellation) with
        {
            Fit = stated.Fit with { Stages = StageModel.Adjusted },
            Test = stated.Test is null ? null : stated.Test with { Method = TestMethod.Pooled },
        };
        try
        {
            FitResult fit = new FinalAnalysis(adjusted, data) { ending = ending }.Result(progress: null, cancellation);
            return fit with { StageMeans = null, Warnings = [] };
        }
        catch (InvalidScenarioException fault)
        {
            warnings.Add($"There is no result adjusted for the stages beside the pooled one. {fault.Problem}");
            return null;
        }
    }

    private FinalTest PrepareTest(IProgress<double>? progress, CancellationToken cancellation)
    {
        Scenario sized = Sized(cancellation);
        bool adapts = sized.AllocationFollowsData;
        string method = FinalTest.MethodOf(sized, adapts);

        // Supplied estimates of a fixed trial bring their own variances, which null trials could not imitate.
        method = !adapts && trial.Data.Pooled.Supplied.Count > 0 ? TestMethodNames.Exact : method;
        if (method == TestMethodNames.Calibrated)
        {
            CheckAdjustment();
        }

        // A fixed design's test holds its level at any sample size, unless an interim may have stopped the trial.
        bool atAnySize = (!adapts || method == TestMethodNames.Pooled) && !sized.MayStop;
        trial.Decision.Stop = !atAnySize && !MayTest(method, cancellation);
        return FinalTest.Of(
            sized, method, method == TestMethodNames.Calibrated ? Calibrate(sized, progress, cancellation) : null);
    }

    private IEnumerable<string> Remarks(TestResult test)
    {
        if (test.Method == TestMethodNames.Pooled)
        {
            yield return AdaptationCheck.PooledWarning;
        }

        string[] idle = [.. from one in test.Stages ?? [] where double.IsNaN(one.P) select Invariant($"{one.Stage}")];
        if (idle.Length > 0)
        {
            yield return $"Stage {Names.Listed(idle)} has too few outcomes for a test of its own. The combination "
                + "gives such a stage the score 0 at its planned weight, which keeps the level and costs power.";
        }

        if (!trial.Decision.Stop && double.IsNaN(test.Statistic))
        {
            yield return "There is no test: it needs outcomes at two doses where some candidate differs, and for "
                + "normal outcomes some scatter within the doses.";
        }

        foreach (string remark in double.IsNaN(test.P) ? [] : ControlRemarks.Of(scenario, trial.Data.Pooled))
        {
            yield return remark;
        }
    }

    /// <summary>
    /// Warns that null trials have no covariates or supplied estimates, so that their null distribution applies only in
    /// large samples.
    /// </summary>
    private void CheckAdjustment()
    {
        const string otherwise = " Or give each stage's own estimates, for test.method: combination.";
        EstimateCheck.RequirePatients(trial.Data.Pooled, "The calibrated test", otherwise);
        if (trial.Analysed.Analysis.NotSimulated is { } data)
        {
            warnings.Add(
                $"The null trials have plain outcomes, so with {data} the calibrated test holds its level only as far "
                + (scenario.AllocationFollowsData
                    ? "as the sample is large. test.method: combination needs no null trials."
                    : "as the sample is large. test.method: pooled gives the large-sample test."));
        }
    }

    private bool MayTest(string method, CancellationToken cancellation)
    {
        StagedData data = trial.Data;
        int stages = Math.Max(scenario.Stages.Count, 1);
        if (method == TestMethodNames.Combination)
        {
            Require.That(
                data.Count > 0,
                "test.method",
                "The combination test needs to know which stage enrolled each patient, and the data do not say.",
                "Add a column 'stage' with the stages' numbers. If the file has that column or one like it, name it "
                    + "with --stage-column or data.stage.");
            Require.That(
                data.Count <= stages,
                "stages",
                Invariant($"The data have a stage {data.Count - 1}, and the study's last is stage {stages - 1}."),
                "Count the stages from 0.");
        }

        if (data.Count == 0 && !data.Pooled.KnowsPatients)
        {
            warnings.Add("The estimates have no column n, so the test takes them to be those of the whole trial.");
        }

        bool reached = ReachedLastStage(cancellation);
        if (!reached || ending is not null)
        {
            warnings.Add(
                (reached ? "An interim ended the trial." : "The data end before the study's last stage.")
                + " The protocol has no early stop for efficacy, so the test gives no p-value and cannot reject."
                + (scenario.Decision?.Early.Contains(DecisionOutcome.Go) == true
                    ? " An early go is a decision, and no rejection."
                    : ""));
        }

        return reached && ending is null;
    }

    private bool ReachedLastStage(CancellationToken cancellation)
    {
        StagedData data = trial.Data;
        Scenario sized = Sized(cancellation);
        double enrolled = data.Pooled.Enrolled.Total;

        // An interim that waits for completers may come when enrolment is complete, so that no later stage has anyone.
        bool isFull = sized.Stages.Any(stage => stage.Completers is not null)
            && enrolled >= Planned(cancellation).TotalPatients;
        return isFull || (data.Count > 0
            ? data.Count >= sized.Stages.Count
            : !data.Pooled.KnowsPatients || enrolled > new StageSchedule(sized).Patients![..^1].Sum());
    }

    private INullDistributions Calibrate(Scenario sized, IProgress<double>? progress, CancellationToken cancellation)
    {
        // The null trials of a fixed design have the patients who did give an outcome.
        bool adapts = sized.AllocationFollowsData;
        Protocol protocol = adapts
            ? Protocol.Of(sized, Prior.Of(sized, cancellation))
            : Protocol.AsObserved(trial.Data, sized.AdjustsStages);
        VisitCheck.CheckSimulatedSize(sized);
        if (sized.Accrual is { LeavesOutcomesPending: true })
        {
            // The null trials' interims use early visits, which are worth as much as they are correlated with the last.
            VisitCheck.RequireCorrelation(sized);
        }

        warnings.AddRange(AdaptationCheck.CalibrationWarnings(sized));
        var adherence = new Adherence(sized, protocol, trial.Analysed.Analysis, [.. Interims.Select(one => one.Stage)]);
        warnings.AddRange(trial.Decision.Stop || !adapts ? [] : adherence.Check(trial.Data));
        var scale = new NullScale(sized);
        double needed = scale.Trials * (scale.IsSingle ? 1 : 2);
        long done = 0;
        return new Calibration(sized with { Accrual = adapts ? sized.Accrual : null }, [(0, protocol)])
        {
            Threads = Environment.ProcessorCount,
            Simulated = count => progress?.Report((done += count) / needed),
        }.Of(0);
    }
}
