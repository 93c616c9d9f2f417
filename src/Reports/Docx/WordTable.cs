using DocumentFormat.OpenXml.Wordprocessing;
using DoseGrain.Reports.Charts;
using DoseGrain.Reports.Tables;
using static System.FormattableString;

namespace DoseGrain.Reports.Docx;

/// <summary>Fits a grid between the margins of a Word page. Empty columns are left out.</summary>
internal sealed class WordTable(Grid grid)
{
    /// <summary>The size of the style Table Text, in twips like all widths here.</summary>
    private const double FontSize = 170;

    /// <summary>A cell's two margins, and a little for the error in measuring its text.</summary>
    private const double Padding = 170;

    /// <summary>Keeps text clear of the numbers in the column before it, which are aligned right.</summary>
    private const int IndentAfterNumbers = 140;

    private const double BoldWidening = 1.06;

    /// <summary>A narrow table is widened by at most this factor, so that the eye can follow its rows.</summary>
    private const double MostStretch = 2;

    /// <summary>A longer word, such as a formula, is broken so that it leaves room for the other columns.</summary>
    private const double WidestWord = WordFile.TextWidth / 4.0;

    /// <summary>A table of at most this many rows is kept on one page.</summary>
    private const int MostRowsTogether = 20;

    /// <summary>The table or, where its columns do not fit, several that each repeat the key columns.</summary>
    public IEnumerable<Table> Parts()
    {
        int[] filled = [.. Enumerable.Range(0, grid.Headers.Count).Where(c => grid.Rows.Any(row => row[c].Text != ""))];
        Column[] Columns(bool stacksErrors) =>
            [.. filled.Zip(filled.Prepend(-1), (index, previous) => Measure(index, previous, stacksErrors))];
        Column[] used = Columns(stacksErrors: Columns(false).Sum(column => column.Least) > WordFile.TextWidth);
        Column[] keys = [.. used.Where(column => column.Index < grid.Keys)];
        List<Column> part = [.. keys];
        foreach (Column column in used.Except(keys))
        {
            if (part.Count > keys.Length && part.Sum(each => each.Least) + column.Least > WordFile.TextWidth)
            {
                yield return Table(part);
                part = [.. keys];
            }

            part.Add(column);
        }

        yield return Table(part);
    }

    private static double WidthOf(string text) => TextRuler.WidthOf(text, FontSize);

    /// <summary>Gives each column its least width, and shares out the rest among those that would wrap.</summary>
    private static int[] Widths(List<Column> columns)
    {
        double least = columns.Sum(column => column.Least);
        double most = columns.Sum(column => column.Most);
        double Width(Column column) =>
            least >= WordFile.TextWidth ? column.Least * WordFile.TextWidth / least
            : most <= WordFile.TextWidth ? column.Most * Math.Min(WordFile.TextWidth / most, MostStretch)
            : column.Least + ((column.Most - column.Least) * (WordFile.TextWidth - least) / (most - least));
        return [.. columns.Select(column => (int)Width(column))];
    }

    /// <param name="previous">The column that is shown before it, or −1.</param>
    /// <param name="stacksErrors">Whether a standard error stands under its number, to save width.</param>
    private Column Measure(int index, int previous, bool stacksErrors)
    {
        (string title, bool isNumber) = grid.Headers[index];
        string[] cells =
        [
            .. grid.Rows.Select(row => row[index])
                .Select(cell => stacksErrors && cell.Error is not null ? $"{cell.Text}\n({cell.Error})" : $"{cell}"),
        ];
        string[] lines = [.. cells.SelectMany(cell => cell.Split('\n'))];
        double word = lines.SelectMany(line => isNumber ? [line] : line.Split(' ')).Select(WidthOf)
            .Concat(title.Split(' ').Select(each => BoldWidening * WidthOf(each)))
            .Max();
        double whole = Math.Max(lines.Max(WidthOf), BoldWidening * WidthOf(title));
        int indent = !isNumber && previous >= 0 && grid.Headers[previous].IsNumber ? IndentAfterNumbers : 0;
        double around = Padding + indent;
        double least = Math.Min(word, WidestWord) + around;
        return new Column(index, title, cells, isNumber, indent, least, Math.Min(whole + around, WordFile.TextWidth));
    }

    private Table Table(List<Column> columns)
    {
        int[] widths = Widths(columns);
        TableRow Row(Func<Column, string> text, bool isHeader, bool keepsWithNext) => new(
        [
            new TableRowProperties(isHeader ? [new CantSplit(), new TableHeader()] : [new CantSplit()]),
            .. columns.Select((column, i) => Cell(text(column), column, widths[i], isHeader, keepsWithNext)),
        ]);
        bool KeepsWithNext(int row) => row == grid.Rows.Count - 1
            ? grid.Note is not null
            : grid.Rows.Count <= MostRowsTogether || row == 0 || row == grid.Rows.Count - 2;
        return new Table(
        [
            new TableProperties(
                new TableStyle { Val = "RuledTable" },
                new TableWidth { Width = Invariant($"{widths.Sum()}"), Type = TableWidthUnitValues.Dxa },
                new TableLayout { Type = TableLayoutValues.Fixed },
                new TableLook { Val = "0620" }),
            new TableGrid(widths.Select(width => new GridColumn { Width = Invariant($"{width}") })),
            Row(column => column.Title, isHeader: true, keepsWithNext: true),
            .. grid.Rows.Select((_, row) => Row(column => column.Cells[row], isHeader: false, KeepsWithNext(row))),
        ]);
    }

    private static TableCell Cell(string text, Column column, int width, bool isHeader, bool keepsWithNext)
    {
        Paragraph paragraph = WordText.Paragraph(isHeader ? "TableHeading" : "TableText", WordText.Run(text));
        paragraph.ParagraphProperties!.KeepNext = keepsWithNext ? new KeepNext() : null;
        paragraph.ParagraphProperties.Indentation =
            column.Indent > 0 ? new() { Left = Invariant($"{column.Indent}") } : null;
        paragraph.ParagraphProperties.Justification =
            column.IsNumber ? new() { Val = JustificationValues.Right } : null;
        var format = new TableCellProperties
        {
            TableCellWidth = new() { Width = Invariant($"{width}"), Type = TableWidthUnitValues.Dxa },
            TableCellVerticalAlignment = isHeader ? new() { Val = TableVerticalAlignmentValues.Bottom } : null,
        };
        return new TableCell(format, paragraph);
    }

    /// <param name="Least">The width that its longest word needs.</param>
    /// <param name="Most">The width at which nothing in it wraps.</param>
    private sealed record Column(
        int Index, string Title, string[] Cells, bool IsNumber, int Indent, double Least, double Most);
}
