using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// One row for each patient and visit, as in ADaM. Without a column of visits, each row is a patient's last visit.
/// </summary>
/// <param name="visits">Null until the layout is confirmed, and where the file has no such column.</param>
internal sealed class LongVisitLayout(int dose, int response, int? baseline, VisitColumn? visits = null) : VisitLayout(
    [("dose", dose), ("response", response), .. Optional("visit", visits?.Column), .. Optional("baseline", baseline)])
{
    public override DataLayout Kind => visits is null ? DataLayout.Patients : DataLayout.Visits;

    public override string Meaning => $"one row for each patient{(visits is null ? "" : " and visit")}";

    /// <summary>The columns that decide at which visit a row's outcome counts, if at any.</summary>
    public int[] VisitColumns => [.. visits?.DecidingColumns ?? [], .. new[] { Derivation }.OfType<int>()];

    /// <summary>ADaM's column DTYPE, unless the user has chosen its values.</summary>
    private int? Derivation { get; init; }

    private int LastVisit { get; init; }

    public override Layout Confirm(Table table)
    {
        Visits study = VisitsOf(table);
        VisitColumn? found = VisitColumn.Find(table);
        if (found is null && study.Times.Count > 1 && table.Spec.Scenario.Fit.Analysis == VisitAnalysis.Mmrm)
        {
            throw table.Names.Absent(
                "visit",
                "Name the column of visits with --visit-column. If each visit has a column of its own, give "
                    + "--response-column for each, in the order of visits.times.");
        }

        found?.Check();
        var layout = new LongVisitLayout(Dose!.Value, response, Baseline, found)
        {
            Derivation = table.UnusedAmong(["dtype"]).Except(table.Selection.Columns).Cast<int?>().FirstOrDefault(),
            LastVisit = study.Times.Count - 1,
        };
        layout.CheckSubjects(table);
        layout.CheckBaseline(table);
        layout.CheckLastVisit(table);
        layout.WarnOfRows(table);
        return layout;
    }

    public override IEnumerable<(int Visit, int Column)> OutcomeCells(Row row) =>
        KindOf(row) == VisitKind.Scheduled ? [(visits?.Of(row).Index ?? LastVisit, response)] : [];

    /// <summary>Without a column of its own, the baseline is the outcome in the row of the baseline visit.</summary>
    public override int? BaselineCell(Row row) => Baseline ?? (KindOf(row) == VisitKind.Baseline ? response : null);

    public override string Remark(Table table)
    {
        int before = table.Rows.Count(row => KindOf(row) is VisitKind.Baseline or VisitKind.Screening);
        return VisitsOf(table).Baseline && Baseline is null ? "took each baseline from the row of that visit; "
            : before == 0 ? ""
            : Invariant($"took no outcome from the {before} {(before == 1 ? "row" : "rows")} before treatment; ");
    }

    private VisitKind KindOf(Row row) => (visits?.Of(row).Kind ?? VisitKind.Scheduled) switch
    {
        VisitKind.Scheduled when IsImputed(row) => VisitKind.Imputed,
        var kind => kind,
    };

    private bool IsImputed(Row row) => Derivation is { } type && VisitLabel.NamesImputation().IsMatch(row[type].Text);

    private void CheckSubjects(Table table)
    {
        if (visits is null || table.Rows.Select(visits.Of).DistinctBy(visit => (visit.Kind, visit.Index)).Count() == 1)
        {
            return;
        }

        if (table.Subject is not { } subject)
        {
            throw table.Names.Absent("subject", "Name the column of the patients' IDs with --subject-column.");
        }

        if (subject is { IsUnique: true, IsCertain: false })
        {
            throw table.Notes.Fault(
                0,
                "The rows are of several visits, and no ID repeats, so the column seems only to number the rows.",
                "Name the column of the patients' IDs with --subject-column.",
                table.Names[subject.Column]);
        }
    }

    private void CheckBaseline(Table table)
    {
        // A change from baseline is 0 or empty in the baseline's own row.
        if (VisitsOf(table).Baseline && Baseline is null && !table.Rows.Exists(row =>
            KindOf(row) == VisitKind.Baseline && !table.IsMissing(row[response]) && row[response].AsNumber != 0))
        {
            throw NoBaseline(table);
        }
    }

    /// <summary>The last visit may be labelled as the end of treatment, and would then be left out.</summary>
    private void CheckLastVisit(Table table)
    {
        Row[] rows = [.. table.Rows.Where(row => !table.IsMissing(row[response]))];
        if (!rows.SelectMany(OutcomeCells).Any(cell => cell.Visit == LastVisit)
            && rows.Where(row => KindOf(row) == VisitKind.Unscheduled).ToArray() is [var first, ..])
        {
            throw table.Notes.Fault(
                first.Number,
                Invariant($"No patient has an outcome at the last visit, at time {VisitsOf(table).Times[^1]}, and ")
                    + $"{Suggestion.Quote(first[visits!.Column].Text)} holds no time.",
                "If that is the last visit, write its time in the label. Otherwise check visits.times, or leave such "
                    + "rows out with --where.",
                table.Names[visits.Column]);
        }
    }

    private void WarnOfRows(Table table)
    {
        foreach (Row row in table.Rows.Where(row => !table.IsMissing(row[response])))
        {
            string? reason = KindOf(row) switch
            {
                VisitKind.Unscheduled => "Left out: the visit is unscheduled, or has no time in its label.",
                VisitKind.Imputed when IsImputed(row) =>
                    $"Left out: the outcome is imputed, by {table.Names.Quote(Derivation!.Value)}. To analyse such "
                    + $"values as if they were observed, add {table.Option("--ignore-column", Derivation.Value)}.",
                VisitKind.Imputed => "Left out: the outcome is imputed, by the label of its visit.",
                VisitKind.Scheduled when Derivation is { } type && !row[type].IsMissing =>
                    $"Used, though {table.Names.Quote(type)} says that the outcome was derived. To keep only observed "
                    + $"outcomes, add {Notes.Option("--where", $"{table.Names.Unique(type)}=")}.",
                _ => null,
            };
            if (reason is not null)
            {
                table.Notes.Warn(row.Number, reason);
            }
        }
    }
}
