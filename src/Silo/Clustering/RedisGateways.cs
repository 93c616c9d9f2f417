using Orleans.Clustering.Redis;
using Orleans.Messaging;

namespace DoseGrain.Silo;

/// <summary>The silos for a client to call. Orleans' list starts with a write, which a full Redis refuses.</summary>
internal sealed class RedisGateways(IMembershipTable table) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => RedisCluster.Refresh;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => table.InitializeMembershipTableAsync(tryInitTableVersion: false);

    public async Task<IList<Uri>> GetGateways()
    {
        try
        {
            await InitializeGatewayListProvider();
            return [.. (await table.ReadAllAsync()).Members.Select(row => row.Item1).Where(IsOpen).Select(GatewayOf)];
        }
        catch (RedisClusteringException)
        {
            // No silo has made the table yet.
            return [];
        }
    }

    private static bool IsOpen(MembershipEntry silo) => silo is { Status: SiloStatus.Active, ProxyPort: > 0 };

    private static Uri GatewayOf(MembershipEntry silo) =>
        SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation).ToGatewayUri();
}
