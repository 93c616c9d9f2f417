namespace DoseGrain.Studies.Data;

/// <summary>One row for each patient.</summary>
/// <param name="responses">A column for each of the model's responses.</param>
internal sealed class PatientLayout(int dose, int[] responses)
    : Layout([("dose", dose), .. responses.Select(column => ("response", column))])
{
    public override DataLayout Kind => DataLayout.Patients;

    public override string Meaning => "one row for each patient";

    public int[] Responses => responses;

    public static PatientLayout? Match(HeaderRow names, int dose)
    {
        int?[] responses = [.. Enumerable.Range(0, names.Spec.Responses.Length).Select(i => Response(names, i))];
        return responses.Contains(null) ? null : new PatientLayout(dose, [.. responses.OfType<int>()]);
    }

    /// <summary>The column of one of the model's responses.</summary>
    public static int? Response(HeaderRow names, int index) => names.Find(
        names.Spec.Options.ResponseColumns.ElementAtOrDefault(index),
        names.Spec.Responses[index],
        "--response-column");

    public override Layout Confirm(Table table)
    {
        table.Subject?.CheckOneRowEach(table);
        if (table.Subject is { IsCertain: true, IsNamed: false } && GroupRows.MayBeArms(table))
        {
            // A header such as "subj" may stand above the groups' sizes.
            GroupRows.RefuseScatter(table);
        }

        if (table.Subject is { IsCertain: true } || table.Unused.Length == 0)
        {
            return this;
        }

        if (((Layout?)ReplicateLayout.Beside(table, this) ?? FrequencyLayout.Within(table, this)) is { } other)
        {
            return other.Confirm(table);
        }

        GroupRows.Check(table, this);
        RepeatedVisits.Check(table);
        return this;
    }

    public override IEnumerable<PatientGroup> Read(Table table, Row row) => [Patient(table, row)];

    public PatientGroup Patient(Table table, Row row)
    {
        double given = table.Dose(row);
        double[] outcomes = Array.ConvertAll(responses, column => table.Outcome(row, column));
        int missing = outcomes.Count(double.IsNaN);
        if (missing > 0)
        {
            const string partial = "Some responses are missing: counted as enrolled, and left out of the fit.";
            table.Notes.Warn(row.Number, missing == outcomes.Length ? NoOutcome(table) : partial);
        }

        return new PatientGroup(given, 1, missing > 0 ? null : outcomes);
    }
}
