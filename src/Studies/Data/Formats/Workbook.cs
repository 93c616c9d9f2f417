using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>An Excel workbook as sheets of rows.</summary>
internal sealed class Workbook(byte[] bytes, Notes notes)
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// Whether the first bytes are those of .xlsx (a zip archive) or .xls (a compound file), whatever the file's name.
    /// </summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="hiddenToo">Whether to list the sheets that Excel does not show.</param>
    public List<Sheet> Sheets(bool hiddenToo) => Guarded(() =>
    {
        CheckUnpackedSize();
        using IExcelDataReader reader = Open(0);
        var sheets = new List<Sheet>();
        for (int index = 0; index < reader.ResultsCount; index++)
        {
            if (hiddenToo || reader.VisibleState is null or "visible")
            {
                sheets.Add(new Sheet(reader.Name, null, Rows(index, Uncalculated(reader.Name)))
                {
                    MergedCells =
                    [
                        .. from range in reader.MergeCells ?? []
                           where range.ToRow > range.FromRow
                           select (range.FromColumn, range.FromRow, range.ToRow),
                    ],
                });
            }

            reader.NextResult();
        }

        return sheets;
    });

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    private static Cell CellOf(object? value) => value switch
    {
        double or int => new Cell(Convert.ToString(value, CultureInfo.InvariantCulture)!, Typed: true),
        DateTime date => new Cell(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        _ => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private void CheckUnpackedSize()
    {
        using ZipArchive? archive = IsZip(bytes) ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > StudyLimits.WorkbookBytes)
        {
            throw TooLarge(Invariant($"The workbook unpacks to more than {StudyLimits.WorkbookBytes >> 20} MB."));
        }
    }

    private IExcelDataReader Open(int sheet)
    {
        IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        if (reader.ResultsCount > StudyLimits.Sheets)
        {
            throw TooLarge(Invariant($"The workbook has more than {StudyLimits.Sheets} sheets."));
        }

        for (int i = 0; i < sheet; i++)
        {
            reader.NextResult();
        }

        return reader;
    }

    /// <summary>The cells whose formulas have no stored value. Only .xlsx can have such cells.</summary>
    private Lazy<ILookup<int, int>?> Uncalculated(string sheet) =>
        new(() => IsZip(bytes) ? Guarded(() => UncalculatedFormulas.Find(bytes, sheet)) : null);

    private IEnumerable<Row> Rows(int sheet, Lazy<ILookup<int, int>?> uncalculated)
    {
        using IExcelDataReader reader = Guarded(() => Open(sheet));
        (long height, long width) = (reader.RowCount, reader.FieldCount);
        if (height > StudyLimits.DataRows || height * width > StudyLimits.SheetCells)
        {
            throw TooLarge(Invariant($"A sheet spans {height} rows and {width} columns, which is past the limit."));
        }

        ILookup<int, CellRange> merged = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var filled = new Dictionary<int, (Cell Cell, int LastRow)>();
        for (int index = 0; Guarded(() => Next(reader)) is { } cells; index++)
        {
            foreach (int column in (uncalculated.Value?[index] ?? []).Where(column => column < cells.Length))
            {
                cells[column] = Cell.Uncalculated;
            }

            // Cells merged down a column all show the value of the first.
            foreach (CellRange range in merged[index].Where(range => (uint)range.FromColumn < cells.Length))
            {
                filled[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            }

            foreach ((int column, (Cell cell, int lastRow)) in filled)
            {
                cells[column] = index <= lastRow ? cell : cells[column];
            }

            if (new Row(index + 1, cells) is { IsEmpty: false } row)
            {
                yield return row;
            }
        }
    }

    private static Cell[]? Next(IExcelDataReader reader) =>
        reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(i => CellOf(reader.GetValue(i)))] : null;

    private DataFileException TooLarge(string problem) =>
        notes.Fault(0, problem, "Copy the data to a workbook of their own, or save them as CSV.");

    /// <summary>On a damaged file, the library throws exceptions of nearly every type.</summary>
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw notes.Fault(
                0,
                "This is no Excel workbook, or it is damaged or protected by a password.",
                "Open it in a spreadsheet, and save it again as .xlsx or CSV.");
        }
    }
}
