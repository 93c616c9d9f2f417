using System.Text.Json.Nodes;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>What the JSON Schema of study files says of a key.</summary>
internal sealed record SchemaHelp(string? Description, string? Default)
{
    private static readonly JsonNode Schema = JsonNode.Parse(StudySchema.ToJson())!;

    /// <summary>JSON nodes are built as they are first read, which two threads must not do at once.</summary>
    private static readonly Lock Gate = new();

    /// <param name="study">Its types of model and response decide between keys of the same name.</param>
    public static SchemaHelp Of(StudyKey key, StudyText study)
    {
        lock (Gate)
        {
            (JsonNode[] schemas, StudyKey at) = ([Schema], StudyKey.Root);
            foreach (string step in key.Steps)
            {
                string? type = study.Word(at.Under("type"));
                JsonNode[] forms = [.. schemas.SelectMany(Alternatives).OrderByDescending(form => IsOf(form, type))];
                schemas = [.. forms.Select(form => form["properties"]?[step] ?? form["items"]).OfType<JsonNode>()];
                at = at.Under(step);
            }

            JsonNode? described = schemas.FirstOrDefault(schema => schema["description"] is not null);
            return new SchemaHelp(described?["description"]?.ToString(), described?["default"]?.ToString());
        }
    }

    private static bool IsOf(JsonNode form, string? type) =>
        type is not null && form["properties"]?["type"]?["enum"]?[0]?.ToString() == type;

    private static IEnumerable<JsonNode> Alternatives(JsonNode schema) => schema["$ref"] is { } reference
        ? Alternatives(Schema["definitions"]![reference.ToString().Split('/')[^1]]!)
        : [schema, .. ((schema["anyOf"] ?? schema["allOf"])?.AsArray() ?? []).SelectMany(each => Alternatives(each!))];
}
