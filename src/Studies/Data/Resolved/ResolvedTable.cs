namespace DoseGrain.Studies.Data;

/// <summary>
/// The choices that the reader made for a file, so that another program can read the same file in the same way. It
/// holds none of the outcomes. Columns count from 0, and rows from 1 among those that are not empty.
/// </summary>
internal sealed record ResolvedTable(FileForm Form, DataLayout Layout, IReadOnlyList<ResolvedColumn> Columns)
{
    public required int HeaderRow { get; init; }

    /// <summary>Whether each row below the header starts with a number that has no header.</summary>
    public required bool HasRowNames { get; init; }

    /// <summary>The rows below the header that are no data, such as comments and totals.</summary>
    public required IReadOnlyList<int> SkippedRows { get; init; }

    /// <summary>For each filtered column, the cells that keep a row.</summary>
    public required IReadOnlyList<CellMeanings> Filters { get; init; }

    /// <summary>The key of each dose's label: in the column of doses, or else in the header.</summary>
    public required CellMeanings Doses { get; init; }

    /// <summary>The stage of each label, counted from 0.</summary>
    public CellMeanings? Stages { get; init; }

    /// <summary>The visit of each label, counted from 1; 0 for a baseline, and NaN for a row left out.</summary>
    public CellMeanings? Visits { get; init; }

    /// <summary>For each covariate: the levels of a factor, or null for a number.</summary>
    public required IReadOnlyList<CellMeanings?> Levels { get; init; }

    /// <summary>The cells that look missing, and mean no in a column of binary outcomes.</summary>
    public required IReadOnlyList<string> MissingMeansNo { get; init; }

    /// <summary>The level of the confidence limits from which groups' standard deviations follow.</summary>
    public double? Confidence { get; init; }

    /// <summary>Whether the columns beside the estimates hold their correlation, and not their covariance.</summary>
    public bool HasCorrelation { get; init; }

    public ResolvedMatrix? Covariance { get; init; }
}

/// <param name="DecimalComma">Whether 1,234 is a little over 1 in this column.</param>
internal sealed record ResolvedColumn(string Role, int Column, string Header, bool DecimalComma);

/// <summary>What each combination of cells in some columns stands for.</summary>
internal sealed record CellMeanings(IReadOnlyList<int> Columns, IReadOnlyList<CellMeaning> Meanings);

/// <param name="Level">The name of a factor's level; null where the cells stand for the number.</param>
internal sealed record CellMeaning(IReadOnlyList<string> Cells, double Number, string? Level = null);

/// <summary>Where a file of its own has the covariance of estimates.</summary>
/// <param name="Rows">For each estimate, its row of the matrix, counted from 0; −1 where the matrix has none.</param>
/// <param name="Columns">The same for the columns.</param>
internal sealed record ResolvedMatrix(
    string FileName,
    FileForm Form,
    int HeaderRow,
    bool HasRowNames,
    IReadOnlyList<int> Rows,
    IReadOnlyList<int> Columns,
    bool DecimalComma);
