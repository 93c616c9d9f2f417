namespace DoseGrain.Statistics;

/// <summary>Takes a batch through a protocol's stages and looks, up to its final data.</summary>
/// <param name="look">Null where the protocol has no look.</param>
internal sealed class StageLoop(Protocol protocol, Population population, Look? look, Accrual? accrual)
{
    private readonly SimulatedTrial[] running = new SimulatedTrial[TrialRunner.BatchSize];
    private readonly ICalendar? calendar = population.CalendarOf(accrual, protocol);

    /// <param name="log">Follows the first trial, for a replay.</param>
    public void Run(ReadOnlySpan<SimulatedTrial> batch, ReplayLog? log, CancellationToken cancellation)
    {
        for (int stage = 0; stage < protocol.Stages.Length && !batch.IsEmpty; stage++)
        {
            PlannedStage planned = protocol.Stages[stage];
            if (protocol.HasLook(stage))
            {
                NextStage next = Decide(batch, stage, cancellation);
                log?.Looked(protocol.MayStop ? look!.Describe(batch[0], next) : null, look!.DescribeFit(batch[0]));
                batch = StillRunning(batch);
            }

            Treat(batch, protocol.IsSetAtLook(stage) ? null : planned);
            if (!batch.IsEmpty)
            {
                log?.Treated(batch[0], protocol, stage, dated: calendar is not null);
            }
        }
    }

    /// <summary>
    /// Holds the look before a stage. Trials whose stages differ in size have their looks one by one.
    /// </summary>
    /// <returns>The stage as the first trial's look had it.</returns>
    private NextStage Decide(ReadOnlySpan<SimulatedTrial> batch, int stage, CancellationToken cancellation)
    {
        NextStage After(Trial trial) =>
            new(stage, protocol.SizeOf(stage, (int)trial.Data.Pooled.Enrolled.Total), cancellation);
        int together = protocol.IsTimedByCompleters ? 1 : batch.Length;
        for (int first = 0; first < batch.Length; first += together)
        {
            look!.Decide(batch.Slice(first, together), After(batch[first]));
        }

        for (int t = 0; stage == protocol.FirstLook && t < batch.Length; t++)
        {
            if (batch[t].Analysed.Analysis is RepeatedMeasuresAnalysis { UsesEarlyVisits: true } mixed)
            {
                batch[t].Timeline.InformationGain = mixed.InformationGain(batch[t].Analysed);
            }
        }

        return After(batch[0]);
    }

    /// <param name="planned">Null where each trial has chosen its own patients.</param>
    private void Treat(ReadOnlySpan<SimulatedTrial> batch, PlannedStage? planned)
    {
        if (calendar is null)
        {
            population.Treat(batch, planned?.Patients);
            return;
        }

        foreach (SimulatedTrial trial in batch)
        {
            Decision chosen = trial.Decision;
            calendar.Enrol(trial, planned?.Weights ?? chosen.Weights, planned?.Patients ?? chosen.Patients);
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
            if (trial.Decision.Stop)
            {
                calendar?.FollowUp(trial);
            }
            else
            {
                running[count++] = trial;
            }
        }

        return running.AsSpan(0, count);
    }
}
