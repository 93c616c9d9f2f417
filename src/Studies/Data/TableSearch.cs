using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Finds the table in a file: its sheet or delimiter, and its header below any title.</summary>
internal static class TableSearch
{
    private const int TitleRows = 100;
    private const int ListedColumns = 20;

    public static (Sheet Sheet, Header Header) Find(byte[] bytes, Wanted wanted, Notes notes)
    {
        if (bytes.Length > StudyLimits.DataBytes)
        {
            string problem = Invariant($"The file is larger than the limit of {StudyLimits.DataBytes >> 20} MB.");
            throw notes.Fault(0, problem, "Keep only the columns that the fit needs, or give one row per dose group.");
        }

        return Workbook.Recognises(bytes) ? InWorkbook(bytes, wanted, notes) : InText(bytes, wanted, notes);
    }

    private static (Sheet, Header) InText(byte[] bytes, Wanted wanted, Notes notes)
    {
        DecodedText text = DecodedText.From(bytes);
        if (text.IsBinary || wanted.Options.Sheet is not null)
        {
            throw text.IsBinary
                ? notes.Fault(0, "This is no workbook, and text holds no NUL bytes.", "Save the data as CSV or .xlsx.")
                : notes.Fault(0, "This is text, which has no sheets.", "Leave out --sheet.");
        }

        Sheet[] sheets = [.. DelimitedText.Sheets(text.Text, notes)];
        (Sheet, Header)[] tables = [.. Tables(sheets, wanted, notes)];

        // Split at spaces, a title such as "Dose response study" looks like a header.
        return tables.Length > 0 ? tables[0] : throw NoHeader(sheets, wanted, notes);
    }

    private static (Sheet, Header) InWorkbook(byte[] bytes, Wanted wanted, Notes notes)
    {
        string? name = wanted.Options.Sheet;
        List<Sheet> all = new Workbook(bytes, notes).Sheets(hiddenToo: name is not null);
        Sheet[] sheets = [.. all.Where(sheet => name?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase) ?? true)];
        if (name is not null && sheets.Length == 0)
        {
            string remedy = Suggestion.Remedy(name, [.. all.Select(sheet => sheet.Name)]);
            throw notes.Fault(0, $"There is no sheet {Suggestion.Quote(name)}.", remedy);
        }

        return Tables(sheets, wanted, notes).ToArray() switch
        {
            [] => throw NoHeader(sheets, wanted, notes),
            [var only] => only,
            var several => throw notes.Fault(
                0,
                $"Several sheets hold data: {string.Join(", ", several.Select(table => table.Sheet.Name))}.",
                "Name one with --sheet."),
        };
    }

    private static IEnumerable<(Sheet Sheet, Header Header)> Tables(Sheet[] sheets, Wanted wanted, Notes notes)
    {
        foreach (Sheet sheet in sheets)
        {
            List<Row> top = Top(sheet);
            Header[] headers = [.. top.Select(row => Header.Match(row, wanted, notes)).OfType<Header>()];

            // A title may hold the columns' names too, but no dose stands right below it.
            Header? aboveDose = headers.FirstOrDefault(header => top
                .Where(row => row.Number > header.Row.Number)
                .Take(1)
                .Any(row => DoseLabel.Parse(row[header.Columns[0]]) is not null));
            if ((aboveDose ?? (sheet.Delimiter == ' ' ? null : headers.FirstOrDefault())) is { } found)
            {
                yield return (sheet, found);
            }
        }
    }

    /// <summary>The first rows, as far as they can be read: under the wrong delimiter, quotes do not pair up.</summary>
    private static List<Row> Top(Sheet sheet)
    {
        var top = new List<Row>();
        try
        {
            foreach (Row row in sheet.Rows.Take(TitleRows))
            {
                top.Add(row with { Cells = [.. row.Cells.Take(StudyLimits.DataColumns)] });
            }
        }
        catch (DataFileException) when (sheet.Delimiter is not null && (top.Count > 0 || sheet.Delimiter != ' '))
        {
            // The fault comes again when the table is read, if this is its delimiter.
        }

        return top;
    }

    private static DataFileException NoHeader(Sheet[] sheets, Wanted wanted, Notes notes)
    {
        Row[] rows = [.. sheets.Where(sheet => sheet.Delimiter != ' ').SelectMany(Top)];
        if (rows.Length == 0)
        {
            return sheets is [{ Delimiter: not null }, ..]
                ? notes.Fault(0, "The file is empty.", wanted.Describe())
                : notes.Fault(0, "The workbook is empty, or in the Strict format.", "Save the data as plain .xlsx.");
        }

        Row likeliest = rows.MaxBy(row => (
            Header.Find(row, wanted.Dose, null) is not null,
            row.Cells.Count(cell => cell.Text.Any(char.IsLetter)),
            -row.Number));
        string[] names = [.. likeliest.Cells.Select(cell => cell.Text).Where(text => text != "").Take(ListedColumns)];
        string[] absent = wanted.Responses.Prepend(wanted.Dose)
            .FirstOrDefault(column => Header.Find(likeliest, column, null) is null, wanted.Dose);
        string present = string.Join(", ", names.Select(Suggestion.Quote));
        return notes.Fault(
            likeliest.Number,
            $"There is no column {Suggestion.Quote(absent[0])} among {present}.",
            Suggestion.Question(absent[0], names) + wanted.Describe());
    }
}
