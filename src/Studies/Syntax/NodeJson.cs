using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DoseGrain.Studies.Syntax;

internal static class NodeJson
{
    private static readonly JsonSerializerOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The node as JSON without spaces.</summary>
    public static string ToJson(this Node node) => Convert(node)?.ToJsonString(Options) ?? "null";

    /// <summary>A number keeps its spelling, and so a seed keeps all its digits.</summary>
    private static JsonNode? Convert(Node node) => node switch
    {
        Scalar { Number: { } number } scalar when double.IsFinite(number) => JsonNode.Parse(scalar.Text),
        Scalar { Flag: { } flag } => flag,
        Scalar scalar => scalar.Text,
        Sequence list => new JsonArray([.. list.Items.Select(Convert)]),
        Mapping keys => new JsonObject(keys.Entries.Select(each => KeyValuePair.Create(each.Key, Convert(each.Value)))),
        _ => null,
    };
}
