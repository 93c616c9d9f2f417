using System.Diagnostics;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

/// <summary>A test that needs R with some of its packages. It is skipped by the rule of <see cref="Tools"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RFactAttribute : FactAttribute
{
    private static readonly Lazy<string[]> Installed = new(() =>
    {
        var start = new ProcessStartInfo("Rscript", ["-e", "cat(dir(.libPaths()))"]) { RedirectStandardOutput = true };
        using Process r = Process.Start(start)!;
        return r.StandardOutput.ReadToEnd().Split(' ');
    });

    public RFactAttribute(params string[] packages) => Skip = Tools.SkipReason("Rscript") ?? Lacking(packages);

    private static string? Lacking(string[] packages) =>
        Environment.GetEnvironmentVariable("DOSEGRAIN_REQUIRE_TOOLS") != "1"
        && packages.Except(Installed.Value).ToArray() is [_, ..] absent
            ? $"Needs R's {string.Join(" and ", absent)}."
            : null;
}
