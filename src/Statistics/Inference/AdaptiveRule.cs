namespace DoseGrain.Statistics;

/// <summary>
/// Chooses a stage from the data so far: fit, solve at the estimate, round. Simulated and real trials share it, and it
/// keeps nothing from one choice to the next.
/// </summary>
internal sealed class AdaptiveRule
{
    /// <summary>An estimate so degenerate that no design can be shown to lose under 1% is of no use.</summary>
    private const double GreatestLoss = 0.01;

    private readonly Scenario scenario;
    private readonly Analyst analyst;
    private readonly Belief belief;
    private readonly Solver solver;
    private readonly PlannedStage[] stages;
    private readonly DesignMeasure[] starts;
    private readonly double tolerance;
    private Outlook? planning;

    public AdaptiveRule(Scenario scenario, Analyst analyst, PlannedStage[] stages)
    {
        this.scenario = scenario;
        this.analyst = analyst;
        this.stages = stages;
        belief = Belief.Of(scenario, analyst);
        solver = new Solver(scenario.Doses, fine: false);
        Allocator = new Allocator(scenario.Doses, rough: true);
        tolerance = 0.1 * (1 - Certification.Threshold(scenario));
        starts = [.. stages.Select(stage => stage.Weights.Scaled())];
        Array.ForEach(starts, solver.Complete);
    }

    public Allocator Allocator { get; }

    /// <summary>The patients so far, relative to the new stage's.</summary>
    public DesignMeasure Earlier { get; } = new();

    public DesignMeasure Weights { get; } = new();

    public DesignMeasure Patients { get; } = new();

    public Solution Solution { get; private set; }

    /// <summary>Whether the last stage was chosen at the planning values.</summary>
    public bool FallbackUsed { get; private set; }

    /// <summary>What the last stage was chosen by.</summary>
    public Objective Objective => FallbackUsed ? Planning : belief.Objective;

    private Objective Planning
    {
        get
        {
            planning ??= Outlook.Of(scenario, CancellationToken.None);
            _ = planning.OneStage;
            return planning.Objective;
        }
    }

    /// <summary>Fits the data, and finds the objective that they lead to.</summary>
    public void Review(SufficientStatistics statistics, int size)
    {
        analyst.Fit(statistics);
        Earlier.CopyFrom(statistics.Enrolled, 1.0 / size);
        FallbackUsed = analyst.Status == FitStatus.Failed || !belief.Update(analyst);
    }

    public void Choose(SufficientStatistics statistics, int stage, int size)
    {
        Review(statistics, size);
        FallbackUsed = FallbackUsed || !Solve(belief.Objective, stage);
        PlannedStage planned = stages[stage];
        if (FallbackUsed
            && ((size == planned.Size && statistics.Enrolled.SameAs(planned.Before)) || !Solve(Planning, stage)))
        {
            Weights.CopyFrom(planned.Weights);
            Solution = planned.Solution!.Value;
        }

        Allocator.Allocate(Weights, size, chosen: true, Patients);
    }

    private bool Solve(Objective objective, int stage)
    {
        Weights.CopyFrom(starts[stage]);
        Solution = solver.Solve(objective, Earlier, Weights, tolerance);
        return Solution.Exists && Solution.Loss < GreatestLoss;
    }
}
