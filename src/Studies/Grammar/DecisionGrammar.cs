using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The key <c>decision</c>, and the rules that it stands for.</summary>
internal static class DecisionGrammar
{
    public static Key Key { get; } =
        new("decision", Whole(), "Go or stop by the posterior, and which dose goes forward");

    public static DecisionSettings Build(Mapping node) => new(node["minimum"]!.AsNumber(), node["target"]!.AsNumber())
    {
        Go = node["go"]!.AsNumber(),
        Stop = node["stop"]!.AsNumber(),
        Dose = node.Build("dose", rule => new DoseRule(rule["effect"]!.AsNumber(), rule["probability"]!.AsNumber())),
        Early = [.. (node["early"]?.Items ?? []).Select(Fields.AsChoice<DecisionOutcome>).Distinct()],
        Drop = node.Build("drop", rule => new DropRule(rule["effect"]!.AsNumber(), rule["below"]!.AsNumber())),
    };

    private static Section Whole()
    {
        var defaults = new DecisionSettings(0, 0);
        var dose = new Section(
            Needed("effect", "The effect that the dose should exceed"),
            Needed("probability", "The least probability with which it must do so"));
        var drop = new Section(
            Needed("effect", "The effect that a dose should exceed"),
            Needed("below", "Close the dose if its probability of doing so is below this"));
        var early = new ListShape(new TextShape(["stop", "go"]), "[stop, go]") { OrSingle = true };
        return new Section(
            Needed("minimum", "The least effect worth having, positive in the direction of benefit"),
            Needed("target", "The effect hoped for, positive in the direction of benefit"),
            new Key("go", Values.Number, "Go if the minimum is exceeded with at least this probability")
            {
                Default = defaults.Go,
            },
            new Key("stop", Values.Number, "Stop if the target is exceeded with at most this probability")
            {
                Default = defaults.Stop,
            },
            new Key("dose", dose, "Take forward the least dose that probably has an effect"),
            new Key("early", early, "Which of stop and go end the trial at an interim"),
            new Key("drop", drop, "When an interim closes a dose"));
    }

    private static Key Needed(string name, string summary) => new(name, Values.Number, summary) { Required = true };
}
