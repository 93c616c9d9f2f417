using System.Diagnostics;

namespace DoseGrain.Web.Tests;

/// <summary>A test that needs the OTLP receiver, and perhaps other programs.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OtlpFactAttribute : FactAttribute
{
    public OtlpFactAttribute(params string[] programs) => Skip = Tools.SkipReason(programs) ?? Needs.Reason(
        () => File.Exists(OtlpReceiver.Program),
        "Needs Aspire's dashboard, which a restore with DOSEGRAIN_REQUIRE_TOOLS=1 fetches.");
}

/// <summary>A test that needs R and its package httr.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class HttrFactAttribute : FactAttribute
{
    public HttrFactAttribute() =>
        Skip = Tools.SkipReason("Rscript") ?? Needs.Reason(HasHttr, "Needs R's package httr.");

    private static bool HasHttr()
    {
        using Process r = Process.Start("Rscript", ["-e", "quit(status = !requireNamespace('httr', quietly = TRUE))"]);
        r.WaitForExit();
        return r.ExitCode == 0;
    }
}

/// <summary>Skipping, by the rule of <see cref="Tools"/>, for what is no program on the PATH.</summary>
internal static class Needs
{
    public static string? Reason(Func<bool> isAtHand, string reason) =>
        Environment.GetEnvironmentVariable("DOSEGRAIN_REQUIRE_TOOLS") == "1" || isAtHand() ? null : reason;
}
