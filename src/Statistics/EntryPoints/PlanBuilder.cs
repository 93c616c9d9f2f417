namespace DoseGrain.Statistics;

/// <summary>Solves a scenario's design, and gathers what its plan reports.</summary>
internal sealed class PlanBuilder
{
    private readonly Scenario scenario;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings;
    private readonly StageSchedule schedule;
    private readonly Prior prior;
    private readonly DesignMeasure earlier = new();
    private readonly int stage;
    private readonly Optimum optimum;

    public PlanBuilder(Scenario scenario, CancellationToken cancellation)
    {
        this.scenario = scenario;
        this.cancellation = cancellation;
        warnings = [.. (scenario with { Simulation = null }).Validate()];
        schedule = new StageSchedule(scenario);
        stage = schedule.FirstChosen;
        for (int s = 0; s < stage; s++)
        {
            earlier.Pool(schedule.Fixed[s]!, schedule.Shares[s] / schedule.Shares[stage]);
        }

        prior = Prior.Of(scenario, cancellation);
        optimum = prior.After(earlier);
    }

    public SensitivityCurve Sensitivity() => prior.Solver.Sensitivity(prior.Objective, earlier, optimum.Design);

    public Plan Build()
    {
        if (stage < 0)
        {
            warnings.Add("Every stage has its doses, so the design shown is the best one for a single stage.");
        }

        DesignMeasure pooled = DesignMeasure.Pooled(earlier, optimum.Design);
        if (pooled.Count < scenario.Model.DosesNeeded && (stage < 0 || stage == schedule.Count - 1))
        {
            warnings.Add(
                "The design has fewer doses than the curve has parameters. It serves its aim only if the planning "
                + "values are right, and the curve cannot be fitted to its data. Add a stage or a robust setting.");
        }

        (DesignMeasure? patients, DesignMeasure? allPatients) = Patients();
        var precision = new TargetPrecision(scenario, pooled, warnings);
        return new Plan
        {
            Design = Allocator.Describe(optimum.Design, patients),
            Overall = stage > 0 ? Allocator.Describe(pooled, allPatients) : null,
            Value = Math.Exp(optimum.Solution.Value),
            Certificate = Certification.Of(scenario, optimum.Solution.Bound, warnings),
            Targets = precision.Doses,
            StandardErrors = precision.StandardErrors,
            SampleSize = precision.SampleSize,
            Parts = prior.Parts(pooled),
            Compare = new OrderedDictionary<string, Comparison>(
                scenario.Compare.Select(design => KeyValuePair.Create(design.Name, Compare(design)))),
            Constraints = scenario.Doses.Levels is { } levels ? Costs(levels, pooled) : null,
            Warnings = [.. warnings.Concat(prior.Warnings).Distinct()],
        };
    }

    private (DesignMeasure? Stage, DesignMeasure? Overall) Patients()
    {
        if (schedule.Patients is not { } sizes)
        {
            return (null, null);
        }

        var allocator = new Allocator(scenario.Doses);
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
            warnings.Add(Certification.BoundsMissed);
        }

        return (patients, overall);
    }

    private Comparison Compare(FixedDesign design)
    {
        DesignMeasure points = StageSchedule.FixedPoints(design, scenario.Doses);
        double efficiency = prior.Efficiency(points);
        warnings.AddRange(prior.RivalWarnings(points, $"the design {design.Name}"));
        if (efficiency == 0)
        {
            warnings.Add(
                $"The design {design.Name} has no information for this aim, so no number of patients will do.");
        }
        else if (efficiency * prior.OneStage.Solution.Bound > 1)
        {
            warnings.Add(
                $"The design {design.Name} beats the optimum because it breaks the study's levels or share bounds.");
        }

        return Comparison.Of(efficiency) with { Parts = prior.Parts(points) is { Count: > 0 } parts ? parts : null };
    }

    private ConstraintCost Costs(IReadOnlyList<double> levels, DesignMeasure pooled) => new(
        scenario.Doses.MinShare is null ? null : Against(() => DoseRegion.OfLevels(levels), pooled),
        Against(() => DoseRegion.Between(levels[0], levels[^1]), pooled));

    private Comparison Against(Func<DoseRegion> region, DesignMeasure pooled)
    {
        try
        {
            Prior free = Prior.Of(scenario with { Doses = region() }, cancellation);
            double best = free.After(earlier).Solution.Value;
            return Comparison.Of(Math.Min(1, Math.Exp(free.Value(pooled) - best)));
        }
        catch (InvalidScenarioException fault)
        {
            warnings.Add($"The cost of the dose levels is unknown. Without them: {fault.Problem}");
            return Comparison.Of(double.NaN);
        }
    }
}
