using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>The versions and the machine on which results are computed.</summary>
internal static class Installation
{
    /// <returns>Each fact with its key in JSON, and its label for a reader.</returns>
    public static (string Key, string Label, string Value)[] Facts(DateTime time) =>
    [
        ("version", "DoseGrain", ProductVersion()),
        ("engineVersion", "Engine", Engine.Version),
        ("time", "Time", time.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture)),
        ("runtime", "Runtime", RuntimeInformation.FrameworkDescription),
        ("system", "System", RuntimeInformation.OSDescription),
        ("processor", "Processor", Processor()),
    ];

    private static string ProductVersion() =>
        typeof(Installation).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The last bits of a result depend on the width of the vector instructions.</summary>
    private static string Processor()
    {
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        return $"{RuntimeInformation.ProcessArchitecture} with {Count(bits)}-bit vectors";
    }
}
