using DoseGrain.Grains.Interfaces;
using Orleans.Concurrency;

namespace DoseGrain.Grains;

[GrainType("worker"), Reentrant, NamedSiloPlacement]
internal sealed class WorkerGrain(Workshop workshop, ComputePool pool, HeldCampaigns held, GrainOptions options)
    : Grain, IWorkerGrain
{
    public static IWorkerGrain On(IGrainFactory grains, SiloAddress silo) =>
        grains.GetGrain<IWorkerGrain>(silo.ToParsableString());

    public Task<Solution> SolveAsync(ScenarioOrder scenario, CancellationToken cancellation) =>
        workshop.SolveAsync(scenario, cancellation);

    public Task<PackedTally> SimulateAsync(
        ScenarioOrder scenario, long firstBlock, int blocks, CancellationToken cancellation) =>
        workshop.SimulateAsync(scenario, firstBlock, blocks, cancellation);

    public Task<PackedTally> CalibrateAsync(
        ScenarioOrder scenario, int node, long firstBlock, int blocks, CancellationToken cancellation) =>
        workshop.CalibrateAsync(scenario, node, firstBlock, blocks, cancellation);

    public Task<SiloLoad> LoadAsync() => Task.FromResult(new SiloLoad(
        options.Silo, Environment.MachineName, options.Workers, pool.Busy, pool.Queued, held.Ids, workshop.Trials));
}
