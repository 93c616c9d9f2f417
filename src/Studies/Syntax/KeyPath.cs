using System.Globalization;
using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Syntax;

/// <summary>
/// Dotted paths into a study. Keys may hold dots themselves (<c>efficacy.ed50</c>), and a model's parameter can be
/// reached by its name alone (<c>model.efficacy.ed50</c> for <c>model.responses.efficacy.ed50</c>).
/// </summary>
internal static class KeyPath
{
    /// <summary>The keys under which a model keeps named parts, and which a path may leave out.</summary>
    public static readonly string[] Containers = ["responses", "parameters"];

    /// <summary>Runs a step whose faults have keys relative to the path.</summary>
    public static T Under<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidScenarioException fault)
        {
            throw fault.Under(path);
        }
    }

    /// <summary>Follows a path as far as it exists.</summary>
    /// <returns>The node at its end, or null; and the line of the last key or item that was found.</returns>
    public static (Node? Node, int Line) Find(Node root, string path)
    {
        (Node node, int line) = (root, root.Line);
        while (path.Length > 0)
        {
            if (node is Mapping mapping && Step(mapping, path) is ({ } entry, string rest))
            {
                (node, line, path) = (entry.Value, entry.Line, rest);
            }
            else if (node is Sequence list && Index(Split(path).Head) is { } index && index < list.Items.Count)
            {
                (node, line, path) = (list.Items[index], list.Items[index].Line, Split(path).Remaining);
            }
            else
            {
                return (null, line);
            }
        }

        return (node, line);
    }

    /// <summary>A copy of the tree with the value at the path. Absent keys are added.</summary>
    /// <exception cref="InvalidScenarioException">
    /// The path leads past a list's end or through a single value.
    /// </exception>
    public static Node Set(Node node, string path, Node value)
    {
        if (path.Length == 0)
        {
            return value;
        }

        return node switch
        {
            Mapping mapping => SetKey(mapping, path, value),
            Sequence list => SetItem(list, path, value),
            NullNode => SetKey(new Mapping(value.Line, []), path, value),
            _ => throw new InvalidScenarioException(
                "",
                $"The path goes on with '{path}' after it has reached a single value.",
                "End the path before that."),
        };
    }

    private static Mapping SetKey(Mapping mapping, string path, Node value)
    {
        (Entry? entry, string rest) = Step(mapping, path);
        if (entry is null)
        {
            (string key, rest) = Split(path);
            entry = new Entry(key, value.Line, new NullNode(value.Line));
        }

        int line = rest.Length == 0 ? value.Line : entry.Line;
        return mapping.With(new Entry(entry.Key, line, Set(entry.Value, rest, value)));
    }

    private static Sequence SetItem(Sequence list, string path, Node value)
    {
        (string head, string rest) = Split(path);
        if (Index(head) is not { } index || index >= list.Items.Count)
        {
            throw new InvalidScenarioException(
                "",
                Invariant($"The path leads to a list of {list.Items.Count}, which has no item '{head}'."),
                "Number the items from 0, as in stages.0.share.");
        }

        Node[] items = [.. list.Items];
        items[index] = Set(items[index], rest, value);
        return new Sequence(list.Line, items);
    }

    private static (Entry? Entry, string Remaining) Step(Mapping mapping, string path)
    {
        if (LongestKey(mapping, path) is { } entry)
        {
            return (entry, path[Math.Min(entry.Key.Length + 1, path.Length)..]);
        }

        Entry? container = Containers
            .Select(mapping.Entry)
            .FirstOrDefault(entry => entry?.Value is Mapping inner && LongestKey(inner, path) is not null);
        return (container, path);
    }

    private static Entry? LongestKey(Mapping mapping, string path) =>
        mapping.Entries.Where(entry => Leads(entry.Key, path)).MaxBy(entry => entry.Key.Length);

    /// <summary>Whether the path is the start itself, or lies under it.</summary>
    public static bool Leads(string start, string path) =>
        path.StartsWith(start, StringComparison.Ordinal) && (path.Length == start.Length || path[start.Length] == '.');

    private static (string Head, string Remaining) Split(string path) =>
        path.IndexOf('.', StringComparison.Ordinal) is >= 0 and int dot ? (path[..dot], path[(dot + 1)..]) : (path, "");

    private static int? Index(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;
}
