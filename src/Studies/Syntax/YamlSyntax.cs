using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlScalar = YamlDotNet.Core.Events.Scalar;

namespace DoseGrain.Studies.Syntax;

/// <summary>Reads YAML into nodes. An alias shares its anchor's node, so it costs no memory.</summary>
internal sealed class YamlSyntax(string text, TreeGuard guard)
{
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<string, Node> anchors = [];
    private long merged;

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static Node Parse(string text, TreeGuard guard)
    {
        var syntax = new YamlSyntax(text, guard);
        try
        {
            return syntax.OnlyDocument();
        }
        catch (YamlException fault)
        {
            throw syntax.Malformed((int)fault.Start.Line, fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner gives up in these ways on some unclosed brackets, escapes and directives.
            throw syntax.Malformed(syntax.Line, "");
        }
    }

    private StudyException Malformed(int line, string detail)
    {
        // The scanner reports a tab at the start of the mapping that it is in.
        int tabbed = 1 + Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t'));
        if (tabbed > 0 && (tabbed - line is 0 or 1 || detail.Contains(" tab ", StringComparison.Ordinal)))
        {
            return guard.Fault(tabbed, "This is not valid YAML.", "Indent with spaces, not tabs.");
        }

        return guard.Fault(
            Math.Max(line, 1),
            $"This is not valid YAML. {detail}".TrimEnd(),
            "Check the indentation, brackets and quotes here and just before; put text with ': ' in quotes.");
    }

    private Node OnlyDocument()
    {
        parser.Consume<StreamStart>();
        Node? study = null;
        while (parser.TryConsume<DocumentStart>(out _))
        {
            Node document = Value(0);
            parser.Consume<DocumentEnd>();
            if (document is not Mapping { Entries.Count: 0 })
            {
                study = study is null
                    ? document
                    : throw guard.Fault(document.Line, "A second document starts here.", "Keep one study to a file.");
            }
        }

        return study ?? new Mapping(1, []);
    }

    private Node Value(int depth)
    {
        int line = Line;
        guard.CheckDepth(depth, line);
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return anchors.GetValueOrDefault(alias.Value.Value) ?? throw guard.Fault(
                line,
                "The alias names no anchor that is complete before it.",
                "Define the anchor first; if this is text that starts with *, put it in quotes.");
        }

        NodeEvent start = parser.Consume<NodeEvent>();
        Node node = guard.Checked(start switch
        {
            YamlScalar scalar => Single(scalar, line),
            SequenceStart => List(line, depth),
            _ => Keys(line, depth),
        });
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = node;
        }

        return node;
    }

    private static Node Single(YamlScalar scalar, int line) => (scalar.Style, scalar.Value) switch
    {
        (ScalarStyle.Plain, "") => new Mapping(line, []),
        (ScalarStyle.Plain, "~" or "null" or "Null" or "NULL") => new NullNode(line),
        _ => new Scalar(line, scalar.Value),
    };

    private Sequence List(int line, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1));
        }

        return new Sequence(line, items);
    }

    private Mapping Keys(int line, int depth)
    {
        var entries = new List<Entry>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            int keyLine = Line;
            YamlScalar key = parser.TryConsume<YamlScalar>(out YamlScalar? word)
                ? word
                : throw guard.Fault(keyLine, "A key here is not a word.", "Write each entry as key: value.");
            entries.Add(new Entry(key.Value.Trim(), keyLine, Value(depth + 1)));
        }

        Mapping mapping = guard.Mapping(line, entries);
        return mapping.Entry("<<") is { } merge ? Merge(mapping.Without("<<"), merge) : mapping;
    }

    /// <summary>YAML's merge key: a mapping's own entries win, then those of the earlier sources.</summary>
    private Mapping Merge(Mapping own, Entry merge)
    {
        merged += merge.Value.Size;
        guard.CheckSize(merged, merge.Line);
        IEnumerable<Entry> inherited = merge.Value.Items.SelectMany(source => source is Mapping mapping
            ? mapping.Entries
            : throw guard.Fault(
                merge.Line,
                "Only keys with values can be merged.",
                "Follow << with an alias of some."));
        return new Mapping(own.Line, [.. own.Entries.Concat(inherited).DistinctBy(entry => entry.Key)]);
    }
}
