using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using Comment = YamlDotNet.Core.Tokens.Comment;

namespace DoseGrain.Silo.Web.Editing;

/// <summary>Where a value stands in a study's text, from its first character to just after its last.</summary>
internal sealed record YamlSpan(int Start, int End)
{
    public bool IsList { get; private init; }

    /// <summary>Whether the value is a list or a mapping that is laid out by indentation, without brackets.</summary>
    public bool IsBlock { get; private init; }

    public IReadOnlyList<YamlChild> Children { get; private init; } = [];

    /// <exception cref="YamlException">The text is no YAML.</exception>
    public static YamlSpan Of(string text)
    {
        var parser = new Parser(Reader(text));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        return Read(parser, text);
    }

    /// <summary>The comments that begin in a stretch of the text, each with its number sign.</summary>
    public static IEnumerable<string> Comments(string text, int start, int end)
    {
        var scanner = new Scanner(Reader(text), skipComments: false);
        while (scanner.MoveNext())
        {
            if (scanner.Current is Comment comment && comment.Start.Index >= start && comment.Start.Index < end)
            {
                yield return $"# {comment.Value}";
            }
        }
    }

    public YamlChild? Child(string step) => Children.FirstOrDefault(child => child.Step == step);

    public YamlSpan? Find(StudyKey key) =>
        key.Steps.Aggregate((YamlSpan?)this, (span, step) => span?.Child(step)?.Value);

    /// <summary>The study reader also takes no-break spaces for plain ones.</summary>
    private static StringReader Reader(string text) => new(text.Replace('\u00A0', ' '));

    private static YamlSpan Read(Parser parser, string text)
    {
        ParsingEvent first = parser.Consume<ParsingEvent>();
        (int start, int end) = ((int)first.Start.Index, (int)first.End.Index);
        if (first is not (MappingStart or SequenceStart))
        {
            // A text of several lines ends after its last line break.
            return new YamlSpan(start, start + text.AsSpan(start..end).TrimEnd().Length);
        }

        bool isList = first is SequenceStart;
        List<YamlChild> children = [];
        while (!parser.Accept<MappingEnd>(out _) && !parser.Accept<SequenceEnd>(out _))
        {
            Scalar? key = isList ? null : parser.Consume<Scalar>();
            YamlSpan value = Read(parser, text);
            children.Add(key is null
                ? new(children.Count.ToString(CultureInfo.InvariantCulture), value.Start, value.Start, value)
                : new(key.Value.Trim(), (int)key.Start.Index, (int)key.End.Index, value));
        }

        int closing = (int)parser.Consume<ParsingEvent>().Start.Index;
        bool isBlock = first is MappingStart { Style: MappingStyle.Block }
            or SequenceStart { Style: SequenceStyle.Block };
        return new YamlSpan(start, isBlock ? children[^1].Value.End : closing + 1)
        {
            IsList = isList,
            IsBlock = isBlock,
            Children = children,
        };
    }
}

/// <summary>A mapping's entry, or a list's item.</summary>
/// <param name="Step">The entry's key, or the item's index.</param>
/// <param name="Start">Where the key begins, or for an item the value.</param>
/// <param name="KeyEnd">Where the key ends. For an item it is <paramref name="Start"/>.</param>
internal sealed record YamlChild(string Step, int Start, int KeyEnd, YamlSpan Value);
