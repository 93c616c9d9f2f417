namespace DoseGrain.Statistics;

/// <summary>One contrast of the test: a candidate's optimal one within a regimen, or one of the team's own.</summary>
/// <param name="Candidate">The index of its candidate; −1 for one of the team's own.</param>
/// <param name="Arms">The keys of the arms that it may weigh, in ascending order; null for all.</param>
/// <param name="Coefficients">For a contrast that the study states: its coefficients for those arms.</param>
internal sealed record ContrastPlan(string Name, int Candidate, double[]? Arms = null, double[]? Coefficients = null);

/// <summary>
/// The parts of a scenario's contrast test. The scenario must be the result of <see cref="Scenario.Placed"/>.
/// </summary>
/// <param name="Shapes">The candidates' curves, with their <paramref name="Names"/>.</param>
/// <param name="Planned">The planning curve.</param>
/// <param name="Tested">The index of the response that is tested.</param>
/// <param name="Direction">1 if the test looks for higher responses, and −1 for lower.</param>
internal sealed record TestPlan(
    TestSettings Settings,
    Model[] Shapes,
    string[] Names,
    ContrastPlan[] Contrasts,
    Model Planned,
    Response Response,
    int Tested,
    int Direction,
    PlannedAnalysis Analysis)
{
    public static TestPlan Of(Scenario scenario) => new(
        scenario.Test ?? new TestSettings(),
        [.. scenario.TestCandidates.Select(candidate => candidate.Model)],
        scenario.TestCandidateNames,
        [.. ContrastsOf(scenario)],
        scenario.Model,
        scenario.Response,
        scenario.TestedResponse,
        new CandidateEffects(scenario).Direction,
        new PlannedAnalysis(scenario));

    public OutcomeModel CreateOutcomes() => Response.CreateOutcomes(Planned.Components.Count);

    private static IEnumerable<ContrastPlan> ContrastsOf(Scenario scenario)
    {
        ArmLayout? arms = scenario.Layout;
        string[] names = scenario.TestCandidateNames;
        return scenario.Test?.OwnContrasts is { } own
            ? own.Select(pair =>
                new ContrastPlan(pair.Key, -1, [.. scenario.Doses.Levels!], arms?.ByKey(pair.Value) ?? [.. pair.Value]))
            : arms is { IsOneCurve: false }
                ? arms.Regimens.SelectMany(regimen =>
                    names.Select((name, i) => new ContrastPlan(regimen.Qualify(name), i, arms.KeysOf(regimen))))
                : names.Select((name, i) => new ContrastPlan(name, i));
    }
}
