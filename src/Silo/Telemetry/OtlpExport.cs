using DoseGrain.Grains;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Resources;

namespace DoseGrain.Silo.Telemetry;

/// <summary>Sends metrics, traces and logs to an OpenTelemetry receiver, as the OTEL_* variables say.</summary>
internal static class OtlpExport
{
    /// <summary>Adds nothing unless a variable asks for export, so that other runs pay nothing for it.</summary>
    /// <exception cref="InputException">A variable is malformed.</exception>
    public static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        bool metrics = IsWanted(builder.Configuration, "METRICS");
        bool traces = IsWanted(builder.Configuration, "TRACES");
        bool logs = IsWanted(builder.Configuration, "LOGS");
        if (OtelVariables.IsDisabled(builder.Configuration) || !(metrics || traces || logs))
        {
            return;
        }

        new OtelVariables(builder.Configuration).Check();

        // Only UseOtlpExporter reads each signal's own variables. It exports all three, so unwanted ones get no source.
        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe);
        telemetry.UseOtlpExporter();
        if (metrics)
        {
            telemetry.WithMetrics(meters => meters.AddSiloMeter());
        }

        if (traces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Instruments.Name));
        }

        builder.Services.Configure<OpenTelemetryLoggerOptions>(options => options.IncludeFormattedMessage = true);
        builder.Logging
            .AddFilter<OpenTelemetryLoggerProvider>(null, logs ? LogLevel.Warning : LogLevel.None)
            .AddFilter<OpenTelemetryLoggerProvider>("DoseGrain", logs ? LogLevel.Information : LogLevel.None);
    }

    private static bool IsWanted(IConfiguration settings, string signal) =>
        settings[$"OTEL_{signal}_EXPORTER"] is { Length: > 0 } exporters
            ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
            : !string.IsNullOrEmpty(settings["OTEL_EXPORTER_OTLP_ENDPOINT"])
                || !string.IsNullOrEmpty(settings[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"]);

    // The environment comes last, so that OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES win.
    private static void Describe(ResourceBuilder resource) => resource
        .Clear()
        .AddService("dosegrain", serviceVersion: Engine.Version)
        .AddTelemetrySdk()
        .AddEnvironmentVariableDetector();
}
