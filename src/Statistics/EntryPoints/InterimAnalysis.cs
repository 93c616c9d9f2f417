namespace DoseGrain.Statistics;

/// <summary>
/// Applies the simulated trials' interim rules to real data, and certifies the chosen stage on the same fine dose grid
/// as a plan.
/// </summary>
internal sealed class InterimAnalysis
{
    private readonly Scenario scenario;
    private readonly List<string> warnings;
    private readonly Trial trial;
    private readonly Look look;
    private readonly ArmLabels labels;
    private readonly DesignMeasure earlier;
    /// <summary>Null for a fixed stage of a study with arms, which no criterion judges.</summary>
    private readonly Objective? objective;
    private readonly Solver certifier;
    private readonly PlannedStage planned;
    private readonly int stage;
    private readonly int size;

    public InterimAnalysis(Scenario study, TrialData data, int? wanted, CancellationToken cancellation = default)
    {
        scenario = PlanBuilder.Sized(study, cancellation).WithoutSimulation();
        warnings = [.. ScenarioCheck.Run(scenario, needsDesign: scenario.Arms.Count == 0 || scenario.Adapts)];
        scenario = scenario.Placed();
        labels = new ArmLabels(scenario.Layout);
        Require.That(
            scenario.TotalPatients is not null,
            "patients",
            "An interim needs the trial's size.",
            "Give patients, or test.power.");
        trial = new Trial(DataCheck.Read(scenario, data, warnings, isInterim: true));
        EstimateCheck.RequirePatients(trial.Data.Pooled, "An interim");
        int enrolled = (int)Enrolled.Total;
        int begun = scenario.Stages.Count > 0 ? trial.Data.Count : 0;
        if (scenario.Stages.Count == 0)
        {
            scenario = SplitAt(enrolled);
        }

        Require.That(
            scenario.Stages.Count > 1,
            "stages",
            "An interim chooses a later stage, and the study has only one.",
            "Give it a size, and add a stage {} for the patients still to come.");
        var protocol = Protocol.Of(scenario, Prior.Of(scenario, cancellation));
        PlannedStage[] stages = protocol.Stages;
        stage = wanted ?? (enrolled >= protocol.Patients ? StageByCompleters(stages, begun) : null)
            ?? NextStage(stages, begun, enrolled);
        Require.That(
            stage >= 1 && stage < stages.Length,
            "stages",
            Invariant($"Stage {stage} cannot be chosen at an interim."),
            Invariant($"Name one from 1 to {stages.Length - 1}; the first stage is 0."));
        warnings.AddRange(OrderRemarks(begun));
        warnings.AddRange(ControlRemarks.Of(scenario, trial.Data.Pooled));
        DataCheck.RequireStages(scenario, trial.Data, stagesSoFar: stage, warnings);
        planned = stages[stage];
        size = protocol.IsTimedByCompleters ? SizeAfterCompleters(protocol, enrolled) : SizeAfter(enrolled);
        bool hasAdapted = Enumerable.Range(0, stage).Any(protocol.IsSetAtLook);
        warnings.AddRange(hasAdapted ? IntervalRemarks.AfterAdaptation(scenario) : []);
        look = new Look(
            scenario, protocol, Analyst.ForLooks(scenario, scenario.CreateFirstStage(trial.Data, cancellation)));
        look.Decide([trial], new NextStage(stage, size, cancellation));
        warnings.AddRange(EstimateCheck.InterimRemarks(scenario, trial.Analysed));
        certifier = new Solver(scenario.Doses, fine: true) { Cancellation = cancellation };
        earlier = trial.Data.CopyEnrolled(new DesignMeasure(), 1.0 / Math.Max(size, 1), scenario.AdjustsStages);
        if (size > 0 && (IsChosen || scenario.Arms.Count == 0))
        {
            var criterion = new StageObjective(Prior.Of(scenario, cancellation));
            bool atFit = criterion.MoveTo(trial.Fit).Fallback == Fallback.None && Decision.Fallback == Fallback.None;
            objective = atFit ? criterion.AtFit : criterion.AtPlan(cancellation);
        }
    }

    private Decision Decision => trial.Decision;

    private DesignMeasure Enrolled => trial.Data.Pooled.Enrolled;

    private bool IsChosen => planned.Solution is not null && size > 0;

    /// <summary>Whether the stage is an optimal design, which can be proved.</summary>
    private bool IsSolved => IsChosen && scenario.Allocation is null;

    private bool LooksAhead => IsChosen && scenario.Allocation is not null;

    public SensitivityCurve? Sensitivity()
    {
        if (!IsSolved)
        {
            return null;
        }

        _ = Bound();
        return labels.Of(certifier.Sensitivity(objective!, earlier, Decision.Weights));
    }

    public RandomisationBlock Block(int? blockSize)
    {
        Require.That(size > 0, "patients", "Enrolment is complete, so there is no list.", "Leave out the list.");

        // A stage that is timed by completers may take all the patients who are left.
        int places = planned.Completers is null ? size : scenario.TotalPatients!.Value - (int)Enrolled.Total;
        if (objective is null)
        {
            return labels.Of(BlockChoice.OfRatios(WithOpenArms(), stage, places, blockSize));
        }

        double Value(DesignMeasure weights) => objective.Exact(DesignMeasure.Pooled(earlier, weights, asChoice: true));

        // The look-ahead rule has no optimum to approximate, so the block aims at the shares of its whole patients.
        DesignMeasure shares = LooksAhead ? Decision.Patients.Scaled(1.0 / size) : Decision.Weights;
        return labels.Of(new BlockChoice(scenario.Doses, shares, IsChosen, Value).Choose(stage, places, blockSize));
    }

    public InterimResult Result()
    {
        DesignMeasure overall = Enrolled.Scaled();
        overall.Pool(Decision.Patients, 1);
        DesignMeasure pooled = size > 0 ? DesignMeasure.Pooled(earlier, Decision.Weights) : earlier;
        var comparison = Comparison.Of(double.NaN);
        if (objective is not null)
        {
            DesignMeasure unchanged = scenario.AdjustsStages
                ? DesignMeasure.Pooled(earlier, Enrolled.Scaled(1 / Enrolled.Total))
                : Enrolled.Scaled(1 / Enrolled.Total);
            comparison = Comparison.Of(Math.Exp(objective.Exact(unchanged) - objective.Exact(pooled)));
            warnings.AddRange(Remarks(comparison));
            warnings.AddRange(new RivalAudit().Warnings(objective, pooled, "this stage's design"));
        }

        LookFindings findings = look.Describe(trial, new NextStage(stage, size));
        warnings.AddRange(Remarks(findings.Futility));
        warnings.AddRange(findings.Posterior?.Warnings ?? []);
        return new InterimResult
        {
            Fit = look.DescribeFit(trial, isReal: true) with { StageMeans = StageMeans.Of(trial.Data, labels) },
            Futility = findings.Futility,
            Posterior = findings.Posterior?.Posterior,
            Decision = findings.Posterior?.Decision,
            Stage = stage,
            Design = labels.Of(Allocator.Describe(Decision.Weights, Decision.Patients)),
            Overall = labels.Of(Allocator.Describe(pooled, overall)),
            Certificate = IsSolved ? Certification.Of(scenario, Bound(), warnings) : new Certificate(double.NaN, false),
            LookAhead = findings.LookAhead,
            FallbackUsed = Decision.Fallback != Fallback.None,
            Unchanged = comparison,
            Warnings = warnings,
        };
    }

    /// <param name="begun">The stages that the data name; 0 where they name none.</param>
    private static int NextStage(PlannedStage[] stages, int begun, int enrolled) => begun > 0
        ? Math.Min(begun, stages.Length - 1)
        : Enumerable.Range(1, stages.Length - 1).MinBy(s => Math.Abs(stages[s].Before.Total - enrolled));

    /// <summary>Once enrolment is complete, only the completers tell which interim is due.</summary>
    private int? StageByCompleters(PlannedStage[] stages, int begun) => Enumerable.Range(1, stages.Length - 1)
        .Where(s => s >= begun && stages[s - 1].Completers is not null)
        .Select(s => (int?)s)
        .MinBy(s => Math.Abs(stages[s!.Value - 1].Completers!.Value - trial.Data.Pooled.Patients));

    private IEnumerable<string> OrderRemarks(int begun)
    {
        if (begun > stage)
        {
            yield return Invariant($"The data already have patients of stage {begun - 1}, so choosing stage {stage} ")
                + "from them is a look that the study does not plan."
                + (scenario.Test is null ? "" : " No final test allows for it.");
        }
        else if (begun > 0 && begun < stage && Enrolled.Total < scenario.TotalPatients)
        {
            yield return Invariant($"The data end with stage {begun - 1}, so stage {begun} is skipped.");
        }
    }

    /// <summary>Makes a study without stages into one with two: the patients so far, and the rest.</summary>
    private Scenario SplitAt(int enrolled)
    {
        RequireRoom(enrolled);
        warnings.Add("The study has no stages, so the data count as the first and all other patients as the second.");
        if (scenario.Test is not null)
        {
            warnings.Add(
                "Without stages, fit tests the trial as a fixed design, which may exceed its level after this "
                + "adaptation. State the stages in the study.");
        }

        return scenario with { Stages = [new Stage(Patients: enrolled), new Stage()] };
    }

    /// <summary>The study with arms, with a ratio of 0 for each arm that the next stage no longer has.</summary>
    private Scenario WithOpenArms()
    {
        int[] ratios =
        [
            .. scenario.Layout!.Keys.Zip(
                scenario.RatiosOf(scenario.Stages[stage].Ratios),
                (key, ratio) => Decision.Weights.Doses.Contains(key) ? (int)ratio : 0),
        ];
        return scenario with { Stages = [.. scenario.Stages.Select(each => each with { Ratios = ratios })] };
    }

    private double Bound()
    {
        Solution proof = certifier.Solve(objective!, earlier, Decision.Weights.Scaled(), 1e-9);
        return (proof with { Value = certifier.ValueOf(objective!, earlier, Decision.Weights) }).Bound;
    }

    /// <summary>A stage that takes the rest fills the trial to its total. Any other keeps its planned size.</summary>
    private int SizeAfter(int enrolled)
    {
        int patients = planned.Size;
        if (stage == scenario.Stages.Count - 1 && scenario.Stages[stage] is { Share: null, Patients: null })
        {
            RequireRoom(enrolled);
            patients = scenario.TotalPatients!.Value - enrolled;
        }

        if (enrolled != planned.Before.Total)
        {
            warnings.Add(
                Invariant(
                    $"The data have {enrolled} patients where the plan has {planned.Before.Total} before this stage. ")
                + Invariant($"The stage gets {patients}."));
        }

        return patients;
    }

    /// <summary>Enrolment has gone on until the interim, and may even be complete.</summary>
    private int SizeAfterCompleters(Protocol protocol, int enrolled)
    {
        int patients = Math.Max(protocol.SizeOf(stage, enrolled), 0);
        int completers = trial.Data.Pooled.Patients;
        if (protocol.Stages[stage - 1].Completers is int due && (completers > due || enrolled < due))
        {
            warnings.Add(
                Invariant(
                    $"The study holds this interim when {due} patients are due their last visit, and the data have ")
                + Invariant($"{enrolled} patients, of whom {completers} have completed."));
        }

        if (patients == 0)
        {
            warnings.Add("Enrolment is complete, so no patient is left to place or to save.");
        }

        return patients;
    }

    private void RequireRoom(int enrolled) => Require.That(
        enrolled < scenario.TotalPatients,
        "patients",
        Invariant($"The data have {enrolled} patients, which leaves none of the {scenario.TotalPatients} to place."),
        "Raise the total, or use fit for a finished trial.");

    private static IEnumerable<string> Remarks(FutilityResult? futility)
    {
        if (futility is { Stop: true })
        {
            yield return "The futility rule says to stop. It is non-binding: the stage shown is for going on.";
        }
        else if (futility is not null && double.IsNaN(futility.Predictive + futility.ConditionalObserved))
        {
            yield return "The test's prospects are unknown: they need a variance, a final outcome on the control, "
                + "and a fitted curve for any other arm without one. Without them the trial is not stopped.";
        }
    }

    private IEnumerable<string> Remarks(Comparison unchanged)
    {
        if (!IsChosen)
        {
            yield return "The study fixes this stage's doses, so it is not optimised and has no certificate.";
        }
        else if (Decision.Fallback != Fallback.None)
        {
            string cause = FallbackCause.Of(Decision, trial.Fit);
            yield return $"The fallback was used: the stage is chosen at the planning values, because {cause}.";
        }

        if (LooksAhead && Enrolled.Doses.ToArray().Except(scenario.Doses.Levels!).Any())
        {
            yield return "The look-ahead rule leaves out the patients whose dose is none of the study's levels.";
        }

        if (LooksAhead && trial.Analysed.Adjusted is not null)
        {
            yield return "The look-ahead rule takes the estimates as plain means of their patients, with the one "
                + "standard deviation that suits their covariance best.";
        }

        if (scenario.AdjustsStages && Decision.Patients.Doses[0] is var first
            && !(first == scenario.Doses.Control && Decision.Patients.Weights[0] > 0))
        {
            yield return "This stage has no concurrent control. Give the control a doses.minShare.";
        }

        if (!Decision.KeptBounds)
        {
            yield return Certification.BoundsMissed;
        }

        if (!(unchanged.Efficiency > 0))
        {
            yield return "Carrying on unchanged gives no information for this aim, so no number of patients would do.";
        }
    }
}
