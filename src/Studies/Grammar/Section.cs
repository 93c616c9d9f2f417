using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <param name="Summary">The key's meaning, as a phrase without a full stop.</param>
internal sealed record Key(string Name, Shape Shape, string Summary)
{
    public bool Required { get; init; }

    /// <summary>Other keys of the section, any one of which makes this required key optional.</summary>
    public IReadOnlyList<string> Unless { get; init; } = [];

    /// <summary>The value where none is given: a number, a word or a node.</summary>
    public object? Default { get; init; }
}

/// <summary>A mapping with known keys.</summary>
internal sealed class Section(params IReadOnlyList<Key> keys) : Shape
{
    private readonly string[] names = [.. keys.Select(key => key.Name)];

    /// <summary>An example for error messages, where one made of the first three keys would mislead.</summary>
    public string? Example { get; init; }

    public override Node Read(Node node, Reading reading)
    {
        if (node is not Mapping mapping)
        {
            string example = Example ?? $"{{{string.Join(", ", names.Take(3).Select(name => $"{name}: ..."))}}}";
            throw Mismatch(node, "keys with values", $"Write it like {example}.");
        }

        if (FirstUnknown(mapping) is { } unknown)
        {
            throw new InvalidScenarioException(unknown.Key, "This key is not known here.", Remedy(unknown.Key));
        }

        var entries = new List<Entry>();
        foreach (Key key in keys)
        {
            if ((mapping[key.Name] ?? Absent(key, mapping, reading)) is { } value)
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
        ILookup<bool, Key> required = keys.Where(key => key.Required).ToLookup(key => key.Unless.Count == 0);
        if (required[true].Any())
        {
            schema["required"] = Words(required[true].Select(key => key.Name));
        }

        if (required[false].Any())
        {
            schema["allOf"] = new JsonArray([.. required[false].Select(key => AnyOf([key.Name, .. key.Unless]))]);
        }

        return schema;
    }

    private static JsonObject AnyOf(string[] present) => new()
    {
        ["anyOf"] = new JsonArray([.. present.Select(name => new JsonObject { ["required"] = Words([name]) })]),
    };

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

    private static Node? Absent(Key key, Mapping mapping, Reading reading)
    {
        if (key.Required && reading.Required && key.Unless.All(other => mapping[other] is null))
        {
            throw new InvalidScenarioException(
                key.Name,
                "This key is missing.",
                $"Add it. {key.Summary.TrimEnd('.')}.");
        }

        return reading.Defaults && key.Default is not null ? Default(key, mapping.Line) : null;
    }

    private static Node Default(Key key, int line) =>
        key.Default as Node ?? new Scalar(line, Convert.ToString(key.Default, CultureInfo.InvariantCulture)!);

    private string Remedy(string unknown) => unknown switch
    {
        [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..] => Suggestion.NumberAsKey,
        _ when unknown.Contains(':', StringComparison.Ordinal) => "Put a space after the colon.",
        _ => Suggestion.Remedy(unknown, names),
    };
}
