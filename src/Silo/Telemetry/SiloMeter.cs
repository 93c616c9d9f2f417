using System.Diagnostics.Metrics;
using DoseGrain.Grains;
using OpenTelemetry.Metrics;

namespace DoseGrain.Silo.Telemetry;

/// <summary>What every exporter collects.</summary>
internal static class SiloMeter
{
    // The SDK's own buckets suit milliseconds. A design takes from a millisecond to minutes.
    private static readonly double[] Seconds =
        [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300];

    public static MeterProviderBuilder AddSiloMeter(this MeterProviderBuilder meters) => meters
        .AddMeter(Instruments.Name)
        .AddView(instrument => instrument is Histogram<double> { Unit: "s" }
            ? new ExplicitBucketHistogramConfiguration { Boundaries = Seconds }
            : null);
}
