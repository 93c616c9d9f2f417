using DoseGrain.Statistics;
using DoseGrain.Studies.Building;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The key <c>prior</c>, and the settings that it stands for.</summary>
internal static class PriorGrammar
{
    public static Key Key { get; } = new(
        "prior",
        new Section(
            new Key("effect", Effect(), "A normal prior for the largest effect, positive in the direction of benefit"),
            new Key("shapeSd", ShapeSd(), "The SD of a shape parameter's logarithm: one number, or by name"),
            new Key("control", Control(), "Earlier trials' control arms, to borrow from")),
        "What is believed about the curve before the trial");

    public static PriorSettings Build(Mapping node) => new()
    {
        EffectMean = (node["effect"] as Mapping)?["mean"]?.AsNumber() ?? 0,
        EffectSd = (node["effect"] as Mapping)?["sd"]?.AsNumber(),
        ShapeSd = (node["shapeSd"] as Scalar)?.AsNumber(),
        ShapeSdOf = node.Build("shapeSd", named => Fields.ByName(named.Entries, Fields.AsNumber)) ?? [],
        Control = node.Build("control", control => new HistoricalControls(control.BuildEach("history", Arm))
        {
            Heterogeneity = control["heterogeneity"]?.AsNumber(),
            Robust = control["robust"]!.AsNumber(),
        }),
    };

    private static HistoricalArm Arm(Mapping node) => new()
    {
        Mean = node["mean"]?.AsNumber(),
        Se = node["se"]?.AsNumber(),
        Sd = node["sd"]?.AsNumber(),
        Patients = (int?)node["n"]?.AsWhole(),
        Responders = (int?)node["responders"]?.AsWhole(),
    };

    private static Section Effect() => new(
        new Key("mean", Values.Number, "By default 0"),
        new Key("sd", Values.Number, "By default twice the candidates' largest effect"));

    private static EitherShape ShapeSd() =>
        new(node => node is Mapping, new NamedShape(Values.Number, "{ed50: 1, hill: 0.5}"), Values.Number);

    private static Section Control()
    {
        var arm = new Section(
            new Key("mean", Values.Number, "The arm's mean, on the link's scale"),
            new Key("se", Values.Number, "The standard error of that mean"),
            new Key("sd", Values.Number, "In place of se: the standard deviation of its patients"),
            new Key("n", Values.Patients, "Its patients, with sd or responders"),
            new Key("responders", Values.Patients, "In place of a mean: its responders"));
        return new Section(
            new Key("history", new ListShape(arm, "[{mean: -51, se: 10.2}]"), "The earlier control arms")
            {
                Required = true,
            },
            new Key("heterogeneity", Values.Number, "The scale of the half-normal prior of the SD between trials"),
            new Key("robust", Values.Number, "The weight of a vague part") { Default = 0 });
    }
}
