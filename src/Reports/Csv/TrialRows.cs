using DoseGrain.Statistics;

namespace DoseGrain.Reports.Csv;

/// <summary>Single simulated trials, one row for each trial and strategy.</summary>
/// <param name="estimands">Those of all the scenarios in the table.</param>
internal sealed class TrialRows(IReadOnlyList<string> estimands)
{
    private readonly Field<Estimate>[] fields = Fields.Estimate;

    public string[] Columns =>
    [
        "trial",
        "strategy",
        "efficiency",
        .. estimands.SelectMany(estimand => fields.Names().Select(name => $"{estimand}.{name}")),
        "allocation",
        "outcomes",
    ];

    public IEnumerable<object?[]> Of(Simulator simulator, long first, long count)
    {
        int[] places = [.. estimands.Select(name => simulator.Estimands.ToList().IndexOf(name))];
        return simulator.Rows(first, count).Select(row => Cells.Row(
        [
            row.Trial,
            row.Strategy,
            row.Efficiency,
            .. places.SelectMany(place => fields.Row(place < 0 ? Estimate.Missing : row.Estimates[place])),
            string.Join(' ', row.Patients.Zip(row.Doses, (patients, dose) => $"{patients}@{CsvOutput.Number(dose)}")),
            string.Join(' ', row.Outcomes),
        ]));
    }
}
