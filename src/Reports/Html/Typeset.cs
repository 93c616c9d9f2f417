using System.Globalization;

namespace DoseGrain.Reports.Html;

/// <summary>Numbers and names as a page prints them, with true minus signs and grouped thousands.</summary>
internal static class Typeset
{
    /// <summary>Stands for a number that does not exist.</summary>
    public const string Missing = "–";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Rounds to significant digits, but never the whole part of an ordinary number.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        string text = size switch
        {
            double.NaN => Missing,
            double.PositiveInfinity => "∞",
            0 => "0",
            < 1e-4 or >= 1e9 => size.ToString($"0.{new string('#', digits - 1)}e0", Invariant),
            _ => size.ToString($"#,0.{new string('#', Decimals(size, digits))}", Invariant),
        };
        return value < 0 ? $"−{text}" : text;
    }

    /// <summary>Numbers with as many digits as it takes to tell them apart.</summary>
    public static string[] Distinct(IReadOnlyList<double> values)
    {
        int different = values.Distinct().Count();
        int digits = 4;
        while (digits < 15 && values.Select(value => Number(value, digits)).Distinct().Count() < different)
        {
            digits++;
        }

        return [.. values.Select(value => Number(value, digits))];
    }

    public static string Percent(double share, int decimals = 1) =>
        double.IsFinite(share) ? $"{Fixed(100 * share, decimals)}%" : Missing;

    /// <summary>A lower bound, rounded down so that it stays true.</summary>
    public static string PercentAtLeast(double share) => Percent(Math.Floor(Math.Min(share, 1) * 1e6) / 1e6, 4);

    public static string Fixed(double value, int decimals)
    {
        if (!double.IsFinite(value))
        {
            return Missing;
        }

        string text = Math.Abs(value).ToString($"N{decimals}", Invariant);
        return value < 0 && text.Any(digit => digit is >= '1' and <= '9') ? $"−{text}" : text;
    }

    public static string Count(long count) => count.ToString("N0", Invariant);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A value and, in brackets, its Monte Carlo standard error.</summary>
    public static Markup WithError(double value, double mcse) =>
        double.IsNaN(value) ? Markup.Of($"{Missing}") : $"{Number(value, 3)} <small>({Number(mcse, 2)})</small>";

    public static Markup PercentWithError(double share, double mcse) =>
        double.IsNaN(share) ? Markup.Of($"{Missing}") : $"{Percent(share)} <small>({Fixed(100 * mcse, 2)})</small>";

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    /// <summary>A target dose as statisticians write it: ED50, MED, best dose.</summary>
    public static string Target(string key) => key switch
    {
        _ when key.StartsWith("edp", StringComparison.Ordinal) => $"ED{key[3..]}",
        _ when key.StartsWith("med", StringComparison.Ordinal) => $"MED{key[3..]}",
        _ => Wording.Words(key),
    };

    public static string Capitalise(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : $"{text[..((length - 1) / 2)]}…{text[^(length / 2)..]}";

    private static int Decimals(double size, int digits) => Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
}
