namespace DoseGrain.Statistics;

/// <summary>The plan of a study with doses, which is about its optimal design.</summary>
internal sealed class OptimalPlanBuilder : PlanBuilder
{
    private readonly StageSchedule schedule;
    private readonly Prior prior;
    private readonly DesignMeasure earlier = new();
    private readonly int stage;
    private readonly Optimum optimum;

    public OptimalPlanBuilder(Scenario scenario, CancellationToken cancellation, IProgress<double>? progress)
        : base(scenario, cancellation)
    {
        scenario = Scenario;
        schedule = new StageSchedule(scenario);
        stage = schedule.FirstChosen;
        for (int s = 0; s < stage; s++)
        {
            earlier.AddStage(schedule.Fixed[s]!, schedule.Shares[s] / schedule.Shares[stage], scenario.AdjustsStages);
        }

        prior = Prior.Of(scenario, cancellation);
        prior.Solver.Progress = progress is null ? null : progress.Report;
        optimum = prior.After(earlier);
    }

    public override SensitivityCurve Sensitivity() =>
        prior.Solver.Sensitivity(prior.Objective, earlier, optimum.Design);

    public override Plan Build()
    {
        DesignMeasure pooled = DesignMeasure.Pooled(earlier, optimum.Design);
        Warnings.AddRange(stage < 0 || stage == schedule.Count - 1 ? Unfittable(pooled.Count) : []);
        (DesignMeasure? patients, DesignMeasure? allPatients) = Patients();
        var precision = new TargetPrecision(Scenario, pooled, Warnings);
        DesignTest[] tests = Scenario.Test is null ? [] : Tests(patients);
        DesignTest? ofStages = tests.ElementAtOrDefault(1 + Scenario.Compare.Count);
        TrialPlan? trial = stage < 0 ? DescribeTrial(WholeTrial(), ofStages) : null;
        return new Plan
        {
            Design = Allocator.Describe(optimum.Design, patients),
            Overall = stage > 0 ? Allocator.Describe(pooled, allPatients) : null,

            // With adjusted stages the solver's value is at the new stage's intercept, and the trial's at their mean.
            Value = Math.Exp(earlier.StageCount > 0 ? prior.Value(pooled) : optimum.Solution.Value),
            Certificate = Certification.Of(Scenario, optimum.Solution.Bound, Warnings),
            Targets = precision.Doses,
            StandardErrors = precision.StandardErrors,
            SampleSize = precision.SampleSize,
            Parts = prior.Parts(pooled),
            Compare = new OrderedDictionary<string, Comparison>(
                Scenario.Compare.Select((design, i) =>
                    KeyValuePair.Create(design.Name, Compare(prior, design, tests.ElementAtOrDefault(1 + i))))),
            Test = tests.FirstOrDefault(),
            StagesTest = ofStages,
            Trial = trial,
            Optimal = trial is null ? null : Advice(prior, WholeTrial().Weights, tests.FirstOrDefault()),
            Constraints = Scenario.Doses.Levels is { } levels ? Costs(levels, pooled) : null,
            Warnings = [.. Warnings.Concat(prior.Warnings).Distinct()],
        };
    }

    /// <summary>The block of the first stage, which is the only one that is known before any data.</summary>
    public override RandomisationBlock Block(int? size)
    {
        int patients = FirstStagePatients(schedule);
        PlannedTrial trial = WholeTrial();
        double Value(DesignMeasure first) => prior.Value(trial.StartingWith(first));
        var choice = new BlockChoice(Scenario.Doses, trial.Stages[0], chosen: stage == 0, Value);
        return choice.Choose(0, patients, size);
    }

    private IEnumerable<string> Unfittable(int doses)
    {
        string[] candidates =
            [.. Scenario.CandidateCurves().Where(one => one.Model.DosesNeeded > doses).Select(one => one.Name)];
        if (doses < Scenario.Model.DosesNeeded)
        {
            yield return "The design has fewer doses than the curve has parameters. It serves its aim only if the "
                + "planning values are right, and the curve cannot be fitted to its data. Add a stage or a robust "
                + "setting.";
        }
        else if (candidates.Length > 0 && Scenario.Robust is null)
        {
            yield return "The design serves the planning curve alone, and has too few doses to fit "
                + $"{Names.Listed(candidates)}. "
                + "For a design that serves all candidates, add robust: {method: bayesian}.";
        }
    }

    private PlannedTrial WholeTrial() => new(Scenario, optimum.Design, before => prior.After(before).Design);

    /// <summary>
    /// The tests of the optimal design, of each compared design, and of the stages where all are fixed.
    /// </summary>
    private DesignTest[] Tests(DesignMeasure? patients)
    {
        PlannedTrial trial = WholeTrial();
        TestedDesign stages = Tested("The trial in stages", trial.Weights, chosen: false, trial.Patients());
        TestedDesign single = Tested("The optimal design", optimum.Design, chosen: true, patients);
        IEnumerable<TestedDesign> designs = Scenario.Compare.Select(Tested)
            .Prepend(stage < 0 || schedule.Count == 1 ? single : stages);
        return PlanTests([.. stage < 0 ? designs.Append(stages) : designs]);
    }

    private (DesignMeasure? Stage, DesignMeasure? Overall) Patients()
    {
        if (schedule.Patients is not { } sizes)
        {
            return (null, null);
        }

        var allocator = new Allocator(Scenario.Doses);
        var overall = new DesignMeasure();
        for (int s = 0; s < stage; s++)
        {
            overall.Pool(allocator.Allocate(schedule.Fixed[s]!, sizes[s], chosen: false), 1);
        }

        int size = stage < 0 ? sizes.Sum() : sizes[stage];
        DesignMeasure patients = allocator.Allocate(optimum.Design, size, chosen: true);
        overall.Pool(patients, 1);
        if (!allocator.KeptBounds)
        {
            Warnings.Add(Certification.BoundsMissed);
        }

        return (patients, overall);
    }

    private ConstraintCost Costs(IReadOnlyList<double> levels, DesignMeasure pooled) => new(
        Scenario.Doses.MinShare is null ? null : Against(() => DoseRegion.OfLevels(levels), pooled),
        Against(() => DoseRegion.Between(levels[0], levels[^1]), pooled));

    private Comparison Against(Func<DoseRegion> region, DesignMeasure pooled)
    {
        try
        {
            Scenario other = Scenario with { Doses = region(), EffectLevels = Scenario.Doses.Levels };
            Prior free = Prior.Of(other, Cancellation);
            Optimum found = free.After(earlier);
            double best = earlier.StageCount > 0
                ? free.Value(DesignMeasure.Pooled(earlier, found.Design))
                : found.Solution.Value;
            return Comparison.Of(Math.Min(1, Math.Exp(free.Value(pooled) - best)));
        }
        catch (InvalidScenarioException fault)
        {
            Warnings.Add($"The cost of the dose levels is unknown. Without them: {fault.Problem}");
            return Comparison.Of(double.NaN);
        }
    }
}
