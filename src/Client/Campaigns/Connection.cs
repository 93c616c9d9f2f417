using DoseGrain.Silo;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Opens the store or the cluster that the settings name, for as long as a command needs it.</summary>
internal static class Connection
{
    /// <summary>For a command that computes nothing. A store is then read without starting a silo.</summary>
    public static async Task<T> ReadAsync<T>(HostSettings settings, Func<StoredCampaigns, Task<T>> use)
    {
        if (settings.Redis() is { } redis)
        {
            return await UseClusterAsync(settings, redis, use, CancellationToken.None);
        }

        using StoreFolder store = StoreFolder.Open(settings.Store);
        return await use(store.Campaigns);
    }

    /// <summary>For a command that submits a study.</summary>
    public static async Task<T> RunAsync<T>(
        HostSettings settings, Study study, Func<Campaigns, Task<T>> use, CancellationToken cancellation)
    {
        if (settings.Redis() is { } redis)
        {
            return await UseClusterAsync(settings, redis, use, cancellation);
        }

        int workers = settings.Workers;
        using StoreFolder store = StoreFolder.Create(settings.Store);
        await using Session session = await Session.EmbedAsync(store, workers, study);
        return await use(session.Campaigns);
    }

    private static async Task<T> UseClusterAsync<T>(
        HostSettings settings, RedisAddress address, Func<Campaigns, Task<T>> use, CancellationToken cancellation)
    {
        settings.WarnUnused("with --cluster", HostOption.Store, HostOption.Workers);
        ClusterCertificates? certificates = settings.Certificates();
        await using RedisLink redis = await RedisLink.ConnectAsync(address);
        Messages.Warnings(redis.Warnings);
        await using Session session = await ClusterSession.ConnectAsync(redis, certificates, cancellation);
        return await use(session.Campaigns);
    }
}
