using System.Text.Json;
using System.Text.RegularExpressions;

namespace DoseGrain.Reports.Files;

/// <summary>Writes a study as the examples are: a line for each key, and for each item of a long list.</summary>
internal static partial class StudyYaml
{
    private const int LongLine = 100;

    public static string Of(string json, IEnumerable<string> comments)
    {
        using var study = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = 1000 });
        IEnumerable<string> lines = study.RootElement.EnumerateObject().SelectMany(key => Lines(key, ""));
        return string.Concat(comments.Select(line => $"# {line}").Concat(lines).Select(line => $"{line}\n"));
    }

    private static IEnumerable<string> Lines(JsonProperty key, string indent)
    {
        string line = indent + Member(key);
        string head = $"{indent}{Text(key.Name)}:";
        return key.Value.ValueKind switch
        {
            JsonValueKind.Object when line.Length > LongLine =>
                key.Value.EnumerateObject().SelectMany(inner => Lines(inner, $"{indent}  ")).Prepend(head),
            JsonValueKind.Array when (line.Length > LongLine || key.Name == "stages")
                && key.Value.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Object) =>
                key.Value.EnumerateArray().Select(item => $"{indent}  - {Flow(item)}").Prepend(head),
            _ => [line],
        };
    }

    private static string Member(JsonProperty key) => $"{Text(key.Name)}: {Flow(key.Value)}";

    private static string Flow(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{string.Join(", ", value.EnumerateObject().Select(Member))}}}",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Flow))}]",
        JsonValueKind.String => Text(value.GetString()!),
        _ => value.GetRawText(),
    };

    /// <summary>Anything but plain words goes in double quotes, with all that is not printable escaped.</summary>
    private static string Text(string text) =>
        Plain().IsMatch(text) ? text : $"\"{Special().Replace(text, found => Escaped(found.Value[0]))}\"";

    private static string Escaped(char character) =>
        character is '"' or '\\' ? $"\\{character}" : FormattableString.Invariant($"\\u{(int)character:x4}");

    [GeneratedRegex(@"\A(?!(?i:null|true|false|yes|no|on|off|y|n)\z)[A-Za-z][A-Za-z0-9_.-]*( [A-Za-z0-9_.()-]+)*\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"[""\\\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00a0\ufffe\uffff]")]
    private static partial Regex Special();
}
