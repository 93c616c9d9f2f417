namespace DoseGrain.Statistics;

/// <summary>Chooses the stage that is optimal at the fitted curves, given the patients so far.</summary>
internal sealed class OptimalAllocation : AllocationRule
{
    /// <summary>
    /// The look falls back on the planning values unless its design is shown to lose less than this much efficiency.
    /// </summary>
    private const double GreatestLoss = 0.01;

    private readonly StageObjective objective;
    private readonly Solver solver;
    private readonly BatchSolver? batchSolver;
    private readonly DesignMeasure[] starts;

    /// <summary>The patients so far of the current trial, as multiples of the new stage's patients.</summary>
    private readonly DesignMeasure earlier = new();

    /// <summary>
    /// Precomputed starting designs for the first adaptive stage, before which all trials have the same patients.
    /// </summary>
    private readonly (int Stage, WarmStarts? Starts) warm;

    private readonly double tolerance;
    private readonly double certifiedLoss;
    private readonly bool adjustsStages;

    private OptimalAllocation(Scenario scenario, Protocol protocol, Analyst analyst)
        : base(protocol, scenario.Doses)
    {
        var prior = Prior.Of(scenario, CancellationToken.None);
        objective = new StageObjective(prior);
        solver = new Solver(scenario.Doses, fine: false) { WorkLimit = Solver.TrialWorkLimit };
        tolerance = 0.1 * (1 - Certification.Threshold(scenario));
        adjustsStages = scenario.AdjustsStages;
        batchSolver =
            BatchSolver.For(objective.AtFit, scenario.Doses, tolerance, adjustsStages ? protocol.Stages.Length - 1 : 0);
        certifiedLoss = -Math.Log(Certification.Threshold(scenario));
        starts = [.. protocol.Stages.Select(stage => stage.Weights.Scaled())];
        Array.ForEach(starts, solver.Complete);
        if (prior is PointPrior && protocol.Adapts && !protocol.ClosesArms)
        {
            int first = Enumerable.Range(0, starts.Length).First(protocol.IsChosenAtLook);
            warm = (first, WarmStarts.For(scenario, analyst.Main.Space, protocol.Stages[first], starts[first]));
        }
    }

    public static LookRuleKind Kind { get; } =
        new(MayStop: false, (scenario, protocol, analyst) => new OptimalAllocation(scenario, protocol, analyst));

    /// <summary>
    /// The batch solver takes one trial in each lane. The general solver takes the trials that it leaves unsolved.
    /// </summary>
    protected override void Choose(ReadOnlySpan<Trial> batch, NextStage next)
    {
        // A separate loop lets the processor overlap the work on several trials' starts.
        for (int t = 0; batchSolver is not null && t < batch.Length; t++)
        {
            Start(batch[t], next.Index, atEstimates: batch[t].Fit.Main.Status != FitStatus.Failed);
        }

        foreach (Trial trial in batch)
        {
            MoveTo(trial, next);
            trial.Diagnostics |= trial.Fit.Diagnose(Diagnostics.InterimFitAtBound, Diagnostics.InterimFitFailed);
            if (batchSolver is null || trial.Decision.Fallback != Fallback.None)
            {
                ChooseAlone(trial, next);
                continue;
            }

            batchSolver.Submit(earlier, trial.Decision);
        }

        batchSolver?.Finish();
        foreach (Trial trial in batch)
        {
            if (trial.Decision is { Fallback: Fallback.None, Solution.Exists: false })
            {
                MoveTo(trial, next);
                ChooseAlone(trial, next);
            }
        }
    }

    private void MoveTo(Trial trial, NextStage next)
    {
        next.Cancellation.ThrowIfCancellationRequested();
        _ = trial.Data.CopyEnrolled(earlier, 1.0 / next.Patients, adjustsStages);
        (trial.Decision.Fallback, trial.Decision.Obstacle) = objective.MoveTo(trial.Fit);
    }

    /// <summary>
    /// Solves one trial with the general solver. The objective must have just been moved to this trial's fit.
    /// </summary>
    private void ChooseAlone(Trial trial, NextStage next)
    {
        Decision decision = trial.Decision;
        if (decision.Fallback == Fallback.None && !Solve(trial, objective.AtFit, next.Index))
        {
            decision.Fallback = Fallback.NoProvenDesign;
        }

        if (decision.Fallback != Fallback.None)
        {
            FallBack(trial, next);
        }

        trial.Diagnostics |= (decision.Fallback == Fallback.None ? Diagnostics.None : Diagnostics.FallbackUsed)
            | (decision.Solution.Loss > certifiedLoss ? Diagnostics.StageUncertified : Diagnostics.None);
    }

    /// <summary>A trial that has gone as planned so far needs no new solution at the planning values.</summary>
    private void FallBack(Trial trial, NextStage next)
    {
        PlannedStage planned = Protocol.Stages[next.Index];
        bool asPlanned = next.Patients == planned.Size && trial.Data.Pooled.Enrolled.SameAs(planned.Before)
            && earlier.StageCount <= 1;
        if (asPlanned || !Solve(trial, objective.AtPlan(next.Cancellation), next.Index))
        {
            trial.Decision.Weights.CopyFrom(planned.Weights);
            trial.Decision.Solution = planned.Solution!.Value;
        }
    }

    private void Start(Trial trial, int stage, bool atEstimates)
    {
        if (atEstimates && stage == warm.Stage && warm.Starts is not null)
        {
            warm.Starts.Find(trial.Fit.Main.Values, trial.Decision.Weights);
        }
        else
        {
            trial.Decision.Weights.CopyFrom(starts[stage]);
        }
    }

    private bool Solve(Trial trial, Objective criterion, int stage)
    {
        Decision decision = trial.Decision;
        Start(trial, stage, atEstimates: decision.Fallback == Fallback.None);
        decision.Solution = solver.Solve(criterion, earlier, decision.Weights, tolerance);
        trial.Diagnostics |= solver.ReachedLimit ? Diagnostics.WorkLimitReached : Diagnostics.None;
        return decision.Solution.Exists && decision.Solution.Loss < GreatestLoss;
    }
}
