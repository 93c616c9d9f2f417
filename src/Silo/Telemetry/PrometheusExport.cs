using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace DoseGrain.Silo.Telemetry;

/// <summary>
/// The metrics at /metrics. They have a provider of their own, so that turning OTLP's metrics off leaves them on.
/// </summary>
internal sealed class PrometheusExport : IDisposable
{
    private readonly MeterProvider provider = Sdk.CreateMeterProviderBuilder()
        .AddSiloMeter()
        .AddPrometheusExporter(options =>
        {
            options.ScopeInfoEnabled = false;
            options.TargetInfoEnabled = false;
        })
        .Build();

    /// <summary>Call before the silo starts: what is counted earlier is not collected.</summary>
    public static void Map(IEndpointRouteBuilder routes)
    {
        // With OTEL_SDK_DISABLED the provider collects nothing, and the exporter refuses to serve it.
        if (!OtelVariables.IsDisabled(routes.ServiceProvider.GetRequiredService<IConfiguration>()))
        {
            MeterProvider provider = routes.ServiceProvider.GetRequiredService<PrometheusExport>().provider;
            routes.MapPrometheusScrapingEndpoint("/metrics", provider, null, null);
        }
    }

    public void Dispose() => provider.Dispose();
}
