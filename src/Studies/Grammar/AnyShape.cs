using System.Text.Json.Nodes;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>A varied value. It is checked where the sweep puts it.</summary>
internal sealed class AnyShape : Shape
{
    public override Node Read(Node node, Reading reading) => node;

    public override JsonObject Schema(JsonObject definitions) => [];
}
