using System.Collections.Frozen;
using System.Globalization;
using DoseGrain.Studies.Text;

namespace DoseGrain.Studies.Data;

/// <summary>One way to see a file as rows: a sheet, a SAS data set, or text split at one delimiter.</summary>
/// <param name="Delimiter">Null unless the file is text.</param>
/// <param name="Rows">The rows that are not empty. Each enumeration reads them afresh.</param>
internal sealed record Sheet(string Name, char? Delimiter, IEnumerable<Row> Rows)
{
    /// <summary>Whether the rows are the file's columns, and have their numbers.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>
    /// For each column of a transposed table, the heading under which its row stood, such as "Baseline", or "".
    /// </summary>
    public IReadOnlyList<string> Sections { get; init; } = [];

    /// <summary>A workbook's cells that are merged down a column. Their rows and columns count from 0.</summary>
    public IReadOnlyList<(int Column, int FirstRow, int LastRow)> MergedCells { get; init; } = [];

    /// <summary>The numeric columns that a SAS data set stores in fewer than 8 bytes.</summary>
    public IReadOnlyList<(int Column, int Bytes)> ShortNumbers { get; init; } = [];
}

/// <param name="Number">The row's number, as an editor or a spreadsheet shows it.</param>
internal readonly record struct Row(int Number, Cell[] Cells)
{
    public bool IsEmpty => Array.TrueForAll(Cells, cell => cell.IsEmpty);

    /// <summary>
    /// The cell in a column; an empty one past the row's end, since spreadsheets may drop trailing empty cells.
    /// </summary>
    public Cell this[int column] => column < Cells.Length ? Cells[column] : new Cell("");
}

/// <param name="Typed">Whether the file stores it as a number, so that its text is in the invariant form.</param>
internal readonly record struct Cell(string Text, bool Typed = false)
{
    private static readonly FrozenSet<string> MissingMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        [
            "", ".", "-", "--", "\u2013", "\u2014", "NA", "N/A", "N.A.", "#N/A", "<NA>", "NaN", "NULL", "missing",
            "#NULL!", "$SYSMIS", "SYSMIS",
        ]);

    private static readonly char[] InvisibleMarks = ['\uFEFF', '\u200B', '\u200E', '\u200F'];

    /// <summary>A formula that no spreadsheet has calculated. Nothing is known of its value.</summary>
    public static Cell Uncalculated { get; } = new("=...") { IsUncalculated = true };

    public bool IsUncalculated { get; private init; }

    public bool IsEmpty => Text.Length == 0;

    /// <summary>SAS and Stata have the special missing values .A to .Z and ._ too.</summary>
    public bool IsMissing =>
        MissingMarks.Contains(Text) || Text is ['.', '_' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z')];

    /// <summary>
    /// The cell as a number, or NaN. This is for checks only: <see cref="NumberReader"/> settles what 1,234 means.
    /// </summary>
    public double AsNumber => Numeral.Of(this).Value;

    /// <summary>Whether the cell holds what the user typed, in any letter case or spelling of the number.</summary>
    public bool Matches(Cell typed) => Text.Equals(typed.Text, StringComparison.OrdinalIgnoreCase)
        || (typed.IsEmpty ? IsMissing : typed.AsNumber is var number && !double.IsNaN(number) && number == AsNumber);

    public static Cell Of(double number) => new(number.ToString(CultureInfo.InvariantCulture), Typed: true);

    /// <summary>
    /// The text in one Unicode form, without padding, invisible marks, or the quotes that make a spreadsheet keep a
    /// value as text.
    /// </summary>
    public static Cell Of(string text) => new(UnicodeText.Composed(Unquoted(text)));

    private static string Unquoted(string text) => text.Trim().Trim(InvisibleMarks).Trim() switch
    {
        ['=', '"', .. var inner, '"'] => inner.Trim(),
        ['\'', .. var inner, '\''] => inner.Trim(),
        ['\'', .. var rest] => rest,
        var plain => plain,
    };
}
