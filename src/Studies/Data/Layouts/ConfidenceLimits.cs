using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace DoseGrain.Studies.Data;

/// <summary>
/// A mean's confidence limits, in two columns or one. They are mean ± t sd / √n, where t has the degrees of freedom
/// of a column df, as least-squares means come with, or else n − 1.
/// </summary>
/// <param name="stated">The level that the user or the header gives.</param>
internal sealed partial class ConfidenceLimits(int lower, int upper, int? degreesColumn, double? stated)
    : GroupScatter(Roles(lower, upper, degreesColumn))
{
    private const double UsualLevel = 0.95;

    /// <summary>
    /// How far a mean may lie from the middle of its limits, as a share of their distance: for rounding.
    /// </summary>
    private const double Asymmetry = 0.1;

    /// <summary>Beyond this many degrees of freedom, t is the normal quantile to six digits.</summary>
    private const double ManyDegrees = 1e7;

    public double Level => stated ?? UsualLevel;

    public override string Meaning => Invariant($", with the {100 * Level:0.###}% confidence limits of its mean");

    public static ConfidenceLimits? Find(HeaderRow names)
    {
        DataOptions options = names.Spec.Options;
        int? lower = names.Find(options.LowerColumn, ColumnNames.LowerLimit(), "--lower-column");
        int? upper = names.Find(options.UpperColumn, ColumnNames.UpperLimit(), "--upper-column");
        if ((lower ?? upper) is null && !options.NamesScatter)
        {
            lower = upper = names.Find(null, ColumnNames.Interval(), "--lower-column");
        }

        if ((lower, upper) is not ({ } low, { } high))
        {
            return null;
        }

        double? level = options.Confidence ?? LevelIn(names[low], names[high]);
        return new ConfidenceLimits(low, high, names.FindAll(null, ["df"]) is [var df] ? df : null, level);
    }

    public override void Warn(Table table)
    {
        if (stated is null)
        {
            table.Notes.Warn("The confidence limits were taken as 95% limits. Give another level with --confidence.");
        }
    }

    public override double Sd(Table table, Row row, int patients, double mean)
    {
        (double low, double high) = Limits(table, row);
        if (!(low < high) || Math.Abs(mean - ((low + high) / 2)) > Asymmetry * (high - low))
        {
            throw new CellFault(
                lower,
                Invariant($"The mean {mean} is not midway between its limits, {low} and {high}."),
                "Give the limits of an arithmetic mean, with more digits, or give its sd or se.");
        }

        double degrees = Degrees(table, row) ?? patients - 1;
        double p = (1 + Level) / 2;
        double t = degrees > ManyDegrees ? Normal.InvCDF(0, 1, p) : StudentT.InvCDF(0, 1, degrees, p);
        return (high - low) / (2 * t) * Math.Sqrt(patients);
    }

    /// <summary>Headers give the level, as "Lower 90%" does, or the two quantiles, as "5%" and "95%" do.</summary>
    private static double? LevelIn(string lower, string upper)
    {
        static double Number(string header) => new Cell(Percent().Match(header).Value).AsNumber;
        return (Number(lower), Number(upper)) switch
        {
            ( > 0 and < 50 and var low, var high) when low + high == 100 => (high - low) / 100,
            ( > 50 and < 100 and var level, var other) when other == level || double.IsNaN(other) => level / 100,
            _ => null,
        };
    }

    private static List<(string, int)> Roles(int lower, int upper, int? degreesColumn)
    {
        List<(string, int)> roles = lower == upper ? [("limits", lower)] : [("lower", lower), ("upper", upper)];
        return degreesColumn is { } column ? [.. roles, ("df", column)] : roles;
    }

    private double? Degrees(Table table, Row row) => degreesColumn switch
    {
        null => null,
        { } column when row[column].Text.Equals("inf", StringComparison.OrdinalIgnoreCase) => double.PositiveInfinity,
        { } column => table.Number(row[column], column) is >= 1 and double degrees
            ? degrees
            : throw new CellFault(column, "There is less than one degree of freedom.", "Correct it."),
    };

    private (double Low, double High) Limits(Table table, Row row)
    {
        if (lower != upper)
        {
            return (table.Number(row[lower], lower), table.Number(row[upper], upper));
        }

        Match pair = Pair().Match(row[lower].Text);
        double Part(string name) => table.Number(new Cell(pair.Groups[name].Value), lower);
        return pair.Success
            ? (Part("low"), Part("high"))
            : throw new CellFault(
                lower,
                $"{Suggestion.Quote(row[lower].Text)} is not a pair of limits.",
                "Write it like 0.1 to 0.5, or give each limit a column.");
    }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?(?=\s*%)|(?<![0-9])(2\.5|5|80|90|95|97\.5|99)(?![0-9]|\.[0-9])")]
    private static partial Regex Percent();

    [GeneratedRegex(@"\A[(\[]?\s*(?<low>[-+\u2212]?[0-9.]+(,[0-9]+)??)\s*(to|[;,\u2013-])\s*"
        + @"(?<high>[-+\u2212]?[0-9.]+(,[0-9]+)?)\s*[)\]]?\z")]
    private static partial Regex Pair();
}
