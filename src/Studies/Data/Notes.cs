using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>What the reader has to say about a file: faults, and warnings with the rows that they concern.</summary>
internal sealed class Notes(string source)
{
    private const int ListedRows = 10;

    private readonly OrderedDictionary<string, List<int>> warnings = [];

    public IReadOnlyList<string> Warnings => [.. warnings.Select(pair => $"{Place(pair.Value)}: {pair.Key}")];

    public DataFileException Fault(int row, string problem, string remedy, string? column = null) =>
        new(source, row, column, problem, remedy);

    /// <summary>Rows with the same text share one warning.</summary>
    public void Warn(int row, string text)
    {
        warnings.TryAdd(text, []);
        warnings[text].Add(row);
    }

    private static string Place(List<int> rows) => rows.Count switch
    {
        1 => Invariant($"Data row {rows[0]}"),
        <= ListedRows => $"Data rows {string.Join(", ", rows)}",
        _ => Invariant($"Data rows {string.Join(", ", rows.Take(ListedRows))} and {rows.Count - ListedRows} more"),
    };
}
