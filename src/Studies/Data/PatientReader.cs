using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// Reads a table's rows as groups of patients, checks them, and pools them into sufficient statistics.
/// </summary>
internal static class PatientReader
{
    /// <returns>The sufficient statistics, and each patient's outcomes unless the rows are groups.</returns>
    public static (TrialData, PatientValues[]?) ReadAll(Table table, Layout layout)
    {
        List<PatientGroup> groups = Read(table, layout);
        double[] missing = [.. table.Spec.Responses.Select(_ => double.NaN)];
        IEnumerable<PatientValues> patients = groups.Where(group => group.Patients > 0)
            .Select(patient => PatientValues.Of(table, patient.Row, patient.Dose, patient.Means ?? missing));
        return (Pool(table, groups), layout.Size is null ? [.. patients] : null);
    }

    /// <summary>Reads every row, and runs the checks that need the outcomes.</summary>
    private static List<PatientGroup> Read(Table table, Layout layout)
    {
        var groups = new List<PatientGroup>(table.Rows.Count);
        foreach (Row row in table.Rows)
        {
            try
            {
                foreach (PatientGroup group in layout.Read(table, row))
                {
                    groups.Add(EventCounts.WithExposure(table, group with { Row = row }));
                }
            }
            catch (CellFault fault)
            {
                throw table.Fault(row, fault);
            }
        }

        CheckSize(groups, table.Notes);
        if (!table.Spec.Binary && layout.Kind != DataLayout.Means)
        {
            WarnOfCodes(groups, table);
        }

        CheckFlag(table, layout, groups);
        Censoring.Check(table, layout, groups);
        int[] unbalanced = ArmBalance.UnbalancedColumns(table, layout, groups);
        if (table.Spec.Counts)
        {
            new TimeAtRisk(table, groups).Check(layout, unbalanced);
        }

        ArmBalance.Warn(table, layout, unbalanced);
        return groups;
    }

    private static TrialData Pool(Table table, List<PatientGroup> groups)
    {
        int responses = table.Spec.Responses.Length;
        TrialData Groups(IEnumerable<PatientGroup> some) => table.Spec.Counts
            ? EventCounts.Tabulate(PatientGroup.Pool(some, responses), some)
            : PatientGroup.Pool(some, responses, withSquares: responses == 1 && !table.Spec.Binary);
        table.Covariates?.Classify(groups);
        TrialData Pooled(IEnumerable<PatientGroup> some) => Groups(some) with { Rows = table.Covariates?.Rows(some) };
        TrialData all = Pooled(groups);
        if (table.Stage is null)
        {
            return all;
        }

        ILookup<int, PatientGroup> byStage = groups.ToLookup(group => table.StageOf(group.Row));
        IEnumerable<int> stages = Enumerable.Range(0, byStage.Max(stage => stage.Key) + 1);
        return all with { Stages = [.. stages.Select(stage => Pooled(byStage[stage]))] };
    }

    /// <summary>Older software writes -99 or 999 for a missing value, and one such number ruins a fit.</summary>
    /// <returns>The indices of such codes that lie far from the other values.</returns>
    public static IEnumerable<int> MissingCodes(double[] values)
    {
        static bool IsCode(double value) => value is -9 or -8 or -7
            || Math.Abs(value) is 77 or 88 or 98 or 99 or 777 or 888 or 997 or 998 or 999 or 7777 or 8888 or 9998
                or 9999 or 99999 or 999999 or 99.9 or 999.9;
        double[] others = [.. values.Where(value => !IsCode(value) && !double.IsNaN(value)).DefaultIfEmpty(0)];
        (double low, double high) = (others.Min(), others.Max());
        return Enumerable.Range(0, values.Length)
            .Where(i => IsCode(values[i]) && (values[i] < low - (high - low) || values[i] > high + (high - low)));
    }

    public static void CheckSize(List<PatientGroup> groups, Notes notes)
    {
        int distinct = groups.Select(group => group.Dose).Distinct().Count();
        if (distinct > Limits.DataDoses)
        {
            throw notes.Fault(
                0,
                Invariant($"There are {distinct} distinct doses, past the limit of {Limits.DataDoses}."),
                "Check that the dose column is the right one, or round the doses.");
        }

        long patients = groups.Sum(group => (long)group.Patients);
        if (patients is 0 or > Limits.Patients)
        {
            string problem = Invariant($"There are {patients} patients.");
            throw notes.Fault(0, problem, Invariant($"Give from 1 to {Limits.Patients}."));
        }
    }

    /// <summary>ADaM lets a flag be Y or empty. Its empty cells would pass for patients without an outcome.</summary>
    private static void CheckFlag(Table table, Layout layout, List<PatientGroup> groups)
    {
        if (!table.Spec.Binary || table.Spec.ImputesNonResponse || layout is not (PatientLayout or FrequencyLayout)
            || table.Options.MissingCodes.Any(code => Cell.Of(code).IsMissing)
            || !groups.Exists(group => group.Means is [1]) || groups.Exists(group => group.Means is [0]))
        {
            return;
        }

        int column = layout.Columns[1];
        IEnumerable<Cell> missing = table.Rows.Select(row => row[column]).Where(cell => cell.IsMissing);
        foreach (Cell cell in missing.OrderByDescending(cell => cell.IsEmpty))
        {
            string cells = cell.IsEmpty ? "empty" : Suggestion.Quote(cell.Text);
            throw table.Notes.Fault(
                0,
                $"Every outcome is yes or {cells}, and none is no.",
                $"If {cells} means no, add {table.NotMissingOption(cell, column)}. If those patients have no outcome, "
                    + "add --missing NA.",
                table.Names[column]);
        }
    }

    private static void WarnOfCodes(List<PatientGroup> groups, Table table)
    {
        for (int response = 0; response < table.Spec.Responses.Length; response++)
        {
            double[] values = [.. groups.Select(group => group.Means?[response] ?? double.NaN)];
            foreach ((int i, double value) in MissingCodes(values).Select(i => (i, values[i])))
            {
                table.Notes.Warn(
                    groups[i].Row.Number,
                    Invariant($"The outcome {value} was fitted. If it means missing, add --missing {value}."));
            }
        }
    }
}
