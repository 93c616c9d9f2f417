namespace DoseGrain.Studies.Data;

/// <summary>Looks for an unused column which shows that the rows mix endpoints, visits, drugs or regimens.</summary>
internal static class MixedRows
{
    /// <summary>Patients drop out, but a later visit keeps at least this share of the rows of the fullest.</summary>
    private const double LeastRetention = 0.5;

    /// <summary>A scheduled visit has at least this share of the rows of the fullest, even at an interim.</summary>
    private const double Usual = 0.3;

    /// <summary>A column with more values is no schedule of visits, and is not worth reading through.</summary>
    private const int MostVisits = 400;

    public static void Check(Table table, Layout layout)
    {
        bool Varies(int column) => table.Values(column).Count(text => !new Cell(text).IsMissing) > 1;
        foreach (int column in table.UnusedAmong(ColumnNames.Endpoint).Where(Varies))
        {
            throw Mixed(table, column, "The rows are of several endpoints or analyses");
        }

        foreach (int column in Visits(table, layout).Where(Varies))
        {
            throw table.Ambiguity(
                column,
                "The rows seem to be of several visits, so that a patient would count twice.",
                ChooseOne(table, column) + (layout is PatientLayout ? OrAllVisits(table) : ""));
        }

        RefuseComparatorInAnotherArm(table, layout);
        foreach (int column in table.UnusedAmong(ColumnNames.Drug).Where(column => HasSeveralDrugs(table, column)))
        {
            throw Mixed(table, column, "The rows are of several drugs or curves");
        }

        foreach (int column in table.UnusedAmong(ColumnNames.Arm).Where(c => SharesDose(table, c, _ => true)).Take(1))
        {
            table.WarnOf(column, $"Arms that differ in {table.Names.Quote(column)} share a dose, and were pooled. "
                + "Keep only those that belong to the curve with --where.");
        }

        foreach (int column in table.UnusedAmong(ColumnNames.RowWeighting).Where(c => table.Values(c).Length > 1))
        {
            table.WarnOf(column, $"All rows count alike, whatever they have in {table.Names.Quote(column)}. Keep "
                + "only some with --where.");
        }

        WarnOfFlags(table, layout);
        RepeatedGroups.Check(table, layout);
        WarnOfRegimens(table, layout);
    }

    /// <summary>The advice to keep one value of the column with --where, with an example.</summary>
    public static string ChooseOne(Table table, int column)
    {
        string[] values = table.Values(column);
        string example = table.Names.Key(column) == "dtype" ? "" : LastUsualValue(table, column);
        return $"Choose among {Notes.List(values)}, as in "
            + $"{Notes.Option("--where", $"{table.Names.Unique(column)}={example}")}.";
    }

    /// <summary>The advice on how to analyse all visits together, after a space.</summary>
    public static string OrAllVisits(Table table) => table.Spec is { Binary: false, Counts: false, Responses.Length: 1 }
        ? " To analyse all visits in a mixed model, give the study their times, as in visits: {times: [4, 8, 12]}."
        : " To analyse all visits, fit a repeated-measures model elsewhere, and give its estimates as the data.";

    /// <summary>Whether most of a column's values are names of visits, whatever its header.</summary>
    public static bool NamesVisits(Table table, int column) =>
        table.Values(column) is { Length: > 1 and <= MostVisits } values
        && 2 * values.Count(text => ColumnNames.VisitName().IsMatch(HeaderRow.Plain(text))) > values.Length;

    /// <summary>
    /// Whether each dose has rows for every value, and about as many for each, as repeated visits give.
    /// </summary>
    public static bool IsCrossed(Table table, int column)
    {
        int values = table.Values(column).Length;
        return table.Groups.All(group =>
        {
            int[] counts = [.. group.CountBy(row => row[column].Text).Select(count => count.Value)];
            return counts.Length == values && counts.Min() >= LeastRetention * counts.Max();
        });
    }

    /// <summary>
    /// The latest visit, by the number in its name or else by its place. A value in few rows, such as an unscheduled
    /// visit, would keep few patients and is passed over.
    /// </summary>
    private static string LastUsualValue(Table table, int column)
    {
        KeyValuePair<string, int>[] counts =
            [.. table.Rows.Where(r => !r[column].IsEmpty).CountBy(r => r[column].Text)];
        int most = counts.Select(count => count.Value).DefaultIfEmpty(0).Max();
        return counts.Where(count => count.Value >= Usual * most).Select(count => count.Key)
            .OrderBy(text => ColumnNames.VisitName().IsMatch(HeaderRow.Plain(text))
                ? new Cell(string.Concat(text.Where(char.IsAsciiDigit))).AsNumber
                : new Cell(text).AsNumber)
            .LastOrDefault("");
    }

    /// <summary>Many files give a comparator's patients the dose 0, which would put them in the control.</summary>
    private static void RefuseComparatorInAnotherArm(Table table, Layout layout)
    {
        if (table.Spec.Arms is not { } arms || layout.Dose is null)
        {
            return;
        }

        foreach (int column in table.UnusedAmong([.. ColumnNames.Arm, .. ColumnNames.Drug]))
        {
            foreach (Row row in table.Rows.DistinctBy(row => (row[column].Text, table.Dose(row))))
            {
                if (arms.Named(row[column]) is { Dose: null } comparator && table.Dose(row) != comparator.Key)
                {
                    throw table.Ambiguity(
                        column,
                        $"{table.Names.Quote(column)} names the comparator {Suggestion.Quote(comparator.Name)}, but "
                            + $"the row's dose puts it in the {table.Spec.Describe(table.Dose(row))}.",
                        "Write the comparator's name in the column of doses, or read the arms' names with "
                            + $"{table.Option("--dose-column", column)}.",
                        row.Number);
                }
            }
        }
    }

    /// <summary>Whether a dose is neither 0 nor the key of a comparator, which is known to be another drug.</summary>
    private static bool IsActiveDose(Table table, double dose) =>
        dose != 0 && table.Spec.Arms?.At(dose) is not { Dose: null };

    /// <summary>Warns where the cells of any column give the active arms different schedules or routes.</summary>
    private static void WarnOfRegimens(Table table, Layout layout)
    {
        Row[][] curves =
        [
            .. table.Groups.Where(group => IsActiveDose(table, group.Key.Dose))
                .GroupBy(group => table.Spec.Arms?.At(group.Key.Dose)?.Regimen)
                .Select(curve => curve.SelectMany(group => group).ToArray()),
        ];
        foreach ((int column, Row[] active) in table.Unexplained(layout).SelectMany(_ => curves, (c, r) => (c, r)))
        {
            IEnumerable<string> texts = active.Select(row => row[column].Text).Distinct();
            if (texts.All(text => DoseLabel.ScheduleIn(text) != "")
                && texts.DistinctBy(DoseLabel.ScheduleIn).ToArray() is { Length: > 1 } regimens)
            {
                table.WarnOf(column, $"{table.Names.Quote(column)} has several regimens ({Notes.List(regimens)}), "
                    + "which were fitted as one curve over the doses. Keep one regimen and its control with --where. "
                    + $"If the doses are comparable, add {table.Option("--ignore-column", column)}.");
                return;
            }
        }
    }

    private static DataFileException Mixed(Table table, int column, string problem) =>
        table.Ambiguity(column, $"{problem}.", ChooseOne(table, column));

    /// <summary>
    /// The columns that may show repeated visits. With a unique ID in each row there are none: the patients may simply
    /// have ended at different visits.
    /// </summary>
    private static IEnumerable<int> Visits(Table table, Layout layout)
    {
        IEnumerable<int> visits = table.UnusedAmong(ColumnNames.Visit);
        IEnumerable<int> times = table.UnusedAmong(ColumnNames.Time)
            .Concat(table.Unused.Where(column => NamesVisits(table, column)));
        return (layout is PatientLayout ? table.Subject : null) switch
        {
            _ when layout is VisitLayout => [],
            { IsCertain: true, IsUnique: true } => [],
            { IsUnique: true } => visits.Where(column => IsCrossed(table, column)),
            _ => visits.Concat(times.Where(column => IsCrossed(table, column))),
        };
    }

    /// <summary>
    /// Whether two drugs share a dose, or one of several drugs has several doses. A name for each dose, as in "Drug 10
    /// mg", is one drug.
    /// </summary>
    private static bool HasSeveralDrugs(Table table, int column) => SharesDose(table, column, dose => dose != 0)
        || table.Rows.Where(row => IsActiveDose(table, table.Dose(row)) && !row[column].IsMissing)
            .GroupBy(row => row[column].Text, StringComparer.OrdinalIgnoreCase)
            .Select(drug => drug.DistinctBy(table.Dose).Count())
            .ToArray() is { Length: > 1 } doses && doses.Max() > 1;

    private static bool SharesDose(Table table, int column, Func<double, bool> counts) => table.Groups
        .Where(group => counts(group.Key.Dose))
        .Select(group => group.Where(row => !row[column].IsMissing).Select(row => row[column].Text))
        .Any(names => names.Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1);

    private static void WarnOfFlags(Table table, Layout layout)
    {
        IEnumerable<int> flags = table.Unused.Except(table.Selection.Columns)
            .Where(column => ColumnNames.AnalysisFlag().IsMatch(table.Names.Key(column)));
        foreach (int column in flags.Where(column => table.Rows.Exists(row => row[column].Text == "Y")))
        {
            string filter = Notes.Option("--where", $"{table.Names[column]}=Y");
            foreach (Row row in table.Rows.Where(row => row[column].Text != "Y" && layout.GivesOutcome(table, row)))
            {
                table.Notes.Warn(row.Number, $"Used, though not flagged in {table.Names.Quote(column)}. See {filter}.");
            }
        }
    }
}
