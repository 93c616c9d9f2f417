using DoseGrain.Statistics;

namespace DoseGrain.Studies.Grammar;

/// <summary>The forms of a criterion: one for each of <see cref="Criterion.Kinds"/>.</summary>
internal static class CriterionGrammar
{
    public static Shape Whole { get; } = new Definition("criterion", () => new TypedShape(
        [.. Criterion.Kinds.Select(kind => new Variant(kind.Name, kind.Summary, [.. Keys(kind)]))]));

    private static IEnumerable<Key> Keys(CriterionKind kind)
    {
        foreach (CriterionOption option in kind.Options)
        {
            yield return new Key(option.Name, ShapeOf(option), option.Summary)
            {
                Required = option.Required,
                Default = option.Default,
            };
            if (option.Type == OptionType.Rival)
            {
                yield return ModelGrammar.RivalBounds;
            }
        }
    }

    private static Shape ShapeOf(CriterionOption option) => option.Type switch
    {
        OptionType.Rival => ModelGrammar.Rival,
        OptionType.Parts => new ListShape(Part(), "[{weight: 0.5, criterion: {type: d}}, ...]"),
        _ => Values.Option(option.Type, option.Choices),
    };

    private static Section Part() => new(
        new Key("weight", Values.Number, "The part's weight, relative to the others") { Default = 1 },
        new Key("criterion", Whole, "The part's own criterion") { Required = true });
}
