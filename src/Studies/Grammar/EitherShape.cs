using System.Text.Json.Nodes;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>One of two shapes, told apart by a look at the value.</summary>
internal sealed class EitherShape(Func<Node, bool> isFirst, Shape first, Shape second) : Shape
{
    public override Node Read(Node node, Reading reading) => (isFirst(node) ? first : second).Read(node, reading);

    public override JsonObject Schema(JsonObject definitions) =>
        new() { ["anyOf"] = new JsonArray(first.Schema(definitions), second.Schema(definitions)) };
}
