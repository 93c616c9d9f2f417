using static System.FormattableString;

namespace DoseGrain.Reports.Manuscripts;

/// <summary>A document with numbered headings, tables and figures, which is written once for Word and HTML.</summary>
internal sealed class Manuscript
{
    private readonly Dictionary<Block, string> numbers = [];

    /// <param name="blocks">Those that are null or empty are left out.</param>
    public Manuscript(string title, string subtitle, IEnumerable<Block?> blocks)
    {
        (Title, Subtitle) = (title, subtitle);
        Blocks = [.. blocks.OfType<Block>().Where(HasContent)];
        (int chapter, int section, int table, int figure) = (0, 0, 0, 0);
        foreach (Block block in Blocks)
        {
            section = block is HeadingBlock { Level: 1 } ? 0 : section;
            numbers[block] = block switch
            {
                HeadingBlock { Level: 1 } => Invariant($"{++chapter}"),
                HeadingBlock { Level: 2 } => Invariant($"{chapter}.{++section}"),
                TableBlock => Invariant($"{++table}"),
                FigureBlock => Invariant($"{++figure}"),
                _ => "",
            };
        }
    }

    public string Title { get; }

    public string Subtitle { get; }

    public IReadOnlyList<Block> Blocks { get; }

    public IEnumerable<Gap> Gaps => Blocks.OfType<ParagraphBlock>().SelectMany(each => each.Sentences).OfType<Gap>();

    /// <summary>"2" for the second table or figure, and "1.3" for a section.</summary>
    public string NumberOf(Block block) => numbers[block];

    private static bool HasContent(Block block) => block is not (ParagraphBlock { Sentences.Count: 0 }
        or ListBlock { Items.Count: 0 } or TableBlock { Grid.Rows.Count: 0 } or FigureBlock { Panels.Count: 0 });
}
