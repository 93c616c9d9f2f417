using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>Gives each row of data its meaning: one patient, or one group of them.</summary>
internal sealed class PatientReader(Scenario scenario, Header header, NumberReader numbers, Notes notes)
{
    private const string NoOutcome = "No outcome yet: counted as enrolled, and left out of the fit.";

    private readonly DoseReader doses = new(scenario.Doses, numbers, header.DoseUnit);
    private readonly bool binary = scenario.Response is BinaryResponse;

    public TrialData Read(List<Row> rows)
    {
        Cohort[] cohorts = [.. rows.Select(Read)];
        CheckSize(cohorts);
        if (!binary && !header.Grouped)
        {
            WarnOfCodes(rows, cohorts);
        }

        return Cohort.Pool(cohorts, scenario.Model.Responses.Count);
    }

    private Cohort Read(Row row)
    {
        try
        {
            double dose = doses.Read(row[0]);
            return header.Grouped ? Group(dose, row) : Patient(dose, row);
        }
        catch (CellFault fault)
        {
            throw notes.Fault(row.Number, fault.Message, fault.Remedy, header.Name(fault.Column));
        }
    }

    private Cohort Patient(double dose, Row row)
    {
        double[] outcomes = new double[row.Cells.Length - 1];
        for (int column = 1; column < row.Cells.Length; column++)
        {
            Cell cell = row[column];
            outcomes[column - 1] = cell.IsMissing ? double.NaN : binary ? YesOrNo(cell) : numbers.Read(cell, column);
        }

        int missing = outcomes.Count(double.IsNaN);
        if (missing > 0)
        {
            const string partial = "Some responses are missing: counted as enrolled, and left out of the fit.";
            notes.Warn(row.Number, missing == outcomes.Length ? NoOutcome : partial);
        }

        return new Cohort(dose, 1, missing > 0 ? null : outcomes);
    }

    private static double YesOrNo(Cell cell) => (cell.Text.ToLowerInvariant(), Numeral.Of(cell)) switch
    {
        ("yes" or "y" or "true" or "t", _) or (_, { WithPoint: 1 } or { WithComma: 1 }) => 1,
        ("no" or "n" or "false" or "f", _) or (_, { Value: 0 }) => 0,
        _ => throw new CellFault(
            1,
            $"{Suggestion.Quote(cell.Text)} is not a binary outcome.",
            "Write 1 or 0, or yes or no. For dose groups, name the columns n and responders."),
    };

    private Cohort Group(double dose, Row row)
    {
        int count = Whole(row, 1, Limits.Patients);
        if (count == 0 && (binary ? row[2].IsMissing || Whole(row, 2, 0) == 0 : row[2].IsMissing))
        {
            notes.Warn(row.Number, "Skipped, with no patients.");
            return new Cohort(dose, 0, null);
        }

        if (row[2].IsMissing)
        {
            notes.Warn(row.Number, NoOutcome);
            return new Cohort(dose, count, null);
        }

        return (count, binary) switch
        {
            (0, _) => throw new CellFault(1, "A group without patients has a mean.", "Correct n, or remove the row."),
            (_, true) => new Cohort(dose, count, [Whole(row, 2, count) / (double)count]),
            _ => new Cohort(dose, count, [numbers.Read(row[2], 2)], Squares(row[3], count)),
        };
    }

    private double Squares(Cell cell, int count)
    {
        double sd = cell.IsMissing ? count == 1 ? 0 : double.NaN : numbers.Read(cell, 3);
        return sd >= 0
            ? (count - 1) * sd * sd
            : throw new CellFault(3, "The standard deviation is missing or negative.", "Give the group's own.");
    }

    private int Whole(Row row, int column, int most)
    {
        double value = numbers.Read(row[column], column);
        return double.IsInteger(value) && value >= 0 && value <= most
            ? (int)value
            : throw new CellFault(
                column,
                Invariant($"{Suggestion.Quote(row[column].Text)} is not a whole number from 0 to {most}."),
                "Give a number of patients.");
    }

    private void CheckSize(Cohort[] cohorts)
    {
        int distinct = cohorts.Select(cohort => cohort.Dose).Distinct().Count();
        long patients = cohorts.Sum(cohort => (long)cohort.Patients);
        (string Problem, string Remedy)? fault = (distinct, patients) switch
        {
            ( > Limits.DataDoses, _) => (
                Invariant($"There are {distinct} distinct doses, past the limit of {Limits.DataDoses}."),
                "Check that the dose column is the right one, or round the doses."),
            (_, 0 or > Limits.Patients) => (
                Invariant($"There are {patients} patients."),
                Invariant($"Give from 1 to {Limits.Patients}.")),
            _ when header.HasUnusedCount && distinct == cohorts.Length => (
                "With a column n and one row for each dose, the rows look like groups, but a column is missing.",
                binary ? "Name the column of counts responders." : "Add a column sd; for single patients, rename n."),
            _ => null,
        };
        if (fault is var (problem, remedy))
        {
            throw notes.Fault(0, problem, remedy);
        }
    }

    /// <summary>Older software writes -99 or 999 for a missing value, and one such outcome ruins a fit.</summary>
    private void WarnOfCodes(List<Row> rows, Cohort[] cohorts)
    {
        static bool IsCode(double value) => Math.Abs(value) is 99 or 999 or 9999 or 99999 or 999999;
        for (int response = 0; response < header.Columns.Length - 1; response++)
        {
            double[] values = [.. cohorts.Select(cohort => cohort.Means?[response] ?? double.NaN)];
            double[] others = [.. values.Where(value => !IsCode(value) && !double.IsNaN(value)).DefaultIfEmpty(0)];
            (double low, double high) = (others.Min(), others.Max());
            foreach ((int i, double value) in values.Index().Where(pair => IsCode(pair.Item)))
            {
                if (value < low - (high - low) || value > high + (high - low))
                {
                    notes.Warn(
                        rows[i].Number,
                        Invariant($"The outcome {value} was fitted. If it is missing, write NA."));
                }
            }
        }
    }
}
