using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>The column that says at which visit each row's outcome was measured.</summary>
internal sealed class VisitColumn
{
    private const string Option = "--visit-column";

    /// <summary>ADaM's analysis visits. They overrule the visits as they were collected.</summary>
    private static readonly string[] AnalysisVisit = ["avisit", "avisitn"];

    private readonly Table table;
    private readonly Dictionary<Cell, VisitLabel> labels = [];

    /// <summary>For a column of numbers such as AVISITN: the column of their labels, such as AVISIT.</summary>
    private readonly int? companion;

    private readonly int? baselineFlag;

    private VisitColumn(Table table, int column)
    {
        (this.table, Column) = (table, column);
        string key = table.Names.Key(column);
        companion = key is "avisitn" or "visitn" or "visitnum" ? UnusedColumn(key[..key.IndexOf('n')]) : null;
        baselineFlag = UnusedColumn("ablfl");
    }

    public int Column { get; }

    /// <summary>This column, and the others that can change what a row's visit is.</summary>
    public IEnumerable<int> DecidingColumns => new[] { Column, companion, baselineFlag }.OfType<int>();

    private IReadOnlyList<double> Times => table.Spec.Scenario.Visits!.Times;

    /// <summary>Whether every row's visit is understood, and some are the study's.</summary>
    private bool FitsStudy => table.Rows.TrueForAll(row => Of(row).Kind != VisitKind.Unknown)
        && table.Rows.Exists(row => Of(row).Kind == VisitKind.Scheduled);

    /// <summary>The named column, or else the one under a usual header whose cells are the study's visits.</summary>
    /// <exception cref="DataFileException">Two columns fit the study, and disagree.</exception>
    public static VisitColumn? Find(Table table)
    {
        if (table.Options.VisitColumn is { } name)
        {
            return new VisitColumn(table, table.Names.Require(name, Option));
        }

        VisitColumn[] Under(string[] headers) => [.. table.UnusedAmong(headers).Select(c => new VisitColumn(table, c))];
        VisitColumn[] sure = Under(AnalysisVisit) is { Length: > 0 } analysis ? analysis : Under(ColumnNames.Visit);
        VisitColumn[] fitting = [.. sure.Concat(Under(ColumnNames.Time)).Where(column => column.FitsStudy)];
        foreach (VisitColumn other in fitting.Skip(1))
        {
            foreach (Row row in table.Rows.Where(row => Disagree(fitting[0].Of(row), other.Of(row))))
            {
                throw table.Notes.Fault(
                    row.Number,
                    $"Both {table.Names.Quote(fitting[0].Column)} and {table.Names.Quote(other.Column)} could be the "
                        + "column of visits, and they disagree in this row.",
                    $"Name the right one, as in {table.Option(Option, fitting[0].Column)}.");
            }
        }

        return fitting.FirstOrDefault() ?? sure.FirstOrDefault();
    }

    public VisitLabel Of(Row row)
    {
        VisitLabel own = LabelOf(row[Column]);
        if (companion is { } named && !row[named].IsMissing
            && LabelOf(row[named]) is { Kind: not (VisitKind.Scheduled or VisitKind.Unknown) } label)
        {
            own = label;
        }

        return own.Kind != VisitKind.Scheduled && baselineFlag is { } flag && row[flag].Text == "Y"
            ? new VisitLabel(VisitKind.Baseline)
            : own;
    }

    /// <exception cref="DataFileException">The study lacks a visit, or labels that differ mean one time.</exception>
    public void Check()
    {
        foreach (Row row in table.Rows.Where(row => Of(row).Kind == VisitKind.Unknown))
        {
            throw row[Column].IsUncalculated ? table.Fault(row, CellFault.Uncalculated(Column)) : Lacking(row);
        }

        Row[] distinct = [.. table.Rows.Where(row => Of(row).Kind == VisitKind.Scheduled).DistinctBy(r => r[Column])];
        if (distinct.Where(row => Of(row).Unit is not null).DistinctBy(row => Of(row).Unit).ToArray()
            is [var first, var second, ..])
        {
            throw Fault(
                second,
                $"The visits {Notes.List([first[Column].Text, second[Column].Text])} are in different units of time.",
                "Give every visit's time in the unit of visits.times, or keep only the study's visits with --where.");
        }

        foreach (IGrouping<int, Row> visit in distinct.GroupBy(row => Of(row).Index))
        {
            if (visit.DistinctBy(row => Of(row).Qualifier).ToArray() is [var one, var other, ..])
            {
                throw Fault(
                    other,
                    $"Both {Notes.List([one[Column].Text, other[Column].Text])} hold the time "
                        + Invariant($"{Times[visit.Key]}, and may be different visits."),
                    "If they are one visit, give them one label. Otherwise keep only the study's visits with --where.");
            }
        }
    }

    private static bool Disagree(VisitLabel first, VisitLabel second) => first.Index != second.Index;

    private int? UnusedColumn(string header) => table.UnusedAmong([header]).Select(c => (int?)c).FirstOrDefault();

    private VisitLabel LabelOf(Cell cell) =>
        labels.TryGetValue(cell, out VisitLabel? known) ? known : labels[cell] = VisitLabel.Of(cell, Times);

    private DataFileException Lacking(Row row)
    {
        string problem = $"The study has no visit {Suggestion.Quote(row[Column].Text)}: its visits.times are "
            + $"{string.Join(", ", Times.Select(time => Invariant($"{time}")))}.";
        int? better = table.Unused.Where(column => column != Column && new VisitColumn(table, column).HasAllVisits())
            .Select(column => (int?)column).FirstOrDefault();
        if (better is { } column)
        {
            return Fault(row, problem, $"The times seem to be in another column: use {table.Option(Option, column)}.");
        }

        // The baseline rows are kept, since they may be the only rows of a patient who was enrolled lately.
        IEnumerable<string> filters = table.Rows
            .Where(one => Of(one).Kind is VisitKind.Scheduled or VisitKind.Baseline)
            .OrderBy(one => Of(one).Index).Select(one => one[Column].Text).Distinct(StringComparer.OrdinalIgnoreCase)
            .Select(text => Notes.Option("--where", $"{table.Names.Unique(Column)}={text}"));
        string remedy = table.Rows.Exists(one => Of(one).Kind == VisitKind.Scheduled)
            ? $"Add its time to visits.times, or keep only the study's visits with {string.Join(' ', filters)}."
            : "A visit's cell must be its time, or a label that holds it, such as Week 12. Correct visits.times, or "
                + $"name another column with {Option}.";
        return Fault(row, problem, remedy);
    }

    private bool HasAllVisits() => Times.Count > 1 && FitsStudy
        && table.Rows.Select(row => Of(row).Index).Where(index => index >= 0).Distinct().Count() == Times.Count;

    private DataFileException Fault(Row row, string problem, string remedy) =>
        table.Options.VisitColumn is null && Times.Count == 1
            ? table.Ambiguity(Column, problem, remedy, row.Number)
            : table.Notes.Fault(row.Number, problem, remedy, table.Names[Column]);
}
