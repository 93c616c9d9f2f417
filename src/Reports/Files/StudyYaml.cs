using System.Text.Json;
using DoseGrain.Studies.Json;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.EventEmitters;

namespace DoseGrain.Reports.Files;

/// <summary>Writes a study as the examples are: a line for each key, and for each item of a long list.</summary>
internal static class StudyYaml
{
    private const int LongLine = 100;

    private static readonly ISerializer Yaml = new SerializerBuilder()
        .WithQuotingNecessaryStrings(quoteYaml1_1Strings: true)
        .WithEventEmitter(next => new InBrackets(next))
        .Build();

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

    /// <summary>A value in one line, with brackets around its lists and mappings.</summary>
    public static string Flow(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{string.Join(", ", value.EnumerateObject().Select(Member))}}}",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Flow))}]",
        JsonValueKind.String => Text(value.GetString()!),
        _ => value.GetRawText(),
    };

    private static string Member(JsonProperty key) => $"{Text(key.Name)}: {Flow(key.Value)}";

    /// <summary>
    /// Text is bare only if neither library would quote or escape it. Otherwise it is a JSON string, which is YAML too,
    /// stays on its line, and escapes the no-break spaces that the study reader would turn into plain ones.
    /// </summary>
    private static string Text(string text)
    {
        string quoted = JsonSerializer.Serialize(text, ResultContract.Compact);
        return quoted == $"\"{text}\"" && Yaml.Serialize(new[] { text }).TrimEnd() == $"[{text}]" ? text : quoted;
    }

    /// <summary>Writes lists in brackets, where commas and brackets in a text need quotes as well.</summary>
    private sealed class InBrackets(IEventEmitter next) : ChainedEventEmitter(next)
    {
        public override void Emit(SequenceStartEventInfo eventInfo, IEmitter emitter)
        {
            eventInfo.Style = SequenceStyle.Flow;
            base.Emit(eventInfo, emitter);
        }
    }
}
