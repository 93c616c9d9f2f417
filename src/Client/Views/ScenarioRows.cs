using DoseGrain.Reports;
using DoseGrain.Studies;
using static System.FormattableString;

namespace DoseGrain.Client;

/// <summary>Makes tables whose rows start with a scenario's number and settings, where a study has several.</summary>
internal sealed class ScenarioRows(Study study, IReadOnlyList<ScenarioResult> scenarios)
{
    public IReadOnlyList<ScenarioResult> Scenarios => scenarios;

    private string[] KeyHeaders => study.Varied.Count > 0 ? ["#", .. study.Varied.Select(Header)] : [];

    /// <summary>Any number of rows for each scenario. Only the first of them says which scenario it is.</summary>
    /// <param name="labelColumns">How many of the headers stand over text.</param>
    public TextTable Table(int labelColumns, string[] headers, Func<ScenarioResult, IEnumerable<string[]>> rows)
    {
        var table = new TextTable(KeyHeaders.Length + labelColumns, [.. KeyHeaders, .. headers]);
        foreach (ScenarioResult scenario in scenarios)
        {
            foreach ((int i, string[] row) in rows(scenario).Index())
            {
                table.Add([.. Key(scenario).Select(cell => i == 0 ? cell : ""), .. row]);
            }
        }

        return table;
    }

    /// <summary>One row for each scenario, and a column for each name that any of them has.</summary>
    public TextTable Wide(Func<ScenarioResult, IEnumerable<(string Name, string Text)>> cells)
    {
        string[] names = [.. scenarios.SelectMany(cells).Select(cell => cell.Name).Distinct()];
        return Table(0, names, scenario =>
        {
            ILookup<string, string> texts = cells(scenario).ToLookup(cell => cell.Name, cell => cell.Text);
            return texts.Count > 0 ? [[.. names.Select(name => texts[name].FirstOrDefault(""))]] : [];
        });
    }

    private static string Header(VariedPath varied) =>
        varied.Path.Replace("simulation.truth", "truth", StringComparison.Ordinal);

    private string[] Key(ScenarioResult scenario) => study.Varied.Count > 0
        ? [Invariant($"{scenario.Index}"), .. scenario.Settings.Select(setting => setting.Label)]
        : [];
}
