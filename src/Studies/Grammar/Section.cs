using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <param name="Summary">What it means, as a phrase without a full stop.</param>
internal sealed record Key(string Name, Shape Shape, string Summary)
{
    public bool Required { get; init; }

    /// <summary>The value where none is given: a number, a word or a node.</summary>
    public object? Default { get; init; }
}

/// <summary>A mapping with known keys.</summary>
internal sealed class Section(params IReadOnlyList<Key> keys) : Shape
{
    private readonly string[] names = [.. keys.Select(key => key.Name)];

    public override Node Read(Node node, Reading reading)
    {
        if (node is not Mapping mapping)
        {
            string example = string.Join(", ", names.Take(3).Select(name => $"{name}: ..."));
            throw Mismatch(node, "keys with values", $"Write it like {{{example}}}.");
        }

        if (FirstUnknown(mapping) is { } unknown)
        {
            throw new InvalidScenarioException(unknown.Key, "This key is not known here.", Remedy(unknown.Key));
        }

        var entries = new List<Entry>();
        foreach (Key key in keys)
        {
            if ((mapping[key.Name] ?? Absent(key, mapping.Line, reading)) is { } value)
            {
                entries.Add(new Entry(key.Name, value.Line, key.Shape.ReadUnder(key.Name, value, reading)));
            }
        }

        return new Mapping(node.Line, entries);
    }

    public Entry? FirstUnknown(Mapping mapping) => mapping.Entries.FirstOrDefault(entry => !names.Contains(entry.Key));

    public override JsonObject Schema(JsonObject definitions)
    {
        var properties = new JsonObject();
        foreach (Key key in keys)
        {
            properties[key.Name] = Describe(key, definitions);
        }

        var schema =
            new JsonObject { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
        if (keys.Any(key => key.Required))
        {
            schema["required"] = Words(keys.Where(key => key.Required).Select(key => key.Name));
        }

        return schema;
    }

    private static JsonObject Describe(Key key, JsonObject definitions)
    {
        JsonObject schema = key.Shape.Schema(definitions);

        // Beside $ref, draft 7 ignores every other keyword.
        schema = schema.ContainsKey("$ref") ? new JsonObject { ["allOf"] = new JsonArray(schema) } : schema;
        schema.Insert(0, "description", key.Summary);
        if (key.Default is not (null or Node))
        {
            schema["default"] = JsonNode.Parse(key.Shape.Read(Default(key, 0), Reading.Whole).ToJson());
        }

        return schema;
    }

    private static Node? Absent(Key key, int line, Reading reading)
    {
        if (key.Required && reading.Required)
        {
            throw new InvalidScenarioException(
                key.Name,
                "This key is missing.",
                $"Add it. {key.Summary.TrimEnd('.')}.");
        }

        return reading.Defaults && key.Default is not null ? Default(key, line) : null;
    }

    private static Node Default(Key key, int line) =>
        key.Default as Node ?? new Scalar(line, Convert.ToString(key.Default, CultureInfo.InvariantCulture)!);

    private string Remedy(string unknown) => unknown switch
    {
        [>= '0' and <= '9', ..] => "If a comma inside a number made it, write that number like 0.5 or 10000.",
        _ when unknown.Contains(':', StringComparison.Ordinal) => "Put a space after the colon.",
        _ => Suggestion.Remedy(unknown, names),
    };
}
