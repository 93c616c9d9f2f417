namespace DoseGrain.Statistics;

/// <summary>Gathers what a scenario's plan reports. This part is common to studies with doses and with arms.</summary>
internal abstract class PlanBuilder
{
    private readonly bool isSimulated;

    protected PlanBuilder(Scenario stated, CancellationToken cancellation)
    {
        isSimulated = stated.Simulation is not null;
        stated = stated.WithoutSimulation();
        Warnings = [.. ScenarioCheck.Run(stated, needsDesign: stated.Arms.Count == 0 || stated.Adapts)];
        VisitCheck.RequireCorrelation(stated);
        Scenario = stated.Placed();
        Cancellation = cancellation;
        Labels = new ArmLabels(stated.Layout);
    }

    /// <summary>The result of <see cref="Scenario.Placed"/>, without its simulation.</summary>
    protected Scenario Scenario { get; }

    protected CancellationToken Cancellation { get; }

    protected List<string> Warnings { get; }

    protected ArmLabels Labels { get; }

    public static PlanBuilder For(
        Scenario scenario,
        CancellationToken cancellation,
        IProgress<double>? progress = null) => scenario.Arms.Count > 0
            ? new TrialPlanBuilder(scenario, cancellation)
            : new OptimalPlanBuilder(scenario, cancellation, progress);

    /// <inheritdoc cref="Planner.Sized"/>
    public static Scenario Sized(Scenario scenario, CancellationToken cancellation)
    {
        if (scenario is not { TotalPatients: null, Test.Power: not null })
        {
            return scenario;
        }

        // With a simulation, the plan leaves out the simulated power, which is not needed here.
        Scenario lean = scenario with { Simulation = scenario.Simulation ?? new(), Compare = [] };
        Plan plan = For(lean, cancellation).Build();
        PowerSampleSize size = (plan.Trial?.Test ?? plan.Test)!.SampleSize!;
        Require.That(
            (size.Enrolled ?? size.Patients) <= Limits.Patients,
            "test.power",
            "No number of patients has this power.",
            "Check the candidates' effects, or give patients.");
        return scenario with { Patients = (int)(size.Enrolled ?? size.Patients) };
    }

    public abstract Plan Build();

    /// <summary>The plan, with what the study's prior assumes and what its historical controls cost.</summary>
    public Plan BuildWithPrior()
    {
        Plan plan = Build();
        if (!Scenario.HasPosterior)
        {
            return plan;
        }

        PriorSummary prior = PriorReport.Of(Scenario);
        PowerSampleSize? size = (plan.Trial?.Test ?? plan.Test)?.SampleSize;
        double? patients = Scenario.TotalPatients ?? size?.Enrolled ?? size?.Patients;
        if (prior.Control is { } control && Scenario.Decision is not null && !isSimulated
            && patients <= Limits.Patients)
        {
            Scenario sized = Scenario with { Patients = (int)patients };
            BorrowingPrice[]? price = Borrowing.PriceOf(sized, prior, Cancellation);
            prior = prior with { Control = control with { Price = price } };
            const string Unpriced = "The price of the historical controls would take too long to simulate here. Run "
                + "the study under a flat truth, and vary simulation.controlShift.";
            plan = price is null ? plan with { Warnings = [.. plan.Warnings, Unpriced] } : plan;
        }

        return plan with { Prior = prior };
    }

    public abstract SensitivityCurve Sensitivity();

    /// <summary>The block of the first stage, which is the only one that is known before any data.</summary>
    public abstract RandomisationBlock Block(int? size);

    /// <summary>
    /// The places in the first stage's list. A stage that is timed by completers may take the whole trial.
    /// </summary>
    protected int FirstStagePatients(StageSchedule schedule) =>
        (Scenario.Stages is [{ Completers: not null }, ..] ? Scenario.TotalPatients : schedule.Patients?[0])
        ?? throw new InvalidScenarioException(
            "patients", "A randomisation list needs the trial's size.", "Give patients, or test.power.");

    protected DesignTest[] PlanTests(IReadOnlyList<TestedDesign> designs) =>
        new TestPlanner(TestPlan.Of(Scenario), Scenario.Doses, Warnings, Cancellation).Plan(designs);

    protected TestedDesign Tested(string name, DesignMeasure weights, bool chosen, DesignMeasure? patients) =>
        new(name, weights, chosen, patients)
        {
            Arms = Scenario.Layout?.Keys,
            Dropout = Scenario.PowerAllowsForDropout ? 0 : Scenario.ExpectedDropout,
        };

    protected TestedDesign Tested(FixedDesign design)
    {
        DesignMeasure points = StageSchedule.FixedPoints(design, Scenario.Doses);
        long? total = Scenario.TotalPatients ?? design.Patients?.Sum(count => (long)count);
        DesignMeasure? patients = total <= Limits.Patients
            ? new Allocator(Scenario.Doses).Allocate(points, (int)total, chosen: false)
            : null;
        return Tested($"The design {design.Name}", points, chosen: false, patients) with
        {
            Unit = design.Ratios?.Sum() ?? 1,
        };
    }

    /// <param name="prior">Null where there is no optimum to compare with.</param>
    protected Comparison Compare(Prior? prior, FixedDesign design, DesignTest? test)
    {
        DesignMeasure points = StageSchedule.FixedPoints(design, Scenario.Doses);
        double efficiency = prior?.Efficiency(points) ?? double.NaN;
        Warnings.AddRange(prior?.RivalWarnings(points, $"the design {design.Name}") ?? []);
        if (efficiency == 0)
        {
            Warnings.Add(
                $"The design {design.Name} has no information for this aim, so no number of patients will do.");
        }
        else if (efficiency * prior?.OneStage.Solution.Bound > 1)
        {
            Warnings.Add(
                $"The design {design.Name} beats the optimum because it breaks the study's levels or share bounds.");
        }

        return Comparison.Of(efficiency) with
        {
            Parts = prior?.Parts(points) is { Count: > 0 } parts ? parts : null,
            Test = test is null ? null : Labels.Of(test),
        };
    }

    /// <summary>The team's own trial, whose stages all have their shares.</summary>
    protected TrialPlan DescribeTrial(PlannedTrial trial, DesignTest? test)
    {
        DesignMeasure weights = trial.Weights;
        TestedDesign design = TestedTrial(trial);
        DesignMeasure? patients = trial.Patients() ?? (
            test?.SampleSize is { Patients: > 0 } size
                ? new Allocator(Scenario.Doses).Allocate(weights, (int)(size.Enrolled ?? size.Patients), chosen: false)
                : null);
        if (Scenario.Stages.Max(stage => stage.Completers) is int completers && completers >= patients?.Total)
        {
            Warnings.Add(
                Invariant(
                    $"An interim waits for {completers} completers, and {patients!.Total} patients give the power. ")
                + "Hold the interim earlier, or this trial cannot be run.");
        }

        double smallest = weights.Weights.ToArray().Min();
        PlannedArm Describe(TrialArm arm) => new(
            arm.Name,
            arm.Dose,
            arm.Regimen,
            design.Arms is null ? Math.Round(weights.WeightAt(arm.Key) / smallest, 6) : arm.Ratio,
            patients is null ? null : (int)patients.WeightAt(arm.Key));
        return new TrialPlan([.. (design.Arms ?? [.. weights.Doses]).Select(Labels.ArmAt).Select(Describe)])
        {
            // A scenario that is simulated anyway needs no simulated power in its plan.
            Test = test is null ? null : Labels.Of(test with
            {
                Simulated = isSimulated ? null : FewEvents.Power(Scenario, design, test, Cancellation),
            }),
        };
    }

    protected TestedDesign TestedTrial(PlannedTrial trial) =>
        Tested("The trial", trial.Weights, chosen: false, trial.Patients()) with
        {
            Unit = Math.Max(Scenario.Arms.Sum(arm => arm.Ratio), 1),
        };

    /// <summary>The best one-stage design beside the team's trial, and how both fare under each candidate.</summary>
    protected OptimalAdvice Advice(Prior prior, DesignMeasure trial, DesignTest? test)
    {
        Optimum optimum = prior.OneStage;
        DesignMeasure? patients = Scenario.TotalPatients is { } total
            ? new Allocator(prior.Scenario.Doses).Allocate(optimum.Design, total, chosen: true)
            : null;
        EfficiencyPair Under(Model curve)
        {
            try
            {
                var own = Prior.Of(prior.Scenario with { Model = curve, Robust = null }, Cancellation);
                return Scenario.Criterion.Suits(curve, Scenario.Response, Scenario.Doses)
                    ? new EfficiencyPair(own.Efficiency(trial), own.Efficiency(optimum.Design))
                    : new EfficiencyPair(double.NaN, double.NaN);
            }
            catch (InvalidScenarioException)
            {
                return new EfficiencyPair(double.NaN, double.NaN);
            }
        }

        return new OptimalAdvice(
            [.. (Scenario.Layout?.Keys ?? [.. trial.Doses]).Select(key => optimum.Design.WeightAt(key))],
            prior.Efficiency(trial),
            Labels.Of(Allocator.Describe(optimum.Design, patients)),
            Certification.Of(Scenario, optimum.Solution.Bound, Warnings))
        {
            Test = test is null ? null : Labels.Of(test),
            Candidates = new OrderedDictionary<string, EfficiencyPair>(
                Scenario.CandidateCurves().Select(one => KeyValuePair.Create(one.Name, Under(one.Model)))),
        };
    }
}
