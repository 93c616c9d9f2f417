using DoseGrain.Statistics;

namespace DoseGrain.Studies;

/// <summary>One combination of a study's varied settings.</summary>
/// <param name="Json">The scenario alone, without name or sweep, as <see cref="ScenarioJson.Read"/> takes it.</param>
public sealed record StudyScenario(int Index, IReadOnlyList<Setting> Settings, string Json, Scenario Scenario);
