using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace DoseGrain.Reports.Check;

/// <summary>
/// A constant in R's syntax. Every text becomes a string in printable ASCII, so that no name can run as code and the
/// script means the same in every locale. The names of list items and columns are the program's own, never a user's.
/// </summary>
internal sealed class RValue
{
    private const int LineLength = 116;

    /// <summary>R's parser limits a string that has Unicode escapes, so a longer text is joined from pieces.</summary>
    private const int PieceLength = 500;

    private readonly string head;
    private readonly IReadOnlyList<(string Prefix, RValue Value)>? arguments;

    private RValue(string head, IEnumerable<(string, RValue)>? arguments = null) =>
        (this.head, this.arguments) = (head, arguments?.ToArray());

    public static RValue Null { get; } = new("NULL");

    /// <summary>The value on one line.</summary>
    private string Flat => field ??= arguments is null
        ? head
        : $"{head}({string.Join(", ", arguments.Select(argument => argument.Prefix + argument.Value.Flat))})";

    public static implicit operator RValue(bool value) => new(value ? "TRUE" : "FALSE");

    /// <summary>Null and NaN are both NA.</summary>
    public static implicit operator RValue(double? value) => new(value switch
    {
        null or double.NaN => "NA_real_",
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        { } number => number.ToString("R", CultureInfo.InvariantCulture),
    });

    /// <summary>Null is NA.</summary>
    public static implicit operator RValue(string? text) => text is null ? new("NA_character_")
        : text.Length <= PieceLength ? Quoted(text.EnumerateRunes())
        : Call("paste0", text.EnumerateRunes().Chunk(PieceLength).Select(Quoted));

    public static RValue Vector(IEnumerable<double> numbers) => Call("c", numbers.Select(number => (RValue)number));

    public static RValue Vector(IEnumerable<string> texts) => Call("c", texts.Select(text => (RValue)text));

    public static RValue List(IEnumerable<RValue> items) => Call("list", items);

    /// <summary>
    /// A list with names. An item without a value is NULL and is not left out, since R's <c>$</c> would then take any
    /// other name that starts alike.
    /// </summary>
    public static RValue Record(params IEnumerable<(string Name, RValue? Value)> items) =>
        new("list", items.Select(item => ($"{item.Name} = ", item.Value ?? Null)));

    /// <summary>A data frame, by the script's own <c>table_of</c>; NULL where there are no rows.</summary>
    public static RValue Table(IEnumerable<string> columns, IEnumerable<IEnumerable<RValue>> rows) =>
        rows.Select(List).ToArray() is [_, ..] all ? Call("table_of", all.Prepend(Vector(columns))) : Null;

    /// <summary>A member of an enumeration, spelled as in a study file.</summary>
    public static RValue Word(Enum value) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public override string ToString() => Lines("");

    private static RValue Call(string function, IEnumerable<RValue> values) =>
        new(function, values.Select(value => ("", value)));

    /// <summary>R's strings cannot hold NUL. Like a lone surrogate, it becomes the replacement character.</summary>
    private static RValue Quoted(IEnumerable<Rune> text) => new($"\"{string.Concat(text.Select(Escaped))}\"");

    private static string Escaped(Rune character) => character.Value switch
    {
        '"' or '\\' => $"\\{character}",
        >= ' ' and <= '~' => character.ToString(),
        0 => "\\ufffd",
        <= char.MaxValue => Invariant($"\\u{character.Value:x4}"),
        _ => Invariant($"\\U{character.Value:x8}"),
    };

    /// <param name="used">The characters that precede the value on its line, besides the indent.</param>
    private string Lines(string indent, int used = 0)
    {
        if (arguments is null || indent.Length + used + Flat.Length <= LineLength)
        {
            return Flat;
        }

        string inner = indent + "  ";
        List<string> lines = [];
        bool fillsLines = arguments.All(argument => argument is ("", { arguments: null }));
        foreach ((string prefix, RValue value) in arguments)
        {
            string text = prefix + value.Lines(inner, prefix.Length);
            if (fillsLines && lines is [.., var last] && last.Length + text.Length + 2 <= LineLength)
            {
                lines[^1] = $"{last}, {text}";
            }
            else
            {
                lines.Add(inner + text);
            }
        }

        return $"{head}(\n{string.Join(",\n", lines)}\n{indent})";
    }
}
