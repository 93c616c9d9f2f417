using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The forms of a model: one for each of <see cref="Model.Kinds"/>, and the two that have factories.</summary>
internal static class ModelGrammar
{
    public const string Formula = "formula";
    public const string Multi = "multi";

    private static readonly Key Fixed = new("fixed", Values.Words, "The parameters that are known, not estimated");

    public static Key RivalBounds { get; } = new("bounds", Values.Intervals, "Bounds of the rival's fit, by parameter");

    public static Shape Whole { get; } = new Definition("model", () => Typed(Fixed));

    public static Shape Rival { get; } = new Definition("rival", () => Typed(Fixed, RivalBounds));

    private static Shape Overrides { get; } = new Definition("overrides", () => new NamedShape(
        new EitherShape(node => node is Mapping { Entries.Count: > 0 }, Overrides!, Values.Number),
        "{ed50: 60}")
    {
        Reserved = Fixed,
    });

    /// <summary>
    /// A whole model if it has a type, and otherwise other values for parameters of the study's model.
    /// </summary>
    public static Shape WholeOrOverrides { get; } =
        new EitherShape(node => node is Mapping mapping && mapping[TypedShape.Type] is not null, Whole, Overrides);

    private static TypedShape Typed(params Key[] shared) => new(
    [
        .. Model.Kinds.Select(kind => new Variant(kind.Name, $"Mean: {kind.Mean}", [.. Parameters(kind), .. shared])),
        new Variant(Formula, "Your own curve", [.. FormulaKeys(), .. shared]),
        new Variant(Multi, "One curve for each of several responses", [Responses(), .. shared]),
    ]);

    private static IEnumerable<Key> Parameters(CurveKind kind) =>
        kind.Required.Concat(kind.Optional).Select(name => new Key(name, Values.Number, $"The mean is {kind.Mean}")
        {
            Required = kind.Required.Contains(name),
        });

    private static Key[] FormulaKeys() =>
    [
        new("mean", new TextShape(longest: Limits.FormulaLength), "The mean at dose x, such as a + b*x/(x + c)")
        {
            Required = true,
        },
        new("parameters", new NamedShape(Values.Number, "{a: 0, b: 1}") { Ordered = true }, "The parameters' values")
        {
            Required = true,
        },
    ];

    private static Key Responses() => new(
        "responses",
        new NamedShape(Whole, "{efficacy: MODEL, safety: MODEL}") { Ordered = true },
        "A model for each response, by name")
    {
        Required = true,
    };
}
