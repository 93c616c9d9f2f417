namespace DoseGrain.Statistics;

/// <summary>
/// Closes the doses that the posterior gives too little chance of an effect. A closed dose stays closed, the stage
/// keeps its patients, and the open arms keep their ratios. With no dose left the trial stops. That stop is
/// non-binding, like any other: a trial that goes on, as every null trial does, keeps the arms that it had.
/// </summary>
internal sealed class ArmClosing(Scenario scenario, Protocol protocol) : LookRule
{
    /// <summary>
    /// A dose counts as closed in a stage that gave it at most this share of its planned patients, since a few may have
    /// been randomised while the interim was under way.
    /// </summary>
    private const double Overrun = 0.25;

    /// <summary>A dose with fewer planned patients than this may get none by chance, and so shows nothing.</summary>
    private const double FewestPlanned = 2;

    private readonly Decider decider = new(scenario);
    private readonly Allocator allocator = new(scenario.Doses);

    /// <summary>Null trials keep the rule, so that the calibrated test allows for closed arms.</summary>
    public static LookRuleKind Kind { get; } =
        new(MayStop: false, (scenario, protocol, _) => new ArmClosing(scenario, protocol));

    /// <summary>
    /// The doses that the data show to have been closed before a stage.
    /// </summary>
    public static DoseSet ClosedBefore(int stage, StagedData data, Protocol protocol, PosteriorDoses doses)
    {
        DoseSet closed = default;
        for (int s = 1; s < Math.Min(stage, data.Count); s++)
        {
            (DesignMeasure planned, DesignMeasure given) = (protocol.Stages[s].Patients, data[s].Enrolled);
            foreach (int row in doses.ByDose)
            {
                double expected = planned.WeightAt(doses.Keys[row]) * given.Total / planned.Total;
                bool lacking = expected >= FewestPlanned && given.WeightAt(doses.Keys[row]) <= Overrun * expected;
                closed = lacking ? closed.With(row) : closed;
            }
        }

        return closed;
    }

    public override void Apply(ReadOnlySpan<Trial> batch, NextStage next)
    {
        foreach (Trial trial in batch)
        {
            next.Cancellation.ThrowIfCancellationRequested();
            Decision decision = trial.Decision;

            // A simulated trial remembers its closed doses, and a real one has only its data to show them.
            DoseSet earlier = decision.Closed.With(ClosedBefore(next.Index, trial.Data, protocol, decider.Doses));
            DoseSet closed = decider.Update(trial.Analysed) ? WithWeakDoses(earlier, next.Index) : earlier;
            trial.Diagnostics |= decider.Diagnose();
            decision.NoDoseLeft = !LeavesADose(closed, next.Index);
            (decision.GivenUp, decision.Closed) = (closed, decision.NoDoseLeft ? earlier : closed);
            decision.Stop |= decision.NoDoseLeft && protocol.MayStop;
            Reallocate(decision, next.Patients);
        }
    }

    private bool IsPlanned(int row, int stage) =>
        protocol.Stages[stage].Weights.WeightAt(decider.Doses.Keys[row]) > 0;

    /// <summary>A dose that the next stage lacks is judged at the interim before the stage that has it.</summary>
    private DoseSet WithWeakDoses(DoseSet closed, int stage)
    {
        foreach (int row in decider.Doses.ByDose)
        {
            closed = !closed.Has(row) && IsPlanned(row, stage) && decider.Closes(row) ? closed.With(row) : closed;
        }

        return closed;
    }

    private bool LeavesADose(DoseSet closed, int stage)
    {
        bool open = false;
        for (int later = stage; later < protocol.Stages.Length; later++)
        {
            foreach (int row in decider.Doses.ByDose)
            {
                open |= !closed.Has(row) && IsPlanned(row, later);
            }
        }

        return open;
    }

    private void Reallocate(Decision decision, int patients)
    {
        DesignMeasure weights = decision.Weights;
        int planned = weights.Count;
        decider.Doses.Remove(decision.Closed, weights);
        if (weights.Count < planned)
        {
            weights.CopyFrom(weights, 1 / weights.Total);
            allocator.Allocate(weights, patients, chosen: false, decision.Patients);
        }
    }
}
