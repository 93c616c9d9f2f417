using System.Globalization;
using DoseGrain.Studies;
using Microsoft.Extensions.Configuration;

namespace DoseGrain.Silo.Telemetry;

/// <summary>
/// Checks the OTEL_* variables. In place of a value that it cannot read the SDK silently takes its default, and one
/// that is out of range it refuses in words that name no variable.
/// </summary>
internal sealed class OtelVariables(IConfiguration settings)
{
    // The defaults of OpenTelemetry's specification. No batch may be larger than its queue.
    private const int UsualQueueSize = 2048;
    private const int UsualBatchSize = 512;

    private static readonly string[] Exporters =
    [
        "OTEL_EXPORTER_OTLP", "OTEL_EXPORTER_OTLP_METRICS", "OTEL_EXPORTER_OTLP_TRACES", "OTEL_EXPORTER_OTLP_LOGS",
    ];

    /// <summary>The batches of spans, and those of log records.</summary>
    private static readonly string[] Processors = ["OTEL_BSP", "OTEL_BLRP"];

    private static readonly string[] Samplers = ["always_on", "always_off", "traceidratio"];

    /// <summary>Whether all telemetry is off, whatever the other variables say.</summary>
    public static bool IsDisabled(IConfiguration settings) =>
        "true".Equals(settings["OTEL_SDK_DISABLED"]?.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>Also respells each choice in lower case, which is all that the SDK reads of some.</summary>
    /// <exception cref="InputException">A variable is malformed.</exception>
    public void Check()
    {
        Array.ForEach(Exporters, CheckExporter);
        Array.ForEach(Processors, CheckProcessor);
        CheckTime("OTEL_METRIC_EXPORT_INTERVAL");
        CheckTime("OTEL_METRIC_EXPORT_TIMEOUT");
        Choose("OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE", "cumulative", "delta", "lowmemory");
        Choose("OTEL_TRACES_SAMPLER", [.. Samplers, .. Samplers.Select(sampler => $"parentbased_{sampler}")]);
        if (settings["OTEL_TRACES_SAMPLER"]?.EndsWith("ratio", StringComparison.Ordinal) == true)
        {
            Check("OTEL_TRACES_SAMPLER_ARG", IsShare, "a number from 0 to 1");
        }
    }

    private static bool IsUrl(string value) =>
        Uri.TryCreate(value, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https";

    private static bool IsPairs(string value) => value.TrimEnd(',').Split(',').All(pair => pair.Contains('='));

    private static bool IsShare(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double share)
        && share is >= 0 and <= 1;

    private static int? Positive(string? value) =>
        int.TryParse(value, CultureInfo.InvariantCulture, out int number) && number > 0 ? number : null;

    private void CheckExporter(string prefix)
    {
        Check($"{prefix}_ENDPOINT", IsUrl, "a URL such as http://127.0.0.1:4317");
        Check($"{prefix}_HEADERS", IsPairs, "pairs such as name=value, with commas between them");
        CheckTime($"{prefix}_TIMEOUT");
        Choose($"{prefix}_PROTOCOL", "grpc", "http/protobuf");
        Choose($"{prefix}_COMPRESSION", "gzip", "none");
        foreach (string file in (string[])["CERTIFICATE", "CLIENT_CERTIFICATE", "CLIENT_KEY"])
        {
            Check($"{prefix}_{file}", File.Exists, "the name of a PEM file that exists");
        }
    }

    private void CheckProcessor(string prefix)
    {
        CheckTime($"{prefix}_SCHEDULE_DELAY");
        CheckTime($"{prefix}_EXPORT_TIMEOUT");
        string queue = $"{prefix}_MAX_QUEUE_SIZE";
        string batch = $"{prefix}_MAX_EXPORT_BATCH_SIZE";
        Check(queue, value => Positive(value) is not null, "a whole number, at least 1");
        int room = Positive(settings[queue]) ?? UsualQueueSize;
        Check(batch, value => Positive(value) <= room, $"a whole number from 1 to {queue}");
        if (room < UsualBatchSize && Positive(settings[batch]) is null)
        {
            settings[batch] = settings[queue];
        }
    }

    private void CheckTime(string name) =>
        Check(name, value => Positive(value) is not null, "a whole number of milliseconds, at least 1");

    private void Choose(string name, params string[] words)
    {
        if (settings[name]?.Trim() is { Length: > 0 } value)
        {
            settings[name] = value.ToLowerInvariant();
            Check(name, words.Contains, string.Join(" or ", words));
        }
    }

    /// <summary>The message leaves the value out, since it may hold a secret.</summary>
    private void Check(string name, Func<string, bool> isValid, string form)
    {
        if (settings[name]?.Trim() is { Length: > 0 } value && !isValid(value))
        {
            throw new InputException($"{name} must be {form}.");
        }
    }
}
