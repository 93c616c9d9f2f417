using DoseGrain.Studies;

namespace DoseGrain.Reports.Csv;

/// <summary>A table that is made from each of some results, such as the plans of all scenarios.</summary>
internal sealed record TableKind<T>(string Name, string[] Columns, Func<T, IEnumerable<object?[]>> Rows)
{
    public (string FileName, string[] Columns) Layout => ($"{Name}.csv", Columns);

    /// <summary>The table of one result.</summary>
    public CsvTable Of(Study study, T result) => Build(["study"], [([study.Name], result)]);

    /// <summary>The table of several scenarios, each row led by its scenario's number and settings.</summary>
    public CsvTable Of(Study study, IEnumerable<(int Index, T Result)> scenarios) => Build(
        ["study", "scenario", .. study.Varied.Select(path => (Columns.Contains(path.Path) ? "vary." : "") + path.Path)],
        scenarios.Select(scenario => (Key(study, scenario.Index), scenario.Result)));

    private static object?[] Key(Study study, int index) =>
        [study.Name, index, .. study.SettingsAt(index).Select(setting => setting.Number ?? (object)setting.Label)];

    private CsvTable Build(string[] keys, IEnumerable<(object?[] Key, T Result)> results) => new(
        $"{Name}.csv",
        [.. keys, .. Columns],
        results.SelectMany(result => Rows(result.Result), (result, row) => (object?[])[.. result.Key, .. row]));
}

/// <summary>Short ways to write the columns and rows of a table.</summary>
internal static class Cells
{
    public static object?[] Row(params object?[] cells) => cells;

    public static IEnumerable<string> Names<T>(this Field<T>[] fields) => fields.Select(field => field.Name);

    /// <summary>The leading cells, then the value's fields.</summary>
    public static object?[] Row<T>(this Field<T>[] fields, T value, params object?[] leading) =>
        [.. leading, .. fields.Select(field => (object)field.Read(value))];
}
