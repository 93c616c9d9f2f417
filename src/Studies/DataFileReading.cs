namespace DoseGrain.Studies;

/// <summary>What one row of a data file stands for.</summary>
public enum DataLayout
{
    /// <summary>One patient.</summary>
    Patients,

    /// <summary>One dose, with the outcomes of several patients side by side.</summary>
    Replicates,

    /// <summary>One patient of each dose: the doses are the columns' headers.</summary>
    DoseColumns,

    /// <summary>An outcome at a dose, with the number of patients who had it.</summary>
    Frequencies,

    /// <summary>A dose group, with its size, its mean and a measure of its scatter.</summary>
    Means,

    /// <summary>A dose group, with its size and its responders.</summary>
    Responders,

    /// <summary>A dose's estimate from another analysis.</summary>
    Estimates,

    /// <summary>One visit of one patient.</summary>
    Visits,

    /// <summary>One patient, with the outcomes of their visits side by side.</summary>
    VisitColumns,
}

/// <summary>A column that was used.</summary>
/// <param name="Role">What the column was read as, such as <c>dose</c>, <c>response</c> or <c>n</c>.</param>
/// <param name="Header">The header as the file has it, or the column's position if it has none.</param>
public sealed record DataColumn(string Role, string Header);

/// <summary>Keeps only the rows that have the value in the column.</summary>
public sealed record RowFilter(string Column, string Value);

/// <summary>How a data file was read, so that a reader can see whether it was understood.</summary>
/// <param name="LeftOut">The headers of the columns that had no part in the result.</param>
/// <param name="Sentence">All of this in plain words.</param>
public sealed record DataFileReading(
    DataLayout Layout,
    IReadOnlyList<DataColumn> Columns,
    IReadOnlyList<RowFilter> Filters,
    IReadOnlyList<string> LeftOut,
    string Sentence);
