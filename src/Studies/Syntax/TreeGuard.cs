using static System.FormattableString;

namespace DoseGrain.Studies.Syntax;

/// <summary>The rules that a file's tree obeys, whether it is written in YAML or in JSON.</summary>
internal sealed class TreeGuard(string source)
{
    public StudyException Fault(int line, string problem, string remedy) => new(source, line, "", problem, remedy);

    public void CheckDepth(int depth, int line)
    {
        if (depth > StudyLimits.Nesting)
        {
            throw Fault(
                line,
                "The study is nested too deeply.",
                Invariant($"Use at most {StudyLimits.Nesting} levels."));
        }
    }

    /// <summary>Aliases can make a small file stand for a huge or very deep one.</summary>
    public Node Checked(Node node)
    {
        CheckDepth(node.Depth, node.Line);
        CheckSize(node.Size, node.Line);
        return node;
    }

    public void CheckSize(long size, int line)
    {
        if (size > StudyLimits.ExpandedSize)
        {
            throw Fault(
                line,
                Invariant($"Its aliases take the study past the limit of {StudyLimits.ExpandedSize >> 20} MB."),
                "Use fewer aliases.");
        }
    }

    public Mapping Mapping(int line, IReadOnlyList<Entry> entries)
    {
        var lines = new Dictionary<string, int>();
        foreach (Entry entry in entries)
        {
            if (entry.Key.Length > StudyLimits.NameLength)
            {
                throw Fault(
                    entry.Line,
                    $"The key {Suggestion.Quote(entry.Key)} is too long.",
                    Invariant($"Use at most {StudyLimits.NameLength} characters."));
            }

            if (!lines.TryAdd(entry.Key, entry.Line))
            {
                string problem = Invariant($"The key is given twice, first on line {lines[entry.Key]}.");
                bool isItem = entry is { Key: [>= '0' and <= '9', ..], Value: Mapping { Entries.Count: 0 } };
                string remedy = isItem ? Suggestion.NumberAsKey : "Keep one of the two.";
                throw new StudyException(source, entry.Line, entry.Key, problem, remedy);
            }
        }

        return new Mapping(line, entries);
    }
}
