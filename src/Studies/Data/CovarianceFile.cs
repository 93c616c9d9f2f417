using System.Security.Cryptography;
using DoseGrain.Statistics;
using DoseGrain.Studies.Text;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// The covariance matrix of estimates, under a header row and perhaps beside a column of names. Headers or names that
/// give the estimates' doses set its order; otherwise it has the order of the estimates' rows.
/// </summary>
internal sealed class CovarianceFile
{
    private readonly Table table;
    private readonly bool byDose;

    /// <param name="estimates">The estimates, in the order of their rows.</param>
    /// <exception cref="InputException">The file cannot be read, or is no matrix for these estimates.</exception>
    public CovarianceFile(string path, Table table, PatientGroup[] estimates)
    {
        this.table = table;
        Notes = new Notes(path);
        byte[] bytes = table.Options.CovarianceContent?.ToArray() ?? InputFile.Read(path, StudyLimits.DataBytes);
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes));
        (Row header, Row[] rows, Cell[]? names, Sheet sheet) = Square(bytes, estimates.Length);
        int size = rows.Length;
        int[] covered = Covered(estimates, size);
        Cell[] labels = Trimmed(header).Cells[^size..];
        (int[]? rowPlaces, int[]? columnPlaces) = Places(header, labels, names, [.. covered.Select(i => estimates[i])]);
        byDose = rowPlaces is not null;
        var numbers = new NumberReader(
            [.. rows], Enumerable.Range(0, size), null, sheet.Delimiter, table.Options.DecimalComma);
        double[][] read = Numbers(rows, numbers, labels);
        int[] Order(int[]? places) =>
            [.. estimates.Select((_, estimate) => covered.IndexOf(estimate) is var i && i >= 0 ? places?[i] ?? i : -1)];
        int[] columns = Order(columnPlaces);
        Matrix = [.. Order(rowPlaces).Select(i => columns.Select(j => i < 0 || j < 0 ? 0 : read[i][j]).ToArray())];
        Resolved = new ResolvedMatrix(
            Path.GetFileName(path),
            FileForm.Of(bytes, sheet),
            sheet.Rows.TakeWhile(row => row.Number <= header.Number).Count(),
            names is not null,
            Order(rowPlaces),
            columns,
            Enumerable.Range(0, size).Any(column => numbers.HasDecimalComma(rows, column)));
        if (size > 1 && read.Index().All(row => row.Item[row.Index] == 1))
        {
            table.Notes.Warn("Every variance is 1. Check that the matrix is a covariance, and not a correlation.");
        }
    }

    public Notes Notes { get; }

    public string Sha256 { get; }

    /// <summary>The covariance, with its rows and columns in the order of the estimates.</summary>
    public double[][] Matrix { get; }

    public ResolvedMatrix Resolved { get; }

    /// <summary>Whether the matrix has names that could not be matched with the estimates.</summary>
    public bool IsOrderAssumed { get; private set; }

    /// <summary>The file's name and how its order was settled, for the sentence on how the data were read.</summary>
    public string Description => $"from {Suggestion.Quote(Path.GetFileName(Notes.Source))}, "
        + (byDose ? "matched by dose" : "in the order of the rows");

    private static Row Trimmed(Row row) =>
        row with { Cells = row.Cells[..(Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty) + 1)] };

    /// <summary>
    /// Tries each sheet or delimiter until the rows below the header form a square matrix. Titles are skipped.
    /// </summary>
    private (Row Header, Row[] Rows, Cell[]? Names, Sheet Sheet) Square(byte[] bytes, int estimates)
    {
        (int Rows, int Columns) widest = (0, 0);
        foreach (Sheet sheet in Sheets(bytes))
        {
            List<Row> all = TableSearch.Top(sheet, Limits.DataDoses + 1);
            int titles = all.FindIndex(row => row.Cells.Count(cell => !cell.IsEmpty) > 1);
            if (all[(estimates > 2 ? Math.Max(titles, 0) : 0)..] is [var header, .. var rows])
            {
                int headers = Trimmed(header).Cells.Length;
                int columns = rows.Select(row => Trimmed(row).Cells.Length).DefaultIfEmpty(0).Max();
                bool named = columns == rows.Count + 1 && (headers == rows.Count || !IsNumber(header[0]));
                if (rows.Count > 0 && (named || columns == rows.Count) && headers >= rows.Count && headers <= columns)
                {
                    Row[] numbers = [.. rows.Select(row => named ? row with { Cells = row.Cells[1..] } : row)];
                    return (header, numbers, named ? [.. rows.Select(row => row[0])] : null, sheet);
                }

                widest = columns > widest.Columns ? (rows.Count, columns) : widest;
            }
        }

        throw Notes.Fault(
            0,
            Invariant($"Below the header row, {widest.Rows} rows of {widest.Columns} cells are no square matrix."),
            Invariant($"Give a header row, and then {estimates} rows of {estimates} numbers: one for each estimate."));

        static bool IsNumber(Cell cell) => !double.IsNaN(cell.AsNumber);
    }

    private IEnumerable<Sheet> Sheets(byte[] bytes) =>
        ForeignFormat.OfContent(bytes) is { } foreign ? throw foreign.Refuse(Notes)
        : Transport.Recognises(bytes) ? new Transport(bytes, Notes).Sheets()
        : Workbook.Recognises(bytes) ? new Workbook(bytes, Notes).Sheets(false)
        : DecodedText.From(bytes) is { IsBinary: false } text ? DelimitedText.Sheets(text.Text, Notes)
        : throw Notes.Fault(0, "This is no text, workbook or SAS transport file.", "Save it as CSV.");

    /// <summary>
    /// The indices of the estimates that the matrix covers: all, or for differences from placebo all but placebo's.
    /// </summary>
    private int[] Covered(PatientGroup[] estimates, int size)
    {
        int[] all = [.. Enumerable.Range(0, estimates.Length)];
        double lowest = estimates.Min(one => one.Dose);
        int[] differences = [.. all.Where(i => estimates[i].Means![0] != 0 || estimates[i].Dose != lowest)];
        return size == all.Length ? all
            : size == differences.Length ? differences
            : throw Notes.Fault(
                0,
                Invariant($"The matrix is {size} by {size}, and there are {all.Length} estimates."),
                "Give a row and a column for each. Only a lowest dose with the estimate 0 may be left out.");
    }

    /// <summary>Where only the headers or only the rows name the doses, the other side has the same order.</summary>
    /// <returns>Each estimate's row and column; null where the matrix is in the order of the estimates.</returns>
    private (int[]? Rows, int[]? Columns) Places(Row header, Cell[] headers, Cell[]? names, PatientGroup[] estimates)
    {
        var across = new CovarianceLabels(table, headers, estimates);
        CovarianceLabels down = names is null ? across : new CovarianceLabels(table, names, estimates);
        if (across.HasIntercept || down.HasIntercept)
        {
            throw Notes.Fault(
                header.Number,
                "The matrix has an intercept, so the other estimates would be differences from it.",
                "Fit without one, as in 0 + factor(dose). Or give the lowest dose the estimate 0, and leave it out.");
        }

        foreach (CovarianceLabels labels in new[] { across, down }.Where(labels => labels.Contradict))
        {
            throw Notes.Fault(
                header.Number,
                $"The names {labels} are not the estimates' doses, so the order of the matrix is in doubt.",
                "Name its columns by those doses, or number them if it is in the order of the estimates.");
        }

        // R numbers the rows of a table from 1. Those numbers are doses only under the header of doses.
        int[]? rows = down.IsNumbering && !down.NamesDoseColumn(header[0].Text) ? null : down.Places;
        (rows, int[]? columns) = (rows ?? across.Places, across.Places ?? rows);
        IsOrderAssumed = rows is null && !(across.IsNumbering && down.IsNumbering);
        return (rows, columns);
    }

    /// <summary>An empty cell takes the value of its mirror image, so that a triangle will do.</summary>
    private double[][] Numbers(Row[] rows, NumberReader reader, Cell[] labels)
    {
        double Entry(int i, int j)
        {
            (int row, int column) = rows[i][j].IsEmpty ? (j, i) : (i, j);
            try
            {
                return reader.Read(rows[row][column], column);
            }
            catch (CellFault fault)
            {
                bool isNumber = !double.IsNaN(rows[row][column].AsNumber);
                string remedy = isNumber ? fault.Remedy : "Give every entry as a number.";
                throw Notes.Fault(rows[row].Number, fault.Message, remedy, labels[column].Text);
            }
        }

        return [.. rows.Select((_, i) => rows.Select((_, j) => Entry(i, j)).ToArray())];
    }
}
