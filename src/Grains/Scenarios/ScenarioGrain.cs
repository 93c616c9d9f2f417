using System.Diagnostics;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using Microsoft.Extensions.Hosting;
using Orleans.Placement;

namespace DoseGrain.Grains;

/// <summary>
/// Merges strictly in block order, and stores the tally with the number of blocks in it. So whatever is lost, run
/// again or run twice, each block is counted once, and the sums are the same to the bit.
/// </summary>
[GrainType("scenario"), PreferLocalPlacement]
internal sealed class ScenarioGrain(
    CampaignStore store,
    Dispatcher dispatcher,
    SlotPool slots,
    Workshop workshop,
    Instruments instruments,
    IHostApplicationLifetime lifetime) : Grain, IScenarioGrain
{
    private readonly Stopwatch sinceCheckpoint = new();
    private Task checkpoint = Task.CompletedTask;

    public async Task<ScenarioEnd> RunAsync(ScenarioOrder order, CancellationToken cancellation)
    {
        using Activity? span = instruments.Start("scenario", order);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        try
        {
            ScenarioRecord result = await CompleteAsync(order with { TraceParent = span?.Id }, stop.Token);
            return new ScenarioEnd(result.Trials, result.Solution.Trials - result.Trials);
        }
        catch (ScenarioException failure)
        {
            span?.SetStatus(ActivityStatusCode.Error, failure.Message);
            throw;
        }
        finally
        {
            await Task.WhenAny(checkpoint);
            checkpoint = Task.CompletedTask;
            DeactivateOnIdle();
        }
    }

    private async Task<ScenarioRecord> CompleteAsync(ScenarioOrder order, CancellationToken cancellation)
    {
        sinceCheckpoint.Restart();
        Stored<ScenarioRecord> stored = await store.ScenarioAsync(order.Campaign, order.Index);
        if (stored.Value is { Done: true } done)
        {
            return done;
        }

        ScenarioRecord record = stored.Value ?? await SolveAsync(order, cancellation);
        if (record.Solution.Trials > 0)
        {
            await CheckpointIfDueAsync(order, stored, () => record, cancellation);
            record = await SimulateAsync(order, stored, record, cancellation);
        }

        await checkpoint;
        record = await SummarizeAsync(order, record, cancellation) with { Done = true, Tally = null };
        await stored.WriteAsync(record);
        return record;
    }

    private async Task<ScenarioRecord> SolveAsync(ScenarioOrder order, CancellationToken cancellation)
    {
        Task<Solution> answer =
            await dispatcher.SendAsync(order, (worker, token) => worker.SolveAsync(order, token), cancellation);
        return new ScenarioRecord { Solution = await answer };
    }

    private async Task<ScenarioRecord> SimulateAsync(
        ScenarioOrder order, Stored<ScenarioRecord> stored, ScenarioRecord start, CancellationToken cancellation)
    {
        Blocks blocks = start.Solution.ToBlocks();
        await using var feed = new BatchFeed(order, blocks, dispatcher, slots);
        feed.Start(start.Blocks);
        ISimulation? judge = blocks.StopsEarly ? await workshop.PrepareAsync(order, cancellation) : null;
        Tally? tally = start.Tally is null ? null : Merge(null, start.Tally);
        long merged = start.Blocks;
        while (true)
        {
            tally = Merge(tally, (await feed.NextAsync(cancellation)).Bytes);
            merged += blocks.BatchAt(merged);
            if (merged == blocks.Count || (judge is not null && Guard(() => judge.IsPrecise(tally))))
            {
                return Snapshot();
            }

            await CheckpointIfDueAsync(order, stored, Snapshot, cancellation);
        }

        T Guard<T>(Func<T> work) => workshop.Guard(order, work, cancellation);

        Tally Merge(Tally? sum, byte[] packed) => Guard(() => Add(sum, Tally.FromBytes(packed)));

        ScenarioRecord Snapshot() => start with { Blocks = merged, Trials = tally!.Trials, Tally = tally.ToBytes() };
    }

    private static Tally Add(Tally? sum, Tally next)
    {
        sum?.Merge(next);
        return sum ?? next;
    }

    /// <summary>Starts a checkpoint and does not wait for it, so that the merge goes on meanwhile.</summary>
    private async Task CheckpointIfDueAsync(
        ScenarioOrder order, Stored<ScenarioRecord> stored, Func<ScenarioRecord> snapshot, CancellationToken token)
    {
        if (checkpoint.IsCompleted && sinceCheckpoint.Elapsed >= GrainOptions.CheckpointPeriod)
        {
            await checkpoint;
            sinceCheckpoint.Restart();
            checkpoint = CheckpointAsync(order, stored, snapshot(), token);
        }
    }

    private async Task CheckpointAsync(
        ScenarioOrder order, Stored<ScenarioRecord> stored, ScenarioRecord record, CancellationToken cancellation)
    {
        await stored.WriteAsync(await SummarizeAsync(order, record, cancellation));
        await GrainFactory.GetGrain<ICampaignGrain>(order.Campaign).ReportAsync(order.Index, record.Trials);
    }

    private async Task<ScenarioRecord> SummarizeAsync(
        ScenarioOrder order, ScenarioRecord record, CancellationToken cancellation) =>
        record.Tally is null
            ? record
            : record with { Simulation = await workshop.SummarizeAsync(order, record.Tally, cancellation) };
}
