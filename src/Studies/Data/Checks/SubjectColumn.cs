using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>The column of the patients' IDs, which is used to check that no patient has two rows.</summary>
/// <param name="IsNamed">Whether an option names the column.</param>
/// <param name="IsCertain">
/// Whether the column surely identifies patients. One headed "id" may only number the rows.
/// </param>
/// <param name="IsUnique">Whether every row has an ID of its own.</param>
internal sealed record SubjectColumn(int Column, bool IsNamed, bool IsCertain, bool IsUnique)
{
    private const string Option = "--subject-column";

    /// <summary>The headers most likely to tell one patient's rows apart, the most telling first.</summary>
    private static readonly string[] RepeatHeaders =
        [.. ColumnNames.Endpoint, .. ColumnNames.Visit, .. ColumnNames.Time, "anl01fl", "dtype", "basetype"];

    public static SubjectColumn? Find(Table table)
    {
        HeaderRow names = table.Names;
        int? named = table.Options.SubjectColumn is { } name ? names.Require(name, Option) : null;
        int? First(string[] headers) => headers
            .SelectMany(header =>
                names.Unassigned.Where(column => names.Key(column) == header && table.HasValues(column)))
            .Select(column => (int?)column)
            .FirstOrDefault();
        int? certain = named ?? First(ColumnNames.Subject);
        if ((certain ?? First(ColumnNames.Label)) is not { } found)
        {
            return null;
        }

        bool unique = Repeat(table.Rows, row => Id(row, found)) is null
            && table.Rows.Count(row => Id(row, found) is null) <= table.Rows.Count / 10;
        return new SubjectColumn(found, named is not null, certain is not null, unique);
    }

    public static void RefuseForGroups(Table table)
    {
        if (table.Subject is { IsNamed: true } subject)
        {
            throw table.Notes.Fault(
                0,
                "The rows are groups of patients, so no column can name single ones.",
                $"Leave out {Option}, or the columns of groups.",
                table.Names[subject.Column]);
        }
    }

    /// <exception cref="DataFileException">A patient has two rows.</exception>
    public void CheckOneRowEach(Table table)
    {
        WarnOfDropped(table);
        if (IsUnique || Repeat(table.Rows, row => Id(row, Column)) is not var (first, second) || IdsRestart(table))
        {
            return;
        }

        int patients = table.Rows.Select(row => Id(row, Column)).OfType<string>().Distinct().Count();
        string problem = Invariant($"The patient {Suggestion.Quote(first[Column].Text)} is in row {first.Number} too: ")
            + Invariant($"{table.Rows.Count} rows hold {patients} patients, and the fit needs one row for each.");
        string remedy = Remedy(table, first, second);
        throw IsNamed || IsStudyWide(table)
            ? table.Notes.Fault(second.Number, problem, remedy, table.Names[Column])
            : table.Ambiguity(Column, problem, remedy, second.Number);
    }

    private static string? Id(Row row, int column) => row[column].IsMissing ? null : row[column].Text;

    /// <summary>The first two rows that have the same key, other than null.</summary>
    private static (Row, Row)? Repeat(List<Row> rows, Func<Row, string?> key)
    {
        var seen = new Dictionary<string, Row>();
        foreach (Row row in rows)
        {
            if (key(row) is { } text && !seen.TryAdd(text, row))
            {
                return (seen[text], row);
            }
        }

        return null;
    }

    /// <summary>CDISC's USUBJID is unique across sites and studies.</summary>
    private bool IsStudyWide(Table table) => table.Names.Key(Column) == "usubjid";

    /// <summary>Whether the IDs repeat only because each site or each dose numbers its own patients.</summary>
    private bool IdsRestart(Table table)
    {
        bool UniqueWithin(Func<Row, string> part) =>
            Repeat(table.Rows, row => Id(row, Column) is { } id ? $"{part(row)}\n{id}" : null) is null;
        if (IsNamed || IsStudyWide(table))
        {
            return false;
        }

        IEnumerable<int> sites =
            table.Names.Unassigned.Where(column => ColumnNames.Site.Contains(table.Names.Key(column)));
        string? part =
            sites.Where(site => UniqueWithin(row => row[site].Text)).Select(table.Names.Quote).FirstOrDefault();
        if (part is null && UniqueWithin(row => Invariant($"{table.Dose(row)}")) && CountsWithinDoses(table))
        {
            part = "dose";
        }

        if (part is not null)
        {
            table.Notes.Warn($"The IDs in {table.Names.Quote(Column)} repeat, and were taken to start again for each "
                + $"{part}. If they are the same patients, the fit counts them more than once.");
        }

        return part is not null;
    }

    /// <summary>
    /// Whether each dose numbers its own patients from 1. Under a header such as "subject", equal groups with the same
    /// numbers are taken for a crossover trial instead.
    /// </summary>
    private bool CountsWithinDoses(Table table) =>
        table.Groups.All(group => RowCounts.IsSerial(group, Column, from: 1))
        && (!IsCertain || table.Groups.DistinctBy(group => group.Count()).Count() > 1);

    private string Remedy(Table table, Row first, Row second)
    {
        ILookup<string?, Row> patients = table.Rows.ToLookup(row => Id(row, Column));
        bool Varies(int column) =>
            patients.Any(rows => rows.Key is not null && rows.DistinctBy(row => row[column].Text).Count() > 1);
        int[] known = [.. table.UnusedAmong(RepeatHeaders).Where(Varies)];
        bool ofAnalyses = table.UnusedAmong([.. ColumnNames.Endpoint, "avisit", "avisitn"]).Any(Varies);
        if (!ofAnalyses && OneRowFilter(table, [.. table.Unused.Where(Varies)]) is var (flag, value))
        {
            return $"A patient's rows differ in {table.Names.Quote(flag)}, and "
                + $"{Notes.Option("--where", $"{table.Names.Unique(flag)}={value}")} leaves each patient at most one.";
        }

        int[] differing = known.Length > 0
            ? known
            : [.. table.Unused.Where(c => first[c] != second[c]).OrderBy(c => table.Values(c).Length).Take(1)];
        if (differing is [var column, ..])
        {
            string others = Notes.List(differing.Select(each => table.Names[each]));
            return $"A patient's rows differ in {others}. {MixedRows.ChooseOne(table, column)}"
                + (differing.Any(each => RepeatedVisits.NamesTime(table, each)) ? MixedRows.OrAllVisits(table) : "");
        }

        return table.Dose(first) != table.Dose(second)
            ? "The patient has two doses, as in a crossover trial, which cannot be fitted as independent patients."
            : "Remove the repeated row, or correct its ID.";
    }

    /// <summary>
    /// The column and value that set aside the repeated rows: an ADaM analysis flag, or else the filter that keeps the
    /// most patients. A filter that drops many rows chooses between visits, and that choice is the user's.
    /// </summary>
    private (int Column, string Value)? OneRowFilter(Table table, int[] columns)
    {
        bool IsFlag(int column, string value) =>
            value == "Y" && ColumnNames.AnalysisFlag().IsMatch(table.Names.Key(column));
        bool hasBaseline = columns.Any(column => table.Values(column).Any(text => HeaderRow.Plain(text) == "baseline"));
        return columns
            .SelectMany(column => table.Rows.GroupBy(row => row[column].Text)
                .Where(rows => IsFlag(column, rows.Key) || (!hasBaseline && 3 * rows.Count() > 2 * table.Rows.Count))
                .Where(rows => Repeat([.. rows], row => Id(row, Column)) is null)
                .Select(rows => (Filter: (column, rows.Key), Merit: (IsFlag(column, rows.Key), rows.Count()))))
            .OrderByDescending(candidate => candidate.Merit)
            .Select(candidate => ((int, string)?)candidate.Filter)
            .FirstOrDefault();
    }

    /// <summary>
    /// A filter on the visit also drops the patients who have not reached it, whom an interim must count.
    /// </summary>
    public void WarnOfDropped(Table table)
    {
        List<Row> dropped = table.Selection.Dropped;
        if (dropped.Count == 0)
        {
            return;
        }

        HashSet<string?> kept = [.. table.Rows.Select(row => Id(row, Column))];
        string[] others = [.. dropped.Select(row => Id(row, Column)).OfType<string>().Distinct()];
        string[] lost = [.. others.Where(id => !kept.Contains(id))];
        if (lost.Length > 0 && lost.Length < others.Length)
        {
            table.Notes.Warn($"No row passes the filters for the patients {Notes.List(lost)}, so they do not count as "
                + "enrolled. If their outcome is still to come, give each a row with an empty outcome.");
        }
    }
}
