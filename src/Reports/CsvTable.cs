using DoseGrain.Reports.Csv;

namespace DoseGrain.Reports;

/// <summary>A tidy table: one row for each observation, one column for each variable.</summary>
public sealed class CsvTable
{
    private readonly IReadOnlyList<string> columns;
    private readonly IEnumerable<object?[]> rows;

    /// <param name="rows">Made as they are written, so that a long table needs no memory.</param>
    internal CsvTable(string fileName, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        FileName = fileName;
        this.columns = columns;
        this.rows = rows;
    }

    /// <summary>Such as design.csv.</summary>
    public string FileName { get; }

    internal bool IsEmpty => !rows.Any();

    public void Write(TextWriter writer)
    {
        using var csv = new CsvOutput(writer);
        csv.Row(columns);
        foreach (object?[] row in rows)
        {
            csv.Row(row);
        }
    }
}
