namespace DoseGrain.Reports.Tables;

/// <summary>A table as people read it, ready for the terminal or a page to lay out.</summary>
internal sealed record Grid(string Caption, IReadOnlyList<Header> Headers, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>How many of the first columns say what a row is about.</summary>
    public int Keys { get; init; }

    /// <summary>How to read the table, or what it leaves out.</summary>
    public string? Note { get; init; }
}

/// <param name="IsNumber">Whether the column is aligned right.</param>
internal readonly record struct Header(string Title, bool IsNumber);
