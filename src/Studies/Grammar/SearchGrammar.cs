using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The keys under <c>optimize</c>.</summary>
internal static class SearchGrammar
{
    public const string AnyWeights = "any";

    public static Key Key { get; } = new("optimize", Search(), "What 'dosegrain optimize' is to search for");

    private static Section Search() => new(
        new Key("minimize", Values.Word, "The result to make small, such as measures.effectError.value, or patients"),
        new Key("maximize", Values.Word, "The result to make large, such as measures.rejected.value"),
        Over(),
        Where(),
        new Key("subjectTo", Constraints(), "Results that must keep to a bound"),
        new Key("choose", Choices(), "Dotted paths, each with a list, a range {from, to}, or any for weights")
        {
            Required = true,
        },
        new Key("trials", new WholeShape(Limits.Trials), "The most trials to spend"));

    private static Key Over() =>
        new("over", Values.Choice<Across>(), "Whether the mean or the worst of the scenarios counts")
        {
            Default = Values.Spelled(Across.Mean),
        };

    private static Key Where() => new(
        "where",
        new NamedShape(new AnyShape(), "{simulation.truth: flat}"),
        "Only the scenarios with these settings count: dotted paths, each with a value or a list of values");

    private static ListShape Constraints() => new(
        new Section(
            new Key("path", Values.Word, "The result, such as measures.rejected.value") { Required = true },
            new Key("atLeast", Values.Number, "Its least value"),
            new Key("atMost", Values.Number, "Its greatest value"),
            Over(),
            Where()),
        "[{path: measures.rejected.value, atLeast: 0.8}]");

    private static NamedShape Choices()
    {
        var range = new Section(
            new Key("from", Values.Number, "The least value") { Required = true },
            new Key("to", Values.Number, "The greatest value") { Required = true },
            new Key("count", new WholeShape(StudyLimits.Scenarios), "Try only this many values, evenly spaced"));
        var listed = new ListShape(new AnyShape(), "[10, 25]") { OrSingle = true };
        return new NamedShape(new EitherShape(node => node is Mapping, range, listed), "{stages.0.share: [0.3, 0.5]}")
        {
            Ordered = true,
        };
    }
}
