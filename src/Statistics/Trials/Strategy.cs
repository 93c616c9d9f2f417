namespace DoseGrain.Statistics;

/// <summary>A protocol under the name that results give it.</summary>
/// <param name="TestMethod">One of <see cref="TestMethodNames"/>, where the scenario has a test.</param>
internal sealed record Strategy(string Name, Protocol Protocol, string? TestMethod)
{
    public static string[] BuiltIn { get; } = [StrategyNames.Adaptive, StrategyNames.Planned, StrategyNames.Oracle];

    public static string[] Applicable(Scenario scenario) =>
        [.. BuiltIn.Skip(scenario.Stages.Count > 0 ? 0 : 1), .. scenario.Compare.Select(design => design.Name)];
}
