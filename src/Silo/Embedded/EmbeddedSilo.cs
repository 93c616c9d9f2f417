using DoseGrain.Grains;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace DoseGrain.Silo;

/// <summary>A cluster of one: membership in memory, state in a folder, and no port.</summary>
internal static class EmbeddedSilo
{
    public static void UseStore(this ISiloBuilder silo, StoreFolder store, int workers)
    {
        silo.UseLocalhostClustering(gatewayPort: 0)
            .AddCampaignGrains(new GrainOptions("embedded", workers, UseReminders: false))
            .Configure<SiloMessagingOptions>(options => options.WaitForMessageToBeQueuedForOutboundTime = default);
        silo.Services.AddSingleton(store.Store).AddSingleton(store.Claims);
        CloseListeners(silo.Services);
    }

    /// <summary>Orleans keeps the keys of its listeners to itself, so they are found by type.</summary>
    private static void CloseListeners(IServiceCollection services)
    {
        for (int index = 0; index < services.Count; index++)
        {
            if (services[index] is { ServiceKey: { } key } listener
                && listener.ServiceType == typeof(IConnectionListenerFactory))
            {
                services[index] = new ServiceDescriptor(listener.ServiceType, key, new ClosedListener.Factory());
            }
        }
    }
}
