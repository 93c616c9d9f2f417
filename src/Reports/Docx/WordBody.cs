using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Manuscripts;
using static DoseGrain.Reports.Docx.WordText;

namespace DoseGrain.Reports.Docx;

/// <summary>
/// Lays a manuscript out as the body of a Word file. Word numbers the headings, tables and figures itself, so they
/// stay right when the team edits the text or moves it into its own protocol.
/// </summary>
internal sealed class WordBody(Manuscript manuscript)
{
    private readonly WordChart charts = new();

    public IEnumerable<OpenXmlElement> Elements() =>
    [
        Paragraph("Title", Run(manuscript.Title)),
        Paragraph("Subtitle", Run(manuscript.Subtitle)),
        .. manuscript.Blocks.SelectMany(Elements),
    ];

    private IEnumerable<OpenXmlElement> Elements(Block block) => block switch
    {
        HeadingBlock { Level: HeadingBlock.Unnumbered } heading => [Paragraph("NotesHeading", Run(heading.Text))],
        HeadingBlock heading => [Heading(heading)],
        ParagraphBlock paragraph => [Paragraph("Normal", paragraph.Sentences.SelectMany(Runs))],
        ListBlock list => list.Items.Select(item => Paragraph("ListBullet", Run(item))),
        CodeBlock code => [Paragraph("Code", Run(code.Text))],
        TableBlock table => Table(table),
        FigureBlock figure => Figure(figure),
        _ => throw new ArgumentException($"Word has no form for a {block.GetType().Name}.", nameof(block)),
    };

    /// <summary>Each chapter after the first starts a page, so that it can be handed on alone.</summary>
    private Paragraph Heading(HeadingBlock heading)
    {
        Paragraph paragraph = Paragraph(heading.Level == 1 ? "Heading1" : "Heading2", Run(heading.Text));
        bool startsPage = heading.Level == 1 && manuscript.NumberOf(heading) != "1";
        paragraph.ParagraphProperties!.PageBreakBefore = startsPage ? new PageBreakBefore() : null;
        return paragraph;
    }

    private IEnumerable<Run> Runs(Sentence sentence, int index)
    {
        Run[] runs = sentence switch
        {
            Gap gap => [Run(gap.Text, new RunProperties(new Highlight { Val = HighlightColorValues.Yellow }))],
            TableReference { Table: var table } =>
            [
                .. Field($@"REF {BookmarkOf(table)} \h", $"Table {manuscript.NumberOf(table)}"),
                Run($" {sentence.Text}"),
            ],
            _ => [Run(sentence.Text)],
        };
        return index > 0 ? runs.Prepend(Run(" ")) : runs;
    }

    /// <summary>Word hides a bookmark whose name starts with an underscore.</summary>
    private string BookmarkOf(TableBlock table) => $"_RefTable{manuscript.NumberOf(table)}";

    private IEnumerable<OpenXmlElement> Table(TableBlock table)
    {
        string number = manuscript.NumberOf(table);
        yield return Paragraph(
            "Caption",
            [
                new BookmarkStart { Id = number, Name = BookmarkOf(table) },
                Run("Table "),
                .. Field(@"SEQ Table \* ARABIC", number),
                new BookmarkEnd { Id = number },
                Run($". {table.Grid.Caption}"),
            ]);
        foreach ((int index, Table part) in new WordTable(table.Grid).Parts().Index())
        {
            if (index > 0)
            {
                yield return Paragraph(
                    "Caption", [.. Field($@"REF {BookmarkOf(table)} \h", $"Table {number}"), Run(", continued")]);
            }

            yield return part;
        }

        // A table has no space after it, so the paragraph stays even where there is no note.
        yield return Paragraph("Note", table.Grid.Note is { } note ? [Run(note)] : []);
    }

    private IEnumerable<OpenXmlElement> Figure(FigureBlock figure)
    {
        yield return Paragraph(
            "Caption",
            [Run("Figure "), .. Field(@"SEQ Figure \* ARABIC", manuscript.NumberOf(figure)), Run($". {figure.Title}")]);
        string caption = figure.Caption.Trim();
        Figure[][] rows = [.. figure.Panels.Chunk((int)(1 / figure.Panels.Max(panel => panel.Chart.Breadth)))];
        foreach (Figure[] row in rows)
        {
            Paragraph paragraph = Paragraph("Figure", row.Select(panel => charts.Draw(panel, figure.Panels.Count > 1)));
            paragraph.ParagraphProperties!.KeepNext = caption != "" || row != rows[^1] ? new KeepNext() : null;
            yield return paragraph;
        }

        if (caption != "")
        {
            yield return Paragraph("Note", Run(caption));
        }
    }
}
