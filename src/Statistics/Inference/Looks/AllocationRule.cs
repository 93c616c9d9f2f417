namespace DoseGrain.Statistics;

/// <summary>Gives the next stage its shares and its whole patients. A fixed stage keeps its planned shares.</summary>
internal abstract class AllocationRule(Protocol protocol, DoseRegion doses) : LookRule
{
    private readonly Allocator allocator = new(doses, rough: true);

    protected Protocol Protocol => protocol;

    public sealed override void Apply(ReadOnlySpan<Trial> batch, NextStage next)
    {
        // An interim that is timed by completers may come after the last patient was enrolled.
        bool chosen = protocol.IsChosenAtLook(next.Index) && next.Patients > 0;
        if (chosen)
        {
            Choose(batch, next);
        }

        foreach (Trial trial in batch)
        {
            Decision decision = trial.Decision;
            if (!chosen)
            {
                decision.Fallback = Fallback.None;
                decision.Weights.CopyFrom(protocol.Stages[next.Index].Weights);
            }

            allocator.Allocate(decision.Weights, next.Patients, chosen, decision.Patients);
            decision.KeptBounds = allocator.KeptBounds;
        }
    }

    /// <summary>Sets each decision's weights, solution and fallback.</summary>
    protected abstract void Choose(ReadOnlySpan<Trial> batch, NextStage next);
}
