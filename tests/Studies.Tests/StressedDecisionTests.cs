using MathNet.Numerics.Distributions;

namespace DoseGrain.Studies.Tests;

/// <summary>The chance of a false go under a stress test's departures.</summary>
public sealed class StressedDecisionTests
{
    private const string TwoArms = """
        arms: [{dose: 0}, {dose: 1}]
        response: {sd: 1}
        benefit: lower
        candidates: [{name: line, model: {type: linear, e0: 3, maxEffect: -0.5}}]
        patients: 200
        simulation: {trials: 2000}

        """;

    /// <summary>
    /// An exact history makes the control known, so the effect's standard error is that of one arm, 0.1. A go then
    /// needs an estimate of 0.2 + 0.084, and a control that is better than the history adds its shift to the estimate.
    /// </summary>
    [Fact]
    public void A_control_that_has_moved_towards_benefit_raises_the_chance_of_a_false_go()
    {
        StressResult result = Stress("""
            prior: {effect: {sd: 100}, control: {history: [{mean: 3.1, se: 0.002}], heterogeneity: 0}}
            decision: {minimum: 0.2, target: 0.2}
            """).Run();

        static double FalseGo(double shift) => Normal.CDF(0, 1, (shift - 0.284) / 0.1);
        StressRate[] moved = [.. result.Departures[Departure.Control].Decisions!.Where(rate => rate.FlatTruth)];
        Assert.Equal(FalseGo(0.1), result.Departures[Departure.None].WorstFalseGo!.Value, 0.015);
        Assert.All(
            moved.Zip([-1, 1, 2]), pair => Assert.Equal(FalseGo(pair.Second / 3.0), pair.First.Value, 0.04));
        Assert.Equal([false, true, true], moved.Select(rate => rate.Fails));
        Assert.All(result.Departures.Values, each => Assert.True(each is { Holds: null, Scenarios: [] }));
    }

    /// <summary>Nearly every trial under a flat curve ends early here, and would otherwise have no test.</summary>
    [Fact]
    public void The_level_is_that_of_trials_that_go_on_and_the_false_go_that_of_the_trial_as_written()
    {
        StressResult result = Stress("""
            prior: {effect: {sd: 100}}
            decision: {minimum: 0, target: 0.01, stop: 0.4, go: 0.6, early: [stop, go]}
            stages: [{share: 0.5}, {}]
            test: {}
            """).Run();

        DepartureResult planned = result.Departures[Departure.None];
        Assert.Equal(0.025, planned.WorstSize!.Value, 0.012);
        Assert.InRange(planned.WorstFalseGo!.Value, 0.42, 0.51);
        Assert.Equal(2, planned.Scenarios.Count);
        Assert.DoesNotContain(Departure.Control, result.Departures.Keys);
    }

    private static StressTest Stress(string rest) => new(Study.Parse(TwoArms + rest, "study.yaml"));
}
