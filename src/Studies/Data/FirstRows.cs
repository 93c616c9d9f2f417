using DoseGrain.Studies.Text;

namespace DoseGrain.Studies.Data;

/// <summary>
/// A data file's table as it stands, for a user who is to choose its columns. It has no part in reading the data.
/// </summary>
/// <param name="Sheets">The names of all the sheets or data sets; empty for a text file.</param>
/// <param name="Rows">The first rows below the header, each with a cell for every column.</param>
internal sealed record FirstRows(
    IReadOnlyList<string> Sheets, IReadOnlyList<FileColumn> Columns, IReadOnlyList<string[]> Rows, int RowCount)
{
    private const int ShownRows = 6;

    /// <summary>Enough for the arms, visits or parameters of a trial, and too few for its patients' IDs.</summary>
    private const int MostValues = 60;

    /// <param name="spec">Null where the study has a fault.</param>
    /// <exception cref="DataFileException">The file is no table.</exception>
    public static FirstRows? Of(byte[] bytes, string source, DataSpecification? spec)
    {
        var notes = new Notes(source);
        Sheet[] sheets = Transport.Recognises(bytes) ? [.. new Transport(bytes, notes).Sheets()]
            : Workbook.Recognises(bytes) ? [.. new Workbook(bytes, notes).Sheets(hiddenToo: false)]
            : DecodedText.From(bytes) is { IsBinary: false } text ? [.. DelimitedText.Sheets(text.Text, notes)]
            : [];
        if ((Found(bytes, spec, notes) ?? Widest(sheets, spec?.Options.Sheet)) is not (Sheet sheet, Row header))
        {
            return null;
        }

        HashSet<string>[] values = [.. header.Cells.Select(_ => new HashSet<string>(StringComparer.OrdinalIgnoreCase))];
        List<string[]> rows = [];
        int count = 0;
        foreach (Row row in sheet.Rows.Where(row => row.Number > header.Number))
        {
            if (count++ < ShownRows)
            {
                rows.Add([.. values.Select((_, column) => row[column].Text)]);
            }

            for (int column = 0; column < values.Length; column++)
            {
                _ = values[column].Count <= MostValues && values[column].Add(row[column].Text);
            }
        }

        FileColumn[] columns = [.. values.Select((seen, i) => new FileColumn(NameOf(header, i), Listed(seen)))];
        return new FirstRows([.. sheets.Select(each => each.Name).Where(name => name != "")], columns, rows, count);
    }

    /// <summary>The table that the reader would take, if the study already says enough to find it.</summary>
    private static (Sheet, Row)? Found(byte[] bytes, DataSpecification? spec, Notes notes)
    {
        try
        {
            return spec is not null && TableSearch.Find(bytes, spec, notes) is (Sheet sheet, Header header)
                ? (sheet, header.Names.Row)
                : null;
        }
        catch (DataFileException)
        {
            return null;
        }
    }

    /// <summary>Takes for the header the first row that is about as full as the rows of the table mostly are.</summary>
    private static (Sheet, Row)? Widest(Sheet[] sheets, string? named)
    {
        static int Width(Row row) => row.Cells.Count(cell => !cell.IsEmpty);
        return (
            from sheet in sheets
            let top = TableSearch.Top(sheet)
            where top.Count > 0
            let usual = top.Select(Width).Order().ElementAt(top.Count / 2)
            orderby sheet.Name.Equals(named, StringComparison.OrdinalIgnoreCase) descending,
                usual > 1 descending,
                sheet.Delimiter == ' ',
                sheet.Delimiter == ',',
                usual descending
            select ((Sheet, Row)?)(sheet, top.First(row => Width(row) >= usual))).FirstOrDefault();
    }

    /// <summary>A column goes by its position where it has no header of its own.</summary>
    private static string NameOf(Row header, int column) =>
        header[column].IsEmpty || header.Cells.Count(cell => cell.Text == header[column].Text) > 1
            ? HeaderRow.Position(column)
            : header[column].Text;

    private static string[] Listed(HashSet<string> values) =>
        values.Count > MostValues || values.Any(value => value.Length > StudyLimits.NameLength)
            ? []
            : [.. values.OrderBy(value => Cell.Of(value).AsNumber).ThenBy(value => value, StringComparer.Ordinal)];
}

/// <param name="Values">The column's different values; empty where they are too many to choose from.</param>
internal sealed record FileColumn(string Name, IReadOnlyList<string> Values);
