using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The forms of a response: one for each of <see cref="Response.Kinds"/>.</summary>
internal static class ResponseGrammar
{
    public static Shape Whole { get; } = new TypedShape(
        [.. Response.Kinds.Select(kind => new Variant(kind.Name, kind.Summary, [.. kind.Options.Select(KeyOf)]))],
        Response.Kinds[0].Name);

    /// <summary>Other values for options of the study's response. What is left out stays as it is there.</summary>
    public static Shape Overrides { get; } = new Section(
    [
        new Key(TypedShape.Type, new TextShape([.. Response.Kinds.Select(kind => kind.Name)]), "That of the study"),
        .. Response.Kinds.SelectMany(kind => kind.Options)
            .DistinctBy(option => option.Name)
            .Select(option => KeyOf(option) with { Default = null }),
    ]);

    private static Key KeyOf(ResponseOption option) =>
        new(option.Name, Values.Option(option.Type, option.Choices), option.Summary) { Default = option.Default };
}
