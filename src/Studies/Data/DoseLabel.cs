using System.Text.RegularExpressions;

namespace DoseGrain.Studies.Data;

/// <summary>A dose as people write it: 10, "10 mg" or "Placebo".</summary>
/// <param name="Unit">In one spelling, with whatever follows it, as in "mg/kg"; null where there is none.</param>
internal sealed partial record DoseLabel(Cell Amount, string? Unit, bool IsPlacebo = false)
{
    private const int Longest = 100;

    /// <returns>Null where the cell holds no dose.</returns>
    public static DoseLabel? Parse(Cell cell)
    {
        if (!double.IsNaN(Numeral.Of(cell).Value))
        {
            return new DoseLabel(cell, null);
        }

        if (cell.Text.Length > Longest)
        {
            return null;
        }

        if (Placebo().IsMatch(cell.Text))
        {
            return new DoseLabel(new Cell("0"), null, IsPlacebo: true);
        }

        Match match = WithUnit().Match(cell.Text);
        var amount = new Cell(match.Groups["amount"].Value);
        return UnitOf(match.Groups["unit"].Value) is { } unit && !double.IsNaN(Numeral.Of(amount).Value)
            ? new DoseLabel(amount, unit)
            : null;
    }

    /// <returns>Null unless the text starts with a unit of dose: the "May" of a mangled "1 May" is none.</returns>
    public static string? UnitOf(string text)
    {
        string unit = text.Trim().ToLowerInvariant()
            .Replace('\u00B5', 'u')
            .Replace('\u03BC', 'u')
            .Replace("mcg", "ug", StringComparison.Ordinal);
        return KnownUnit().IsMatch(unit) ? string.Concat(unit.Where(c => !char.IsWhiteSpace(c))) : null;
    }

    [GeneratedRegex(@"\A(0\s*\p{L}*\W*)?(placebo|pbo|vehicle)(\W*0\s*\p{L}*)?\)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Placebo();

    [GeneratedRegex(@"\A(?<amount>[^\p{L}%]*[0-9]([eE][+-]?[0-9]+)?)\s*(?<unit>[\p{L}%].*)\z")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"\A([pnumck]?(g|l|m|mol|iu|u|gy|bq|ci|eq)|units?|ppm|%)(\s*/\s*(\p{L}+[2\u00B2]?)|\s+\p{L}+)*\z")]
    private static partial Regex KnownUnit();
}
