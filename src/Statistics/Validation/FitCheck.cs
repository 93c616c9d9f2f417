namespace DoseGrain.Statistics;

/// <summary>The checks of how a scenario's data are to be fitted. Keys are relative to <c>fit</c>.</summary>
internal static class FitCheck
{
    /// <summary>Beyond this level the quantiles lose their digits.</summary>
    private const double GreatestLevel = 0.999999;

    public static void Run(Scenario scenario) => Require.That(
        scenario.Fit.Level is >= 0.5 and <= GreatestLevel,
        "level",
        Invariant($"Intervals cannot have the level {scenario.Fit.Level}."),
        "Give the share of intervals that should hold the truth, from 0.5 to 0.999999, such as 0.95.");
}
