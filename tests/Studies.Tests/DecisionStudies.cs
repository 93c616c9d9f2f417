using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>A small study with a decision, and variations of it.</summary>
internal static class DecisionStudies
{
    public const string TwoStages = "stages: [{share: 0.5}, {}]";

    private static readonly string[] Lines =
    [
        "arms: [{dose: 0}, {dose: 10}, {dose: 40}, {dose: 100}]",
        "candidates: [{model: {type: emax, ed50: 20, maxEffect: 0.5}}, {model: {type: linear, maxEffect: 0.5}}]",
        "patients: 240",
        "fit: {intervals: wald}",
        "decision: {minimum: 0.2, target: 0.5, dose: {effect: 0.25, probability: 0.7}}",
    ];

    /// <summary>Each change replaces the line with its key. A key without a value removes that line.</summary>
    public static Study With(params string[] changes)
    {
        IEnumerable<string> lines = Enumerable.Reverse([.. Lines, .. changes]).DistinctBy(line => line.Split(':')[0]);
        return Study.Parse(string.Join('\n', lines.Where(line => !line.EndsWith(':'))), "study.yaml");
    }

    public static Scenario ScenarioWith(params string[] changes) => With(changes).ScenarioAt(0).Scenario;

    /// <summary>Simulates without the final fits, which no decision needs.</summary>
    public static SimulationResult Run(params string[] changes)
    {
        Scenario scenario = ScenarioWith(changes);
        return new Simulator(scenario with { Simulation = scenario.Simulation! with { TestOnly = true } }).Run();
    }

    /// <summary>Groups of equal size with a standard deviation of 1.</summary>
    public static TrialData Groups(int size, params (double Dose, double Mean)[] groups) => new(
        [.. groups.Select(group => new DoseGroup(group.Dose, size, size, [group.Mean]))], [groups.Length * (size - 1)]);
}
