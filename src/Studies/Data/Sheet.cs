using System.Collections.Frozen;

namespace DoseGrain.Studies.Data;

/// <summary>One way to see a file as rows: a sheet, a SAS data set, or text split at one delimiter.</summary>
/// <param name="Delimiter">Null unless the file is text.</param>
/// <param name="Rows">Those that are not empty. Each enumeration reads them afresh.</param>
internal sealed record Sheet(string Name, char? Delimiter, IEnumerable<Row> Rows);

/// <param name="Number">As an editor or a spreadsheet shows it.</param>
internal readonly record struct Row(int Number, Cell[] Cells)
{
    public bool IsEmpty => Array.TrueForAll(Cells, cell => cell.IsEmpty);

    /// <summary>Spreadsheets may leave out the empty cells at a row's end.</summary>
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

    /// <summary>A formula that no spreadsheet has calculated. Nothing is known of its value.</summary>
    public static Cell Uncalculated { get; } = new("=...") { IsUncalculated = true };

    public bool IsUncalculated { get; private init; }

    public bool IsEmpty => Text.Length == 0;

    /// <summary>SAS and Stata have the special missing values .A to .Z and ._ too.</summary>
    public bool IsMissing =>
        MissingMarks.Contains(Text) || Text is ['.', '_' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z')];

    /// <summary>The number that it seems to hold, or NaN. <see cref="NumberReader"/> settles doubtful ones.</summary>
    public double Glance => Numeral.Of(this).Value;

    /// <summary>Whether it holds what the user typed, in any letter case or spelling of the number.</summary>
    public bool Matches(Cell typed) => Text.Equals(typed.Text, StringComparison.OrdinalIgnoreCase)
        || (typed.IsEmpty ? IsMissing : typed.Glance is var number && !double.IsNaN(number) && number == Glance);

    /// <summary>Without padding, invisible marks, and what tells a spreadsheet to keep a value as text.</summary>
    public static Cell Of(string text) => new(text.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F').Trim() switch
    {
        ['=', '"', .. var inner, '"'] => inner.Trim(),
        ['\'', .. var inner, '\''] => inner.Trim(),
        ['\'', .. var rest] => rest,
        var plain => plain,
    });
}
