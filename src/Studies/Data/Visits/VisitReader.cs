using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Reads each patient's visits, and checks that the rows of a patient agree with each other.</summary>
internal sealed class VisitReader(Table table, VisitLayout layout)
{
    /// <summary>Baselines that differ by this share were only stored with different precision.</summary>
    private const double Rounding = 1e-7;

    private const int ListedPatients = 100;

    private static readonly Comparer<PatientVisits> ByContent = Comparer<PatientVisits>.Create((a, b) =>
        (a.Dose, a.Baseline).CompareTo((b.Dose, b.Baseline)) is not 0 and int order
            ? order
            : a.Outcomes.Zip(b.Outcomes, (x, y) => x.CompareTo(y))
                .Concat(a.Covariates.Zip(b.Covariates, (x, y) => (x.Number, x.Level).CompareTo((y.Number, y.Level))))
                .FirstOrDefault(each => each != 0));

    private readonly Visits study = table.Spec.Scenario.Visits!;

    /// <param name="rowsByPatient">From <see cref="RowsByPatient.Gather"/>.</param>
    public (TrialData, PatientValues[]?) Read(List<Row[]> rowsByPatient)
    {
        table.Subject?.WarnOfDropped(table);
        List<Patient> patients = [.. rowsByPatient.Select(ReadPatient)];
        List<PatientGroup> lastVisits = [.. patients.Select(patient => patient.AtLastVisit)];
        PatientReader.CheckSize(lastVisits, table.Notes);
        WarnOfPatients(patients);
        WarnOfCodes(patients);
        WarnOfUnusedBaseline();
        ArmBalance.Warn(table, layout, ArmBalance.UnbalancedColumns(table, layout, lastVisits));
        table.Covariates?.Classify([.. patients.Where(patient => patient.HasOutcome).Select(patient => patient.Row)]);
        return (DataOf(patients), [.. patients.Select(ValuesOf)]);
    }

    private PatientValues ValuesOf(Patient patient) => PatientValues.Of(
        table, patient.Row, patient.Visits.Dose, [patient.Visits.Baseline ?? double.NaN, .. patient.Visits.Outcomes]);

    private TrialData DataOf(List<Patient> patients)
    {
        // Patients are sorted by their values, so that the order of the rows changes no bit of a result.
        PatientVisits[] Sorted(IEnumerable<Patient> some) => [.. some.Select(WithCovariates).Order(ByContent)];
        if (table.Stage is null)
        {
            return TrialVisits.Of(Sorted(patients));
        }

        ILookup<int, Patient> byStage = patients.ToLookup(patient => table.StageOf(patient.Row));
        IEnumerable<int> stages = Enumerable.Range(0, byStage.Max(stage => stage.Key) + 1);
        return TrialVisits.OfStages([.. stages.Select(stage => Sorted(byStage[stage]))]);
    }

    private PatientVisits WithCovariates(Patient patient) => patient.HasOutcome && table.Covariates is { } covariates
        ? patient.Visits with { Covariates = covariates.ValuesOf(patient.Row) }
        : patient.Visits;

    private Patient ReadPatient(Row[] rows)
    {
        double[] outcomes = [.. study.Times.Select(_ => double.NaN)];
        var sources = new Row?[outcomes.Length];
        foreach ((Row row, (int visit, int column)) in rows.SelectMany(layout.OutcomeCells, (row, cell) => (row, cell)))
        {
            sources[visit] = sources[visit] is { } earlier ? throw Repeated(earlier, row, visit) : row;
            outcomes[visit] = table.InRow(row, () => table.Outcome(row, column));
        }

        RequireConstant(rows, layout.Dose!.Value, "arm", (a, b) => table.Dose(a) == table.Dose(b));
        if (table.Stage is { } stage)
        {
            RequireConstant(rows, stage, "stage", (a, b) => table.StageOf(a) == table.StageOf(b));
        }

        Row[] observed = [.. sources.Where((_, visit) => !double.IsNaN(outcomes[visit])).OfType<Row>()];
        var visits = new PatientVisits(table.Dose(rows[0]), outcomes) { Baseline = BaselineOf(rows) };
        return new Patient(visits, WithCovariates(observed.LastOrDefault(rows[0]), observed, rows), sources);
    }

    /// <summary>A copy of the row, with each covariate that it lacks taken from the patient's other rows.</summary>
    /// <param name="observed">The patient's rows that give an outcome, within which no covariate may vary.</param>
    private Row WithCovariates(Row row, Row[] observed, Row[] all)
    {
        Cell[] cells = [.. table.Names.All.Select(column => row[column])];
        foreach (int column in table.Covariates?.Columns ?? [])
        {
            bool Has(Row one) => !table.IsMissing(one[column]) || table.IsDeclaredValue(one[column], column);
            Row[] known = observed.Any(Has) ? [.. observed.Where(Has)] : [.. all.Where(Has)];
            if (observed.Length > 0)
            {
                RequireConstant(known, column, "covariate", (a, b) => a[column].Matches(b[column]));
            }

            cells[column] = known.FirstOrDefault(row)[column];
        }

        return row with { Cells = cells };
    }

    private double? BaselineOf(Row[] rows)
    {
        Row[] known =
            [.. rows.Where(row => study.Baseline && layout.BaselineCell(row) is { } c && !table.IsMissing(row[c]))];
        if (known is not [var first, ..])
        {
            return null;
        }

        int column = layout.BaselineCell(first)!.Value;
        double Value(Row row) => table.InRow(row, () => table.Number(row[column], column));
        RequireConstant(
            known, column, "baseline", (a, b) => Math.Abs(Value(a) - Value(b)) <= Rounding * Math.Abs(Value(a)));
        return known.Min(Value);
    }

    private void RequireConstant(Row[] rows, int column, string what, Func<Row, Row, bool> agree)
    {
        foreach (Row row in rows.Skip(1).Where(row => !agree(rows[0], row)))
        {
            string remedy = what switch
            {
                "arm" => "Give each patient the arm to which they were randomised, and an ID of their own.",
                "stage" => "Give every row the stage that enrolled its patient.",
                "baseline" => "Give each patient one baseline: their last value before treatment.",
                _ => "A covariate is a fact from before treatment. Give each patient one value.",
            };
            throw table.Notes.Fault(
                row.Number,
                $"The {what} of the {RowsByPatient.Describe(table, row)} varies: it is "
                    + Invariant($"{Suggestion.Quote(row[column].Text)} here, and ")
                    + Invariant($"{Suggestion.Quote(rows[0][column].Text)} in row {rows[0].Number}."),
                remedy,
                table.Names[column]);
        }
    }

    private DataFileException Repeated(Row first, Row second, int visit)
    {
        int[] differing =
        [
            .. table.Unused.Except(layout.Columns).Where(column => first[column].Text != second[column].Text)
                .OrderBy(column => table.Values(column).Length),
        ];
        int[] flags = [.. differing.Where(column => ColumnNames.AnalysisFlag().IsMatch(table.Names.Key(column)))];
        string remedy = flags is [var flag, ..]
            ? $"Keep the rows that are flagged for analysis, with {Notes.Option("--where", $"{table.Names[flag]}=Y")}."
            : table.Dose(first) != table.Dose(second)
            ? "The rows are of different arms, so give each patient an ID of their own, or name it with "
                + "--subject-column."
            : differing.Length > 0
            ? $"The rows differ in {Notes.List(differing.Select(column => table.Names[column]))}. Keep one row for "
                + "each patient and visit, with --where or by removing the other."
            : "Remove one of the two rows, or correct its ID or its visit.";
        return table.Notes.Fault(
            second.Number,
            layout.Kind == DataLayout.Visits
                ? $"The {RowsByPatient.Describe(table, second)} has two rows for the visit at "
                    + Invariant($"{study.Times[visit]}: this one and row {first.Number}.")
                : Invariant($"The {RowsByPatient.Describe(table, second)} is in row {first.Number} too, and no column ")
                    + "of visits was found.",
            layout.Kind == DataLayout.Patients ? $"{remedy} If a column has the visits, add --visit-column." : remedy,
            table.Names[table.Subject!.Column]);
    }

    private void WarnOfPatients(List<Patient> patients)
    {
        void Name(IEnumerable<Patient> some, string reason)
        {
            Row[] rows = [.. some.Select(patient => patient.Row).OrderBy(row => row.Number)];
            string[] ids = table.Subject is { } subject ? [.. rows.Select(row => row[subject.Column].Text)] : [];
            string listed = Notes.List(ids, ListedPatients);
            string who = ids.Length == 0 ? "" : $" ({(ids.Length == 1 ? "patient" : "patients")} {listed})";
            Array.ForEach(rows, row => table.Notes.Warn(
                row.Number, $"{reason}{who}: counted as enrolled, and left out of the analysis."));
        }

        Name(patients.Where(patient => !patient.HasOutcome), "No outcome at any visit");
        Name(patients.Where(one => one.HasOutcome && study.Baseline && one.Visits.Baseline is null), "No baseline");
    }

    private void WarnOfCodes(List<Patient> patients)
    {
        void Warn(string what, (double Value, Row Row)[] cells)
        {
            foreach (int i in PatientReader.MissingCodes([.. cells.Select(cell => cell.Value)]))
            {
                table.Notes.Warn(
                    cells[i].Row.Number,
                    Invariant($"The {what} {cells[i].Value} was fitted. If it means missing, add --missing ")
                        + Invariant($"{cells[i].Value}."));
            }
        }

        Warn("outcome", [.. patients.SelectMany(p => p.Visits.Outcomes.Zip(p.Sources, (y, row) => (y, row ?? p.Row)))]);
        Warn("baseline", [.. patients.Select(patient => (patient.Visits.Baseline ?? double.NaN, patient.Row))]);
    }

    private void WarnOfUnusedBaseline()
    {
        foreach (int column in table.UnusedAmong(ColumnNames.Baseline).Where(_ => !study.Baseline).Take(1))
        {
            table.WarnOf(column, $"The analysis is not adjusted for {table.Names.Quote(column)}. To adjust for it, set "
                + $"visits.baseline to true. Otherwise add {table.Option("--ignore-column", column)}.");
        }
    }

    /// <param name="Row">The row of the patient's latest outcome, or else their first, with their covariates.</param>
    /// <param name="Sources">For each visit, its row.</param>
    private sealed record Patient(PatientVisits Visits, Row Row, Row?[] Sources)
    {
        public bool HasOutcome => !Visits.Outcomes.All(double.IsNaN);

        public PatientGroup AtLastVisit =>
            new(Visits.Dose, 1, double.IsNaN(Visits.Outcomes[^1]) ? null : [Visits.Outcomes[^1]]) { Row = Row };
    }
}
