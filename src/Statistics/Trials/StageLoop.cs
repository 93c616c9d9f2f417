namespace DoseGrain.Statistics;

/// <summary>Takes a batch through a protocol's stages and looks, up to its final data.</summary>
/// <param name="rule">Null where the protocol has no look.</param>
internal sealed class StageLoop(Protocol protocol, Population population, AdaptiveRule? rule)
{
    private readonly SimulatedTrial[] running = new SimulatedTrial[TrialRunner.BatchSize];

    /// <param name="log">Follows the first trial, for a replay.</param>
    public void Run(ReadOnlySpan<SimulatedTrial> batch, ReplayLog? log, CancellationToken cancellation)
    {
        for (int stage = 0; stage < protocol.Stages.Length && !batch.IsEmpty; stage++)
        {
            PlannedStage planned = protocol.Stages[stage];
            if (protocol.HasLook(stage))
            {
                rule!.Look(batch, stage, planned.Size, cancellation);
                log?.Looked(batch[0], rule, stage);
                batch = StillRunning(batch);
            }

            population.Treat(batch, protocol.IsChosenAtLook(stage) ? null : planned.Patients);
            if (!batch.IsEmpty)
            {
                log?.Treated(batch[0], protocol, stage);
            }
        }
    }

    private ReadOnlySpan<SimulatedTrial> StillRunning(ReadOnlySpan<SimulatedTrial> batch)
    {
        if (!protocol.MayStop)
        {
            return batch;
        }

        int count = 0;
        foreach (SimulatedTrial trial in batch)
        {
            if (!trial.Stopped)
            {
                running[count++] = trial;
            }
        }

        return running.AsSpan(0, count);
    }
}
