using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The forms of a response: one for each of <see cref="Response.Kinds"/>.</summary>
internal static class ResponseGrammar
{
    public static Shape Whole { get; } = new TypedShape(
        [.. Response.Kinds.Select(kind => new Variant(kind.Name, kind.Summary, [.. kind.Options.Select(KeyOf)]))],
        Response.Kinds[0].Name);

    private static Key KeyOf(ResponseOption option) =>
        new(option.Name, Values.Option(option.Type, option.Choices), option.Summary) { Default = option.Default };
}
