namespace DoseGrain.Studies.Data;

/// <summary>The row that names the columns, with the layout that the names suggest.</summary>
internal sealed record Header(HeaderRow Names, Layout Layout)
{
    /// <returns>Null unless the row names a column of doses, and all the others that some layout needs.</returns>
    public static Header? Match(HeaderRow names)
    {
        if (names.Find(names.Spec.Options.DoseColumn, DoseHeaders(names), "--dose-column") is not { } dose)
        {
            return null;
        }

        Layout? plain = names.Spec.Options.NamesEstimates ? null
            : names.Spec.Scenario.Visits is not null ? VisitLayout.Match(names, dose)
            : Groups(names, dose) ?? Outcomes(names, dose);
        Layout? layout = plain ?? EstimateLayout.Match(names, dose);
        if (layout?.Columns.CountBy(column => column).FirstOrDefault(use => use.Value > 1) is { Value: > 1 } twice)
        {
            string problem = $"The column {names.Quote(twice.Key)} is named for two purposes.";
            throw names.Notes.Fault(names.Row.Number, problem, names.Spec.Describe());
        }

        return layout is null ? null : new Header(names, layout);
    }

    public bool HasDose(Row row) => Layout.Dose is { } dose && Names.Spec.IsDose(row[dose]);

    /// <summary>
    /// A study with arms also takes a column <c>arm</c>. In a file made from its randomisation list that column comes
    /// first, since the list's doses do not identify a comparator or a regimen.
    /// </summary>
    private static string[] DoseHeaders(HeaderRow names) => names.Spec.Arms is null ? ColumnNames.Dose
        : names.Has(null, ["number"]) && names.Has(null, ["block"]) ? ["arm", .. ColumnNames.Dose]
        : [.. ColumnNames.Dose, "arm"];

    private static Layout? Groups(HeaderRow names, int dose) => names.Spec switch
    {
        { Responses.Length: > 1 } or { Counts: true } or { Options.ResponseColumns.Count: > 1 } => null,
        { Binary: true } => ResponderLayout.Match(names, dose),
        _ => MeanLayout.Match(names, dose),
    };

    /// <summary>A layout with single outcomes, unless the user has named a column that only groups have.</summary>
    private static Layout? Outcomes(HeaderRow names, int dose)
    {
        DataOptions options = names.Spec.Options;
        if (options.NamesScatter || (options.MeanColumn ?? options.RespondersColumn) is not null)
        {
            return null;
        }

        return options.NColumn is not null
            ? FrequencyLayout.Match(names, dose)
            : (Layout?)ReplicateLayout.Match(names, dose) ?? PatientLayout.Match(names, dose);
    }
}
