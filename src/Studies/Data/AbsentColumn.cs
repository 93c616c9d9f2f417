namespace DoseGrain.Studies.Data;

/// <summary>Says which column a table lacks, and which option would name it.</summary>
internal static class AbsentColumn
{
    /// <param name="rows">The rows that might have been the header.</param>
    public static DataFileException Fault(IEnumerable<HeaderRow> rows)
    {
        HeaderRow likeliest = rows.MaxBy(row => (
            row.Has(row.Spec.Options.DoseColumn, ColumnNames.Dose),
            row.Row.Cells.Count(cell => cell.Text.Any(char.IsLetter)),
            -row.Row.Number))!;
        (string option, string name) = Lacking(likeliest).First();
        return likeliest.Absent(name, $"Name the right one with {option}. {likeliest.Spec.Describe()}");
    }

    private static IEnumerable<(string Option, string Name)> Lacking(HeaderRow row)
    {
        DataSpecification spec = row.Spec;
        DataOptions options = spec.Options;
        foreach ((string, string) named in options.NamedColumns.Where(named => !row.Has(named.Header, [])))
        {
            yield return named;
        }

        if (!row.Has(options.DoseColumn, ColumnNames.Dose))
        {
            yield return ("--dose-column", "dose");
        }

        if (options.NamesEstimates)
        {
            yield return ("--estimate-column", "estimate");
        }

        bool summary = spec.Binary
            ? row.Has(options.RespondersColumn, ColumnNames.Responders)
            : row.Has(options.MeanColumn, ColumnNames.Mean) || options.NamesScatter;
        bool sized = row.Has(options.NColumn, ColumnNames.GroupSize);
        if (spec is { Responses.Length: 1, Counts: false, Scenario.Visits: null } && (summary || sized))
        {
            yield return (sized, spec.Binary) switch
            {
                (false, _) => ("--n-column", "n"),
                (_, true) => ("--responders-column", "responders"),
                _ when row.Has(options.MeanColumn, [.. ColumnNames.Mean, .. spec.Responses[0]]) =>
                    ("--sd-column, --se-column, or --lower-column and --upper-column", "sd"),
                _ => ("--mean-column", "mean"),
            };
        }

        yield return ("--response-column", spec.Responses.FirstOrDefault(n => !row.Has(null, n), ["response"])[0]);
    }
}
