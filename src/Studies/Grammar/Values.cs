using System.Text.Json;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>The shapes that many keys share.</summary>
internal static class Values
{
    public static Shape Number { get; } = new NumberShape();

    public static Shape Numbers { get; } = new ListShape(Number, "[1, 2, 3]") { OrSingle = true };

    public static Shape Word { get; } = new TextShape();

    public static Shape Words { get; } = new ListShape(Word, "[a, b]") { OrSingle = true };

    public static Shape Patients { get; } = new WholeShape(Limits.Patients);

    /// <summary>Intervals by parameter name. A dotted name may also be written as nested keys.</summary>
    public static Shape Intervals { get; } = new Definition("intervals", () => new NamedShape(
        new EitherShape(
            node => node is Mapping { Entries.Count: > 0 },
            Intervals!,
            new ListShape(Number, "[low, high]") { Count = 2 }),
        "{ed50: [10, 60]}"));

    public static Mapping Empty { get; } = new(0, []);

    /// <summary>An option that holds plain numbers or words.</summary>
    public static Shape Option(OptionType type, IReadOnlyList<string>? choices) => type switch
    {
        OptionType.Number => Number,
        OptionType.Numbers => Numbers,
        OptionType.Word => new TextShape(choices),
        OptionType.Words => Words,
        OptionType.Matrix => new EitherShape(
            node => node is Sequence,
            new ListShape(new ListShape(Number, "[[1, 0.5], [0.5, 1]]"), "[[1, 0.5], [0.5, 1]]"),
            Number),
        _ => throw new ArgumentOutOfRangeException(nameof(type)),
    };

    /// <summary>The members of an enumeration, as a study spells them.</summary>
    public static Shape Choice<T>()
        where T : struct, Enum => new TextShape([.. Enum.GetValues<T>().Select(Spelled)]);

    public static string Spelled<T>(T member)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(member.ToString());
}
