using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Stress;

/// <summary>
/// The trial as a study writes it: without its sweep, its compared designs and its truth. Of the key
/// <c>simulation</c> it keeps the trials, the seed, and the dropout with its odds.
/// </summary>
internal sealed class StressedProtocol
{
    /// <summary>The key that marks a scenario's JSON as part of a stress test. No study file can have it.</summary>
    public const string Key = "stress";

    private const string PaceKey = "pace";

    private static readonly string[] KeptOfSimulation = ["trials", "seed", "dropout", "dropoutOdds"];

    /// <exception cref="InvalidScenarioException">The study is incomplete without its sweep.</exception>
    public StressedProtocol(Study study)
    {
        var stated = study.Tree["simulation"] as Mapping ?? new Mapping(0, []);
        var kept = new Mapping(stated.Line, [.. stated.Entries.Where(entry => KeptOfSimulation.Contains(entry.Key))]);
        Tree = ScenarioBuilder.Resolve(study.Tree
            .Without("$schema", "name", "data", "vary", "optimize", "compare", "standardError")
            .With(new Entry("simulation", stated.Line, kept)));
        Scenario = ScenarioBuilder.Build(Tree);

        // With a precision, the stated trials are only an upper limit, which may be far too many to run in full.
        long trials = Scenario.Simulation!.Trials;
        Trials = stated["precision"] is null ? trials : Math.Min(trials, Simulation.DefaultTrials);
    }

    public Mapping Tree { get; }

    public Scenario Scenario { get; }

    /// <summary>The simulated trials of each scenario.</summary>
    public long Trials { get; }

    /// <summary>The planned dropout: one share for all, or one for each arm or level as the study lists them.</summary>
    public double[] Dropout => KeyPath.Find(Tree, "simulation.dropout").Node!.AsNumbers();

    /// <summary>Whether a false go needs other trials than the type I error, whose trials never stop.</summary>
    public bool NeedsTwinsForDecision =>
        Scenario is { Test: { } test, Decision: { } rules } && (test.Futility is not null || rules.Early.Count > 0);

    private string Strategy => Scenario.Arms.Count > 0 ? StrategyNames.Trial
        : Scenario.Stages.Count > 0 ? StrategyNames.Adaptive
        : StrategyNames.Planned;

    /// <summary>Applies the value of <see cref="Key"/> to the scenario that the other keys state.</summary>
    public static Scenario Stressed(Scenario scenario, Mapping stress)
    {
        double pace = double.Parse(stress[PaceKey]!.AsText(), System.Globalization.CultureInfo.InvariantCulture);
        Accrual? accrual = scenario.Accrual is { } planned
            ? planned with { Rates = [.. planned.Rates.Select(period => period with { Rate = pace * period.Rate })] }
            : null;
        return scenario with { Simulation = scenario.Simulation! with { TestOnly = true, Accrual = accrual } };
    }

    /// <summary>A scenario in the form that <see cref="ScenarioJson.Read"/> takes.</summary>
    /// <param name="patients">The trial's size, which must not grow to make up for more dropout.</param>
    public string JsonOf(StressScenario scenario, int patients)
    {
        JsonObject study = JsonNode.Parse(Tree.ToJson())!.AsObject();
        study["patients"] = patients;
        JsonObject? test = study["test"]?.AsObject();
        test?.Remove("power");
        if (test is not null && scenario is { IsFlat: true, KeepsStops: false })
        {
            // The rules that end a trial are non-binding, so the level must hold where every ending is overruled.
            test.Remove("futility");
            study["decision"]?.AsObject().Remove("early");
        }

        JsonNode simulation = study["simulation"]!;
        simulation["trials"] = Trials;
        simulation["strategies"] = new JsonArray(Strategy);
        foreach ((string key, JsonNode? value) in scenario.Simulation)
        {
            simulation[key] = value?.DeepClone();
        }

        study[Key] = new JsonObject { [PaceKey] = scenario.Pace };
        return study.ToJsonString();
    }
}
