using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// One row for each dose, or each stage and dose, with an estimate from another analysis. Their covariance is in a file
/// of its own or in columns beside them, or they are independent with a standard error each.
/// </summary>
internal sealed class EstimateLayout(int dose, int estimate, int? se, int? size, CovarianceColumns? beside = null)
    : Layout([.. Roles(dose, estimate, se, size), .. (beside?.Columns ?? []).Select(column => ("covariance", column))])
{
    /// <summary>The share by which a standard error, as printed, may differ from the root of its variance.</summary>
    private const double Rounding = 0.1;

    public override DataLayout Kind => DataLayout.Estimates;

    public override string Meaning => Covariance is not null
        ? $"estimates by dose, with their covariance {Covariance.Description}"
        : beside is null ? "independent estimates by dose"
        : $"estimates by dose, with their {(beside.IsCorrelation ? "correlation" : "covariance")} beside them";

    /// <summary>After <see cref="ReadAll"/>: the file of the covariance, if there is one.</summary>
    public CovarianceFile? Covariance { get; private set; }

    /// <summary>Whether the columns beside the estimates hold their correlation, and not their covariance.</summary>
    public bool HasCorrelation => beside is { IsCorrelation: true };

    /// <summary>With a covariance, the estimates may also be headed as means or as outcomes.</summary>
    public static EstimateLayout? Match(HeaderRow names, int dose)
    {
        DataOptions options = names.Spec.Options;
        string? outcome = options.MeanColumn ?? options.ResponseColumns.ElementAtOrDefault(0);
        string? named = options.EstimateColumn ?? (options.CovarianceFile is null ? null : outcome);
        string[] usual = options.CovarianceFile is null
            ? ColumnNames.Estimate
            : [.. ColumnNames.Estimate, .. ColumnNames.Mean, .. ColumnNames.Response];
        bool namesOther = named is null && options.NamesOutcome;
        return names.Spec.Responses.Length == 1 && !namesOther
            && names.Find(named, usual, "--estimate-column") is { } estimate
                ? new EstimateLayout(
                    dose,
                    estimate,
                    names.Find(options.SeColumn, [.. ColumnNames.Se, "secoef"], "--se-column"),
                    names.Find(options.NColumn, ColumnNames.GroupSize, "--n-column"))
                : null;
    }

    public override Layout Confirm(Table table)
    {
        SubjectColumn.RefuseForGroups(table);
        if (table.Options.SeColumn is { } error && se is null)
        {
            throw table.Names.Absent(error, "Correct --se-column.");
        }

        if (table.Options.NColumn is { } patients && Size is null)
        {
            throw table.Names.Absent(patients, "Correct --n-column.");
        }

        if (table.Options.CovarianceFile is null && CovarianceColumns.Find(table, estimate, se) is { } columns)
        {
            return new EstimateLayout(Dose!.Value, estimate, se, Size, columns);
        }

        return se is not null || table.Options.CovarianceFile is not null
            ? this
            : throw table.Notes.Fault(
                0,
                "The rows are estimates, and nothing says how precise they are.",
                "Give their covariance with --covariance FILE, or if they are independent a column se. If the column "
                    + $"holds patients' outcomes, add {table.Option("--response-column", estimate)}.",
                table.Names[estimate]);
    }

    /// <summary>A row without an estimate stands for patients who are enrolled and have no part in one.</summary>
    public override IEnumerable<PatientGroup> Read(Table table, Row row)
    {
        int patients = Size is { } column ? table.Count(row, column) : 0;
        if (table.IsMissing(row[estimate]))
        {
            return [WithoutOutcome(table, row, patients)];
        }

        return patients == 0 && Size is { } counted
            ? throw new CellFault(counted, "An estimate rests on no patients.", "Correct n, or remove the row.")
            : [new PatientGroup(table.Dose(row), patients, [table.Number(row[estimate], estimate)])];
    }

    public TrialData ReadAll(Table table)
    {
        PatientGroup[] all =
            [.. table.Rows.Select(row => table.InRow(row, () => Read(table, row).Single() with { Row = row }))];
        PatientGroup[] known = [.. all.Where(group => group.Means is not null)];
        CheckRows(table, known);
        double[]? errors =
            se is null ? null : [.. known.Select(one => table.InRow(one.Row, () => Error(table, one.Row)))];
        Covariance = table.Options.CovarianceFile is { } path ? new CovarianceFile(path, table, known) : null;
        double[][] matrix = Covariance?.Matrix
            ?? beside?.Read(table, [.. known.Select(one => one.Row)], errors)
            ?? [.. errors!.Select((error, i) => errors!.Select((_, j) => i == j ? error * error : 0).ToArray())];
        CheckErrors(table, known, errors ?? [], matrix);
        if (Covariance is { IsOrderAssumed: true })
        {
            table.Notes.Warn("The names in the covariance matrix could not be matched with the doses, so it was taken "
                + "in the order of the estimates' rows. To be sure of the order, name its columns by the doses.");
        }

        new EstimateScale(table, estimate, known, matrix).Check();
        IEnumerable<int> stages = Enumerable.Range(0, all.Max(group => table.StageOf(group.Row)) + 1);
        try
        {
            return TrialEstimates.Of(
                table.Spec.Scenario.Response,
                [.. stages.Select(stage => SetOf(table, stage, all, matrix))]);
        }
        catch (InvalidScenarioException fault)
        {
            throw (Covariance?.Notes ?? table.Notes).Fault(0, fault.Problem, fault.Remedy);
        }
    }

    private static List<(string, int)> Roles(int dose, int estimate, int? se, int? size) =>
    [
        ("dose", dose),
        ("estimate", estimate),
        .. se is { } error ? [("se", error)] : Array.Empty<(string, int)>(),
        .. size is { } patients ? [("n", patients)] : Array.Empty<(string, int)>(),
    ];

    private static void CheckRows(Table table, PatientGroup[] known)
    {
        if (known.Length is 0 or > Limits.DataDoses)
        {
            string problem = Invariant($"There are {known.Length} estimates.");
            throw table.Notes.Fault(0, problem, Invariant($"Give one for each dose, up to {Limits.AdjustedDoses}."));
        }

        ILookup<(double, int), PatientGroup> byDose = known.ToLookup(one => (one.Dose, table.StageOf(one.Row)));
        foreach (IGrouping<(double Dose, int), PatientGroup> same in byDose)
        {
            if (same.ToArray() is [var first, var second, ..])
            {
                throw table.Notes.Fault(
                    second.Row.Number,
                    Invariant(
                        $"The {table.Spec.Describe(same.Key.Dose)} has an estimate in row {first.Row.Number} too."),
                    "Keep one analysis with --where. If they are of different stages, add --stage-column.");
            }
        }
    }

    /// <summary>
    /// The row's standard error. It may be NaN for the reference of differences, if there is a covariance matrix.
    /// </summary>
    private double Error(Table table, Row row)
    {
        int column = se!.Value;
        bool isIndependent = table.Options.CovarianceFile is null;
        double error = table.IsMissing(row[column]) ? double.NaN : table.Number(row[column], column);
        return error > 0 || (!isIndependent && !(error < 0))
            ? error
            : throw new CellFault(
                column,
                "The standard error is missing, or not above 0.",
                "Give each dose's own. Differences from one dose are correlated, and need --covariance.");
    }

    /// <summary>
    /// Checks the standard errors against the matrix's diagonal, which shows a wrong matrix or a wrong order.
    /// </summary>
    private void CheckErrors(Table table, PatientGroup[] known, double[] errors, double[][] matrix)
    {
        foreach ((int i, double error) in errors.Index())
        {
            double root = Math.Sqrt(matrix[i][i]);
            if (Math.Abs(error - root) > Rounding * root)
            {
                throw table.Ambiguity(
                    se!.Value,
                    Invariant($"The standard error is {error}, and that from the covariance {root:G4}."),
                    "Give the covariance of these very estimates, not their correlation, and in their order.",
                    known[i].Row.Number);
            }
        }
    }

    private EstimateSet SetOf(Table table, int stage, PatientGroup[] all, double[][] matrix)
    {
        PatientGroup[] known = [.. all.Where(group => group.Means is not null)];
        int[] own = [.. Enumerable.Range(0, known.Length).Where(i => table.StageOf(known[i].Row) == stage)];
        if (own.Any(i => matrix[i].Where((_, j) => !own.Contains(j)).Any(entry => entry != 0)))
        {
            throw (Covariance?.Notes ?? table.Notes).Fault(
                0,
                "Estimates of different stages are correlated.",
                "Estimate each stage from its own patients alone, and give 0 between the stages.");
        }

        return new EstimateSet(
            [.. own.Select(i => known[i].Dose)],
            [.. own.Select(i => known[i].Means![0])],
            [.. own.Select(i => own.Select(j => matrix[i][j]).ToArray())])
        {
            Patients = Size is null ? null : [.. own.Select(i => known[i].Patients)],
            ResidualSd = table.Options.ResidualSd,
            Pending = all.Where(one => one is { Means: null, Patients: > 0 } && table.StageOf(one.Row) == stage)
                .GroupBy(one => one.Dose)
                .ToDictionary(same => same.Key, same => int.CreateSaturating(same.Sum(one => (long)one.Patients))),
        };
    }
}
