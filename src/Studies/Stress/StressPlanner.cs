using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Stress;

/// <summary>Checks that a study can be stressed, and lists the scenarios that do it.</summary>
internal static class StressPlanner
{
    /// <exception cref="InvalidScenarioException">The study cannot be stressed.</exception>
    public static StressPlan Plan(StressedProtocol protocol, CancellationToken cancellation)
    {
        Scenario planned = protocol.Scenario;
        Check(planned);
        int patients = Planner.Sized(planned, cancellation).TotalPatients!.Value;
        var curves = new TrueCurves(planned);
        var conditions = new Conditions(planned, curves, DosesByPlace(protocol), protocol.Dropout);
        List<StressScenario> scenarios = [];
        List<string> refused = [];
        foreach (Condition condition in conditions.All().Concat(MovedControls.Of(planned, patients, cancellation)))
        {
            StressScenario[] own = [.. (condition.Truths ?? curves.Planned).Select(truth => Under(condition, truth))];
            try
            {
                Array.ForEach(own, one => ScenarioBuilder.Validate(ScenarioJson.Read(protocol.JsonOf(one, patients))));
                scenarios.AddRange(own);
                scenarios.AddRange(own.Where(one => one.IsFlat && protocol.NeedsTwinsForDecision)
                    .Select(one => one with { KeepsStops = true }));
            }
            catch (InvalidScenarioException fault) when (condition.Departure != Departure.None)
            {
                refused.Add($"The condition '{condition.Name}' was not tried. {fault.Problem}");
            }
        }

        return new StressPlan(patients, protocol.Trials, scenarios, [.. conditions.NotTried, .. refused]);
    }

    private static void Check(Scenario planned)
    {
        if (planned is { Test: null, Decision: null })
        {
            throw new InvalidScenarioException(
                "test",
                "A stress test measures the type I error and the power of the study's test, and this study has none.",
                "Add test: {alpha: 0.025}. With a decision in its place, it measures the chance of a false go.");
        }

        if (planned.Model.Responses.Count > 1)
        {
            throw new InvalidScenarioException(
                "model",
                "A stress test is of one response, and the model has several.",
                "Stress a study of the tested response alone.");
        }

        if (planned.TotalPatients is null && planned.Test?.Power is null)
        {
            throw new InvalidScenarioException(
                "patients", "A stress test needs the trial's size.", "Give patients, or test.power.");
        }

        _ = ScenarioBuilder.Validate(planned);
    }

    /// <summary>Lists by arm or by level follow the order in which the study gives its arms or levels.</summary>
    private static double?[] DosesByPlace(StressedProtocol protocol) => protocol.Scenario.Arms.Count > 0
        ? [.. protocol.Scenario.Arms.Select(arm => arm.Dose)]
        : [.. KeyPath.Find(protocol.Tree, "doses.levels").Node?.AsNumbers() ?? protocol.Scenario.Doses.Levels ?? []];

    private static StressScenario Under(Condition condition, TrueCurve truth)
    {
        JsonObject simulation = condition.Simulation.DeepClone().AsObject();
        simulation.Insert(0, "truth", truth.Stated.DeepClone());
        return new(condition.Departure, condition.Name, truth.Name, truth.IsFlat, simulation, condition.Pace);
    }
}
