using System.Globalization;

namespace DoseGrain.Studies.Syntax;

/// <summary>
/// A value of a study file, with its line. Nodes never change, so scenarios share those they agree on.
/// </summary>
internal abstract class Node(int line, long size, int depth)
{
    public int Line { get; } = line;

    /// <summary>The number of values and characters under the node, with aliases counted at each use.</summary>
    public long Size { get; } = size;

    public int Depth { get; } = depth;

    /// <summary>The items of a list. A single value counts as a list of one, which is how R writes it.</summary>
    public virtual IReadOnlyList<Node> Items => [this];
}

/// <summary>An explicit null: the key counts as absent.</summary>
internal sealed class NullNode(int line) : Node(line, 1, 0);

/// <summary>A word or number. Which of the two it is, the grammar decides; until then it is text.</summary>
internal sealed class Scalar(int line, string text, double? number = null) : Node(line, 1 + text.Length, 0)
{
    public string Text { get; } = text;

    public double? Number { get; } = number;

    /// <summary>Its value, where the grammar has read it as true or false.</summary>
    public bool? Flag { get; private init; }

    public static Scalar Of(int line, bool flag) => new(line, flag ? "true" : "false") { Flag = flag };

    /// <summary>A number in its one canonical spelling.</summary>
    public static Scalar Of(int line, double number) => new(line, Spell(number + 0.0), number + 0.0);

    private static string Spell(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        _ => number.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e'),
    };
}

internal sealed class Sequence(int line, IReadOnlyList<Node> items)
    : Node(line, 1 + items.Sum(item => item.Size), 1 + items.Select(item => item.Depth).DefaultIfEmpty().Max())
{
    public override IReadOnlyList<Node> Items { get; } = items;
}

internal sealed record Entry(string Key, int Line, Node Value);

/// <summary>Keys with their values, in order. A key with nothing after it holds an empty one.</summary>
internal sealed class Mapping(int line, IReadOnlyList<Entry> entries) : Node(
    line,
    1 + entries.Sum(entry => entry.Key.Length + entry.Value.Size),
    1 + entries.Select(entry => entry.Value.Depth).DefaultIfEmpty().Max())
{
    public IReadOnlyList<Entry> Entries { get; } = entries;

    public Node? this[string key] => Entry(key)?.Value is { } value and not NullNode ? value : null;

    public Entry? Entry(string key)
    {
        foreach (Entry entry in Entries)
        {
            if (entry.Key == key)
            {
                return entry;
            }
        }

        return null;
    }

    public Mapping With(Entry entry) => Entry(entry.Key) is null
        ? new Mapping(Line, [.. Entries, entry])
        : new Mapping(Line, [.. Entries.Select(old => old.Key == entry.Key ? entry : old)]);

    public Mapping Only(params string[] keys) => new(Line, [.. Entries.Where(entry => keys.Contains(entry.Key))]);

    public Mapping Without(params string[] keys) => new(Line, [.. Entries.Where(entry => !keys.Contains(entry.Key))]);
}
