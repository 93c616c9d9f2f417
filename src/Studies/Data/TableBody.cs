using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Tells a table's rows of data from its titles and notes, and checks that their cells line up.</summary>
internal sealed partial class TableBody(Sheet sheet, Header header, Notes notes)
{
    private const int SampleRows = 20;

    /// <returns>The rows of data, each cut down to the columns of <see cref="Header.Columns"/>.</returns>
    public static List<Row> Read(Sheet sheet, Header header, Notes notes) => new TableBody(sheet, header, notes).Read();

    private List<Row> Read()
    {
        Row[] sample = [.. sheet.Rows.Where(row => row.Number > header.Row.Number).Take(SampleRows)];
        int skipped = HasRowNames(sample) ? 1 : 0;
        var rows = new List<Row>();
        foreach (Row whole in sheet.Rows.Where(row => row.Number != header.Row.Number))
        {
            Row row = whole with { Cells = whole.Cells[skipped..] };
            var used = new Row(row.Number, [.. header.Columns.Select(column => row[column])]);
            if (ReasonToSkip(whole, used, sample) is { } reason)
            {
                notes.Warn(row.Number, reason);
                continue;
            }

            CheckAlignment(row, sample[0].Cells.Length - skipped);
            rows.Add(used);
        }

        return rows.Count > 0
            ? rows
            : throw notes.Fault(header.Row.Number, "There are no data below the header.", "Add the patients' rows.");
    }

    /// <summary>R's write.table numbers the rows in a first column that has no header.</summary>
    private bool HasRowNames(Row[] sample) => sheet.Delimiter is not null && sample.Length > 2 && sample.Index().All(
        pair => pair.Item.Cells.Length == header.Row.Cells.Length + 1
            && !pair.Item.Cells[^1].IsEmpty
            && pair.Item[0].Text == (pair.Index + 1).ToString(CultureInfo.InvariantCulture))
        && (sheet.Delimiter != ',' || !header.Columns.Contains(0) || sample.Length == SampleRows);

    private string? ReasonToSkip(Row row, Row used, Row[] sample)
    {
        if (row.Number < header.Row.Number)
        {
            return "Skipped as a title above the header.";
        }

        // Where the first row has such a label too, it names what was measured, such as a total score.
        if (HasTotalLabel(row) && !HasTotalLabel(sample[0]))
        {
            return "Skipped as a summary of other rows.";
        }

        if (DoseLabel.Parse(used[0]) is not null)
        {
            return null;
        }

        if (used.Cells.All(cell => cell.IsMissing))
        {
            return "Skipped, with neither a dose nor an outcome.";
        }

        if (used.Cells.Index().All(cell => cell.Item.Text == header.Name(cell.Index)))
        {
            return "Skipped as a repeat of the header.";
        }

        bool sentence = row.Cells.Count(cell => !cell.IsEmpty) == 1 && row[0].Text.Split(' ').Length > 3;
        bool comment = row[0].Text is ['#', not (>= '0' and <= '9') and not (>= 'A' and <= 'Z'), ..];
        return sentence || comment ? "Skipped as a comment." : null;
    }

    private static bool HasTotalLabel(Row row) => TotalLabel().IsMatch(row.Cells.First(cell => !cell.IsEmpty).Text);

    /// <param name="usual">The number of cells in the first row of data.</param>
    private void CheckAlignment(Row row, int usual)
    {
        int width = header.Row.Cells.Length;
        bool misaligned = sheet.Delimiter switch
        {
            null => false,
            ' ' => row.Cells.Length != width,
            _ when row.Cells.Skip(width).Any(cell => !cell.IsEmpty) => true,
            ',' => row.Cells.Length > Math.Max(width, usual) && header.Columns.Any(column => IsSplit(row, column)),
            _ => false,
        };
        if (misaligned)
        {
            throw notes.Fault(
                row.Number,
                Invariant($"The row has {row.Cells.Length} cells, and the header {width}."),
                sheet.Delimiter == ','
                    ? "Put quotes around cells that hold a comma, such as numbers with a decimal comma."
                    : "Give every column a header, and every row a cell for each column.");
        }

        if (sheet.Delimiter is { } delimiter && row.Cells.Any(cell => HidesRow(cell.Text, delimiter, width)))
        {
            notes.Warn(row.Number, "A quoted cell runs over several lines. Check that they are no rows of their own.");
        }
    }

    /// <summary>Whether a cell and the next could be one number that was cut at its decimal comma.</summary>
    private static bool IsSplit(Row row, int column) =>
        long.TryParse(row[column].Text, CultureInfo.InvariantCulture, out _)
        && ulong.TryParse(row[column + 1].Text, CultureInfo.InvariantCulture, out _);

    private static bool HidesRow(string text, char delimiter, int width) =>
        text.AsSpan().ContainsAny('\n', '\r') && text.AsSpan().Count(delimiter) >= width - 1;

    [GeneratedRegex(@"\A((grand |sub)?totals?|sum|mean|average|median|sd|overall):?\z", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();
}
