using System.Text.Json.Nodes;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>True or false. R's yaml package writes them as yes and no.</summary>
internal sealed class FlagShape : Shape
{
    public override Node Read(Node node, Reading reading) => (node as Scalar)?.Text.ToLowerInvariant() switch
    {
        "true" or "yes" => Scalar.Of(node.Line, true),
        "false" or "no" => Scalar.Of(node.Line, false),
        _ => throw Mismatch(node, "true or false", "Give one of the two."),
    };

    public override JsonObject Schema(JsonObject definitions) => new() { ["type"] = "boolean" };
}
