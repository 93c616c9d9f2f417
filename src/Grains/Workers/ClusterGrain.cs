using DoseGrain.Grains.Interfaces;
using Orleans.Concurrency;

namespace DoseGrain.Grains;

[GrainType("cluster"), StatelessWorker(1), Reentrant]
internal sealed class ClusterGrain(IClusterMembershipService membership) : Grain, IClusterGrain
{
    public async Task<IReadOnlyList<SiloLoad>> SilosAsync()
    {
        SiloLoad?[] loads = await Task.WhenAll(
            WorkerRoster.ActiveSilos(membership).Select(silo => WorkerRoster.TryAskAsync(GrainFactory, silo)));
        return loads.OfType<SiloLoad>().OrderBy(load => load.Silo, StringComparer.Ordinal).ToArray();
    }
}
