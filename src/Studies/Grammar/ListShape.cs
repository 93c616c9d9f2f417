using System.Text.Json.Nodes;
using DoseGrain.Studies.Syntax;
using static System.FormattableString;

namespace DoseGrain.Studies.Grammar;

/// <param name="example">A list as it should be written, for messages.</param>
internal sealed class ListShape(Shape item, string example) : Shape
{
    /// <summary>Whether one value may stand for a list of one.</summary>
    public bool OrSingle { get; init; }

    /// <summary>The number of items, where it is fixed.</summary>
    public int? Count { get; init; }

    public override Node Read(Node node, Reading reading) => node switch
    {
        Scalar when OrSingle => item.Read(node, reading),
        Sequence list when (Count ?? list.Items.Count) == list.Items.Count => new Sequence(
            node.Line,
            [.. list.Items.Select((value, i) => item.ReadUnder(Invariant($"{i}"), value, reading))]),
        Mapping { Entries.Count: 0 } when Count is null && !OrSingle => new Sequence(node.Line, []),
        _ => throw Mismatch(node, Count is null ? "a list" : $"a list of {Count}", $"Write it like {example}."),
    };

    public override JsonObject Schema(JsonObject definitions)
    {
        var list = new JsonObject { ["type"] = "array", ["items"] = item.Schema(definitions) };
        if (Count is { } count)
        {
            list["minItems"] = count;
            list["maxItems"] = count;
        }

        return OrSingle ? new JsonObject { ["anyOf"] = new JsonArray(item.Schema(definitions), list) } : list;
    }
}
