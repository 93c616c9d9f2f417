using DoseGrain.Reports;
using DoseGrain.Reports.Tables;

namespace DoseGrain.Client;

/// <summary>
/// Rows of text under headers. A column with no text in any row is left out. The first labelColumns are aligned left,
/// and repeated where a narrow terminal splits the table; the others hold numbers.
/// </summary>
internal sealed class TextTable(int labelColumns, params IEnumerable<string> headers)
{
    private const string Gap = "  ";
    private const int NarrowestLabel = 8;

    private readonly List<string[]> rows = [[.. headers.Select(TerminalText.Safe)]];

    public bool IsEmpty => rows.Count == 1;

    /// <summary>Which columns are aligned right, where that is not all but the labels.</summary>
    private bool[]? Numbers { get; init; }

    public static TextTable Of(Grid grid)
    {
        var table = new TextTable(grid.Keys, grid.Headers.Select(header => Typeset.Plain(header.Title)))
        {
            Numbers = [.. grid.Headers.Select(header => header.IsNumber)],
        };
        foreach (Cell[] row in grid.Rows)
        {
            table.Add(row.Select(cell => Typeset.Plain(cell.ToString())));
        }

        return table;
    }

    public void Add(params IEnumerable<string> cells) => rows.Add([.. cells.Select(TerminalText.Safe)]);

    /// <returns>The lines of each part that fits the width.</returns>
    public IEnumerable<IEnumerable<string>> Render(int width)
    {
        Column[] columns =
        [
            .. Enumerable.Range(0, rows[0].Length)
                .Where(index => IsEmpty || rows.Skip(1).Any(row => row[index].Length > 0))
                .Select(index => new Column(index, rows.Max(row => TerminalText.Width(row[index])))),
        ];
        Column[] values = [.. columns.Where(column => column.Index >= labelColumns)];
        int widestValue = values.Select(column => column.Width + Gap.Length).DefaultIfEmpty().Max();
        Column[] labels = Narrowed([.. columns.Where(column => column.Index < labelColumns)], width - widestValue);
        List<Column> part = [.. labels];
        foreach (Column column in values)
        {
            if (part.Count > labels.Length && Span([.. part, column]) > width)
            {
                yield return Lines([.. part]);
                part = [.. labels];
            }

            part.Add(column);
        }

        yield return Lines([.. part]);
    }

    private static int Span(IEnumerable<Column> columns) =>
        columns.Sum(column => column.Width + Gap.Length) - Gap.Length;

    /// <summary>Takes from the widest labels, whose text then wraps, until they fit.</summary>
    private Column[] Narrowed(Column[] labels, int room)
    {
        int[] least = [.. labels.Select(column => Math.Max(NarrowestLabel, LongestWord(column.Index)))];
        while (Span(labels) > room
            && labels.Index().Where(pair => pair.Item.Width > least[pair.Index]).ToArray() is [_, ..] wide)
        {
            (int i, Column widest) = wide.MaxBy(pair => pair.Item.Width);
            labels[i] = widest with { Width = widest.Width - 1 };
        }

        return labels;
    }

    private int LongestWord(int column) => rows.SelectMany(row => row[column].Split(' ')).Max(TerminalText.Width);

    private IEnumerable<string> Lines(Column[] columns) =>
    [
        .. Lines(columns, rows[0]),
        string.Join(Gap, columns.Select(column => new string('-', column.Width))),
        .. rows.Skip(1).SelectMany(row => Lines(columns, row)),
    ];

    private IEnumerable<string> Lines(Column[] columns, string[] row)
    {
        string[][] cells = [.. columns.Select(column => TerminalText.Wrap(row[column.Index], column.Width).ToArray())];
        return Enumerable.Range(0, cells.Max(cell => cell.Length)).Select(line => string
            .Join(Gap, columns.Zip(cells, (column, cell) => Padded(column, cell.ElementAtOrDefault(line) ?? "")))
            .TrimEnd());
    }

    private string Padded(Column column, string text)
    {
        string padding = new(' ', Math.Max(column.Width - TerminalText.Width(text), 0));
        return Numbers?[column.Index] ?? column.Index >= labelColumns ? padding + text : text + padding;
    }

    private readonly record struct Column(int Index, int Width);
}
