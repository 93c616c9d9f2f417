using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Gathers the rows of a table with visits by patient.</summary>
internal static class RowsByPatient
{
    /// <summary>
    /// Each patient's rows. A row without a dose gets its patient's, since ADaM may give none before treatment, and the
    /// table's rows are changed to match. Patients with neither a dose nor an outcome are taken out of the table.
    /// </summary>
    /// <exception cref="DataFileException">A row has no ID.</exception>
    public static List<Row[]> Gather(Table table, Layout layout)
    {
        List<Row[]> patients = [.. ByPatient(table).Select(rows => WithDoses(rows, layout.Dose!.Value))];
        bool WasNotEnrolled(Row[] rows) =>
            rows[0][layout.Dose!.Value].IsMissing && !rows.Any(row => layout.GivesOutcome(table, row));
        foreach (Row row in patients.Where(WasNotEnrolled).SelectMany(rows => rows).OrderBy(row => row.Number))
        {
            table.Notes.Warn(row.Number, "Skipped: the patient has neither a dose nor an outcome after the baseline.");
        }

        patients.RemoveAll(WasNotEnrolled);
        table.Rows.Clear();
        table.Rows.AddRange(patients.SelectMany(rows => rows).OrderBy(row => row.Number));
        return patients;
    }

    /// <summary>A row's patient in a message: "patient 'P07'", or without IDs "patient in row 8".</summary>
    public static string Describe(Table table, Row row) => table.Subject is { } subject
        ? $"patient {Suggestion.Quote(row[subject.Column].Text)}"
        : Invariant($"patient in row {row.Number}");

    private static IEnumerable<Row[]> ByPatient(Table table)
    {
        static bool IsLacking(Cell id) => id.IsMissing || id.IsUncalculated;
        if (table.Subject is not { } subject)
        {
            return table.Rows.Select(row => new[] { row });
        }

        foreach (Row row in table.Rows.Where(row => IsLacking(row[subject.Column])))
        {
            throw table.Fault(row, row[subject.Column].IsUncalculated
                ? CellFault.Uncalculated(subject.Column)
                : new CellFault(subject.Column, "The row has no patient's ID.", "Write the ID in every row."));
        }

        return table.Rows.GroupBy(row => row[subject.Column].Text).Select(rows => rows.ToArray());
    }

    private static Row[] WithDoses(Row[] rows, int column)
    {
        Cell dose = rows.Select(row => row[column]).FirstOrDefault(cell => !cell.IsMissing, rows[0][column]);
        Row Filled(Row row)
        {
            IEnumerable<int> columns = Enumerable.Range(0, Math.Max(row.Cells.Length, column + 1));
            return row with { Cells = [.. columns.Select(each => each == column ? dose : row[each])] };
        }

        return [.. rows.Select(row => row[column].IsMissing ? Filled(row) : row)];
    }
}
