using System.Text.Json;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

/// <summary>
/// Holds JSON against a schema of an OpenAPI description. It is stricter than a validator: a field that the schema
/// does not name is a fault.
/// </summary>
internal sealed class SchemaCheck(JsonNode description)
{
    public IEnumerable<string> Faults(JsonNode? value, JsonNode schema, string path = "") => value switch
    {
        _ when schema["$ref"] is { } name =>
            Faults(value, description["components"]!["schemas"]![((string)name!).Split('/')[^1]]!, path),
        _ when schema["anyOf"] is JsonArray choices =>
            choices.Any(choice => !Faults(value, choice!).Any()) ? [] : [$"{path} is none of its choices"],
        _ when schema["type"] is null => [],
        _ when !TypesOf(value).Any(schema["type"]!.ToJsonString().Contains) => [$"{path} has another type"],
        JsonObject record => Fields(record, schema, path),
        JsonArray list => list.SelectMany(item => Faults(item, schema["items"]!, $"{path}[]")),
        _ => schema["enum"] is JsonArray words && !words.Any(word => JsonNode.DeepEquals(word, value))
            ? [$"{path} is no listed word"]
            : [],
    };

    private static string[] TypesOf(JsonNode? value) => value?.GetValueKind() switch
    {
        null => ["null"],
        JsonValueKind.True or JsonValueKind.False => ["boolean"],
        JsonValueKind.Number when double.IsInteger((double)value) => ["number", "integer"],
        var kind => [kind.ToString()!.ToLowerInvariant()],
    };

    private IEnumerable<string> Fields(JsonObject record, JsonNode schema, string path) =>
    [
        .. (schema["required"]?.AsArray() ?? [])
            .Where(name => !record.ContainsKey((string)name!))
            .Select(name => $"{path}.{name} is missing"),
        .. record.SelectMany(field => (schema["properties"]?[field.Key] ?? schema["additionalProperties"]) is { } own
            ? Faults(field.Value, own, $"{path}.{field.Key}")
            : [$"{path}.{field.Key} is not described"]),
    ];
}
