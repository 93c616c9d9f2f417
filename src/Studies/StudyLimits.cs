namespace DoseGrain.Studies;

/// <summary>The largest files and sweeps that are accepted. Each limit lies well above real use.</summary>
public static class StudyLimits
{
    public const int FileBytes = 2 << 20;
    public const int Nesting = 32;

    /// <summary>Characters of a key or a name.</summary>
    public const int NameLength = 200;

    /// <summary>Values and their characters, counted together, with every YAML alias written out.</summary>
    public const int ExpandedSize = 2 * FileBytes;
    public const int VariedPaths = 50;
    public const int Scenarios = 100_000;

    /// <summary>The number of scenarios times the size of one, counted as for <see cref="ExpandedSize"/>.</summary>
    public const long SweepSize = 200_000_000;
    public const int DataBytes = 64 << 20;

    /// <summary>Bytes of an Excel workbook once unpacked.</summary>
    public const int WorkbookBytes = 128 << 20;
    public const int Sheets = 100;

    /// <summary>The rows of a sheet times its columns.</summary>
    public const int SheetCells = 50_000_000;

    /// <summary>The columns among which a header is looked for.</summary>
    public const int DataColumns = 16_384;

    /// <summary>Empty rows count too. This is the height of a sheet in Excel.</summary>
    public const int DataRows = 1 << 20;

    /// <summary>Characters in one row of text.</summary>
    public const int DataRowLength = 1_000_000;
}
