using System.Text.Json.Nodes;
using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Grammar;

/// <summary>A shape with a name. It is built on first use, so it may contain itself.</summary>
internal sealed class Definition(string name, Func<Shape> build) : Shape
{
    private readonly Lazy<Shape> shape = new(build);

    public override Node Read(Node node, Reading reading) => shape.Value.Read(node, reading);

    public override JsonObject Schema(JsonObject definitions)
    {
        if (definitions.TryAdd(name, null))
        {
            definitions[name] = shape.Value.Schema(definitions);
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }
}
