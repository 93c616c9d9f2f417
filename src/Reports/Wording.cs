using System.Globalization;
using System.Text.RegularExpressions;
using DoseGrain.Statistics;

namespace DoseGrain.Reports;

/// <summary>Numbers and names as people read them: in ASCII, and the same in every locale.</summary>
public static partial class Wording
{
    /// <summary>Stands for a number that does not exist.</summary>
    public const string Missing = "-";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Rounds to significant digits, but never the whole part of an ordinary number.</summary>
    public static string Number(double value, int digits = 4) => Math.Abs(value) switch
    {
        double.NaN => Missing,
        double.PositiveInfinity => value > 0 ? "inf" : "-inf",
        0 => "0",
        < 1e-4 or >= 1e9 => value.ToString($"0.{new string('#', digits - 1)}e0", Invariant),
        double size => value.ToString($"0.{new string('#', Decimals(size, digits))}", Invariant),
    };

    /// <summary>The significant digits that it takes to tell the values apart.</summary>
    public static int DigitsFor(IReadOnlyList<double> values, int least = 4)
    {
        int different = values.Distinct().Count();
        return Enumerable.Range(least, 15 - least)
            .FirstOrDefault(digits => values.Select(v => Number(v, digits)).Distinct().Count() == different, 15);
    }

    public static string Fixed(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", Invariant)
        : Missing;

    /// <summary>0.9412 gives "94.1%".</summary>
    public static string Percent(double share, int decimals = 1) =>
        double.IsFinite(share) ? $"{Fixed(100 * share, decimals)}%" : Missing;

    /// <summary>A lower bound, rounded down so that it stays true. It never claims all of 100%.</summary>
    public static string PercentAtLeast(double share) => Percent(Math.Min(Math.Floor(share * 1e6), 999_999) / 1e6, 4);

    public static string Count(long count) => count.ToString("N0", Invariant);

    /// <summary>"1 patient", "2 patients".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The status as JSON spells it, too.</summary>
    public static string Status(FitStatus status) => status switch
    {
        FitStatus.Converged => "converged",
        FitStatus.AtBound => "at-bound",
        _ => "failed",
    };

    /// <summary>fitAtBound gives "fit at bound".</summary>
    public static string Words(string camelCase) =>
        Hump().Replace(camelCase, hump => $" {hump.Value.ToLowerInvariant()}");

    /// <summary>A value to the second digit of its Monte Carlo standard error, and that error.</summary>
    internal static (string Value, string Error) WithError(double value, double mcse)
    {
        if (mcse is not (>= 1e-5 and < 1e9) || Math.Abs(value) >= 1e9)
        {
            return (Number(value), Number(mcse, 2));
        }

        int decimals = Decimals(mcse, 2);
        return (Fixed(value, decimals), Fixed(mcse, decimals));
    }

    private static int Decimals(double size, int digits) => Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));

    [GeneratedRegex("(?<=[a-z])[A-Z]")]
    private static partial Regex Hump();
}
