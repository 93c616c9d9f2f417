using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Describes how a table was read: its layout, the role of each column, and the filters.</summary>
internal static class ReadingDescription
{
    /// <summary>
    /// An ADaM data set has dozens of columns. The record lists them all, and the sentence this many.
    /// </summary>
    private const int ListedColumns = 12;

    public static DataFileReading Of(Table table, Layout layout)
    {
        List<(string Role, int Column)> uses = [.. layout.Uses];
        if (table.Subject is { } subject
            && (layout is VisitLayout || (layout is PatientLayout && (subject.IsUnique || subject.IsNamed))))
        {
            uses.Add(("subject", subject.Column));
        }

        if (table.Stage is { } stage)
        {
            uses.Add(("stage", stage));
        }

        if (table.Exposure is { } exposure)
        {
            uses.Add((table.Options.OffsetColumn is null ? "exposure" : "offset", exposure));
        }

        uses.AddRange(table.Covariates?.Uses ?? []);
        HeaderRow names = table.Names;
        DataColumn[] columns = [.. uses.Select(use => new DataColumn(use.Role, names[use.Column]))];
        string[] leftOut =
        [
            .. names.All.Except(uses.Select(use => use.Column)).Except(table.Selection.Columns)
                .Where(column => !names.Row[column].IsEmpty || table.HasValues(column))
                .Select(column => names[column]),
        ];
        RowFilter[] filters = [.. table.Selection.Filters];
        string source = table.Sheet.Length > 0 ? $"Read {Suggestion.Quote(table.Sheet)}" : "Read";
        string rest = leftOut.Length > 0 ? $"left out {Notes.List(leftOut, ListedColumns)}" : "left out no column";
        source += table.Notes.IsTransposed ? ", with the arms across and so transposed," : "";
        string sentence =
            $"{source} as {layout.Meaning} ({Roles(columns)}); {Kept(table, filters)}{layout.Remark(table)}{rest}.";
        return new DataFileReading(layout.Kind, columns, filters, leftOut, sentence);
    }

    private static string Roles(DataColumn[] columns) => string.Join(", ", columns
        .GroupBy(column => column.Role, column => column.Header)
        .Select(role => $"{role.Key} from {Notes.List(role)}"));

    private static string Kept(Table table, RowFilter[] filters)
    {
        IEnumerable<string> conditions = filters
            .GroupBy(filter => filter.Column, filter => filter.Value is "" ? "empty" : Suggestion.Quote(filter.Value))
            .Select(column => $"{Suggestion.Quote(column.Key)} is {string.Join(" or ", column)}");
        (int kept, int all) = (table.Rows.Count, table.Rows.Count + table.Selection.Dropped.Count);
        return filters.Length == 0
            ? ""
            : Invariant($"kept the {kept} of {all} rows where {string.Join(" and ", conditions)}; ");
    }
}
