namespace DoseGrain.Statistics.Tests;

/// <summary>Seeded tests run a quick share of their cases, and all of them under DOSEGRAIN_THOROUGH=1.</summary>
internal static class Effort
{
    public static int Scale(int quick, int full) =>
        Environment.GetEnvironmentVariable("DOSEGRAIN_THOROUGH") == "1" ? full : quick;
}
