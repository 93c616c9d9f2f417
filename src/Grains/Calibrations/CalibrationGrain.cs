using System.Diagnostics;
using DoseGrain.Grains.Interfaces;
using DoseGrain.Statistics;
using Microsoft.Extensions.Hosting;
using Orleans.Placement;
using static System.FormattableString;

namespace DoseGrain.Grains;

/// <summary>
/// Stores a law's counts with the number of blocks in them, as a scenario does, so each null trial counts once. It
/// takes one call at a time, which is what has a law simulated only once.
/// </summary>
[GrainType("calibration"), PreferLocalPlacement]
internal sealed class CalibrationGrain(
    CampaignStore store,
    Dispatcher dispatcher,
    SlotPool slots,
    Workshop workshop,
    Instruments instruments,
    IHostApplicationLifetime lifetime) : Grain, ICalibrationGrain
{
    private int Node => (int)this.GetPrimaryKeyLong(out _);

    /// <summary>The laws at all the plan's nodes, simulated side by side or read from the store.</summary>
    public static Task<PackedLaw[]> LawsAsync(
        IGrainFactory grains, ScenarioOrder scenario, CalibrationPlan plan, CancellationToken cancellation) =>
        Task.WhenAll(plan.Nodes.Select(node => grains
            .GetGrain<ICalibrationGrain>(node, $"{scenario.Campaign}/{plan.Protocol}")
            .RunAsync(scenario, plan, cancellation)));

    public async Task<PackedLaw> RunAsync(ScenarioOrder scenario, CalibrationPlan plan, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        Stored<CalibrationRecord> stored = await store.CalibrationAsync(scenario.Campaign, plan.Protocol, Node);

        // Also for a whole law: its last report may have been lost in a crash.
        await ReportAsync(scenario, plan, stored.Value?.Trials ?? 0);
        if (stored.Value?.Trials != plan.Trials)
        {
            using Activity? span = instruments.Start("calibration", scenario)?.SetTag("dosegrain.node", Node);
            await SimulateAsync(scenario with { TraceParent = span?.Id }, plan, stored, stop.Token);
        }

        return new PackedLaw(Node, stored.Value!.Law);
    }

    private async Task SimulateAsync(
        ScenarioOrder scenario, CalibrationPlan plan, Stored<CalibrationRecord> stored, CancellationToken cancellation)
    {
        int node = Node;
        Blocks blocks = plan.ToBlocks();

        // The checkpoint may be from another scenario's call, and is of use only if that cut the same blocks.
        CalibrationRecord? start = stored.Value is { } old && blocks.FirstTrial(old.Blocks) == old.Trials ? old : null;
        long merged = start?.Blocks ?? 0;
        NullTally? law = start is null ? null : Merge(null, start.Law);
        await using var checkpoints = new Checkpoints();
        await using var feed = new BatchFeed(scenario, blocks, dispatcher, slots);
        feed.Start(merged, (worker, first, count, token) => worker.CalibrateAsync(scenario, node, first, count, token));
        while (merged < blocks.Count)
        {
            await checkpoints.StartIfDueAsync(StoreAsync);
            law = Merge(law, (await feed.NextAsync(cancellation)).Bytes);
            merged += blocks.BatchAt(merged);
        }

        await checkpoints.Last;
        await StoreAsync();

        NullTally Merge(NullTally? sum, byte[] packed) =>
            workshop.Guard(scenario, () => Add(sum, NullTally.FromBytes(packed)), cancellation);

        async Task StoreAsync()
        {
            if (law is not null)
            {
                await stored.WriteAsync(new CalibrationRecord(merged, law.Trials, law.ToBytes()));
                await ReportAsync(scenario, plan, stored.Value!.Trials);
            }
        }
    }

    private static NullTally Add(NullTally? sum, NullTally next)
    {
        sum?.Merge(next);
        return sum ?? next;
    }

    private Task ReportAsync(ScenarioOrder scenario, CalibrationPlan plan, long done) => GrainFactory
        .GetGrain<ICampaignGrain>(scenario.Campaign)
        .ReportLawAsync(Invariant($"{plan.Protocol}/{Node}"), new LawProgress(done, plan.Trials));
}
