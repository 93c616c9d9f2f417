namespace DoseGrain.Studies.Data;

/// <summary>
/// Finds the unused columns that differ between the arms more than randomisation allows, whatever their headers. Such a
/// column may tell apart trials or regimens that the fit pools, or hold a time at risk.
/// </summary>
internal static class ArmBalance
{
    /// <summary>The chance that any column of a randomised trial is reported, by Bonferroni's bound.</summary>
    private const double FalseAlarmRate = 0.005;

    /// <summary>A larger table is judged by a random sample of about this many rows, to save time.</summary>
    private const int SampledRows = 5000;

    /// <summary>A wider table is judged by this many columns: the time grows with the square of their number.</summary>
    private const int MostColumns = 300;

    public static int[] UnbalancedColumns(Table table, Layout layout, List<PatientGroup> groups)
    {
        var random = new Random(0);
        double share = (double)SampledRows / groups.Count;
        PatientGroup[] sample = [.. groups.Where(group => group.Means is not null && random.NextDouble() < share)];
        if (layout.Dose is null || sample.DistinctBy(group => group.Dose).Count() is < 2 or > GroupRows.MostArms)
        {
            return [];
        }

        var arms = new SampledArms(table, sample);
        bool ofPatients = layout is PatientLayout or VisitLayout;
        ColumnSample[] columns =
        [
            .. table.Unexplained(layout).Take(MostColumns)
                .Where(column => ofPatients || LabelsGroups(table, column))
                .Select(column => ColumnSample.Of(arms, column))
                .Where(column => column.Levels > 1 && !column.NumbersRows() && !NamesArms(table, column.Column)),
        ];
        double threshold = FalseAlarmRate / columns.Length;
        ColumnSample[] unbalanced = [.. columns.Where(column => column.BalanceP(ofPatients) < threshold)];
        IEnumerable<ColumnSample> outcomes = unbalanced.Length == 0 || layout.Kind is DataLayout.Means
            ? []
            : OutcomeForms(ColumnSample.OfOutcomes(arms), columns, [.. columns.Except(unbalanced)]);
        return [.. unbalanced.Except(outcomes).Select(column => column.Column)];
    }

    public static void Warn(Table table, Layout layout, IEnumerable<int> unbalanced)
    {
        if (unbalanced.Except(table.Reported).ToArray() is not [var first, ..] columns)
        {
            return;
        }

        string adjust = layout.Kind is DataLayout.Means or DataLayout.Replicates
            ? "fit each trial alone with --where"
            : "adjust for it with the study's fit.factors, or for a measurement fit.covariates";
        table.Notes.Warn(
            $"The arms differ in {Notes.List(columns.Select(column => table.Names[column]))} more than randomisation "
            + "allows, and the fit takes no account of that. If such a column tells regimens or drugs apart, keep one "
            + $"of them and its control with --where. If it tells trials or kinds of patients apart, {adjust}. If it "
            + $"is a result of the treatment, add {table.Option("--ignore-column", first)}.");
    }

    /// <summary>
    /// Whether a column labels the groups in a table of summaries, and is not one more statistic such as the number of
    /// dropouts. Labels are words, or whole numbers that recur.
    /// </summary>
    private static bool LabelsGroups(Table table, int column)
    {
        Cell[] cells = [.. table.Rows.Where(row => table.Dose(row) != 0).Select(row => row[column])];
        if (!cells.All(cell => double.IsInteger(cell.AsNumber)))
        {
            return cells.All(cell => cell.Text.Any(char.IsLetter) && double.IsNaN(cell.AsNumber));
        }

        int labels = table.Values(column).Length;
        if (table.HasOneRowPerDose)
        {
            // Trials or regimens that share no dose each cover a run of doses.
            Cell[] byDose = [.. table.Rows.OrderBy(table.Dose).Select(row => row[column])];
            return 2 * labels <= byDose.Length && byDose.Zip(byDose.Skip(1)).Count(p => p.First != p.Second) < labels;
        }

        bool IsStratum(int other) => other != column && MixedRows.IsCrossed(table, other)
            && table.Groups.All(group => group.DistinctBy(row => row[other]).Count() == group.Count());
        return 3 * labels <= 2 * table.Rows.Count && !table.Unused.Any(IsStratum);
    }

    /// <summary>
    /// Whether the column only names or counts each arm, or tells apart the control and the study's curves.
    /// </summary>
    private static bool NamesArms(Table table, int column)
    {
        if (!table.IsConstantWithinDoses(column))
        {
            return false;
        }

        Row[] arms =
            [.. table.Groups.DistinctBy(group => group.Key.Dose).OrderBy(g => g.Key.Dose).Select(g => g.First())];

        // Each regimen has a curve, and each comparator counts as a curve of its own.
        (string? Regimen, string? Comparator) CurveOf(Row row) => table.Spec.Arms?.At(table.Dose(row)) is { } arm
            ? (arm.Regimen, arm.Dose is null ? arm.Name : null)
            : default;
        bool NamesCurveOrDoses(IEnumerable<Row> curve) =>
            curve.DistinctBy(row => row[column].Text).Count() is var names && (names == 1 || names == curve.Count());
        return arms.Skip(1).GroupBy(CurveOf).All(NamesCurveOrDoses) || RowCounts.RestatesRows(table, column);
    }

    /// <summary>
    /// The columns that are the outcome in another form, as ADaM's AVAL, PCHG and CRIT1FL are beside CHG. A drug that
    /// works makes them differ between the arms.
    /// </summary>
    private static List<ColumnSample> OutcomeForms(
        IEnumerable<ColumnSample> outcomes, ColumnSample[] columns, ColumnSample[] balanced)
    {
        List<ColumnSample> forms = [.. outcomes];
        for (int i = 0; i < forms.Count; i++)
        {
            ColumnSample known = forms[i];
            forms.AddRange([.. columns.Except(forms).Where(column =>
                column.IsCutFrom(known) || known.IsCutFrom(column) || column.IsComputedFrom(known, balanced))]);
        }

        return forms;
    }
}
