using System.Globalization;

namespace DoseGrain.Studies;

/// <summary>An option on how to read a data file: a flag of a command, and a field of the API's form.</summary>
/// <param name="Name">As on the command line, without its dashes.</param>
/// <param name="Value">What the help calls its value.</param>
/// <param name="Apply">Adds one value to the options.</param>
internal sealed record ReadingOption(
    string Name, string Value, string Description, Func<DataOptions, string, DataOptions> Apply)
{
    public static IReadOnlyList<ReadingOption> All { get; } =
    [
        Column("dose", "the doses, if it is not dose", (old, name) => old with { DoseColumn = name }),
        Repeated(
            "response-column",
            "NAME",
            "The header of the outcomes, if it is not response. Repeat it for several responses, or for replicates.",
            (old, name) => old with { ResponseColumns = [.. old.ResponseColumns, name] }),
        Column("n", "the number of patients in each row", (old, name) => old with { NColumn = name }),
        Column("mean", "the groups' means", (old, name) => old with { MeanColumn = name }),
        Column("sd", "the groups' standard deviations", (old, name) => old with { SdColumn = name }),
        Column("se", "the means' standard errors", (old, name) => old with { SeColumn = name }),
        Column("lower", "the means' lower confidence limits", (old, name) => old with { LowerColumn = name }),
        Column("upper", "the means' upper confidence limits", (old, name) => old with { UpperColumn = name }),
        new(
            "confidence",
            "LEVEL",
            "The level of those limits, if it is not in their header and not 0.95.",
            (old, level) => old with { Confidence = Number(level) ?? double.NaN }),
        Column("responders", "the groups' numbers of responders", (old, name) => old with { RespondersColumn = name }),
        Column("subject", "the patients' IDs", (old, name) => old with { SubjectColumn = name }),
        Column(
            "stage",
            "the stage that enrolled each patient, counted from 0 or from 1",
            (old, name) => old with { StageColumn = name }),
        Column(
            "visit",
            "the visits: their times, or labels such as Week 12",
            (old, name) => old with { VisitColumn = name }),
        Column("baseline", "each patient's value before treatment", (old, name) => old with { BaselineColumn = name }),
        Column(
            "exposure",
            "each count's time at risk, if it is not exposure",
            (old, name) => old with { ExposureColumn = name }),
        Column(
            "offset",
            "the natural logarithm of each count's time at risk",
            (old, name) => old with { OffsetColumn = name }),
        Repeated(
            "ignore-column",
            "NAME",
            "A column that means nothing to the analysis. May be repeated.",
            (old, name) => old with { IgnoredColumns = [.. old.IgnoredColumns, name] }),
        Repeated(
            "where",
            "COLUMN=VALUE",
            "Only the rows with this value. May be repeated.",
            (old, text) => old with { Where = [.. old.Where, Filter(text, ("--where", "\"AVISIT=Week 12\""))] }),
        Repeated(
            "arm", "NAME=DOSE", "The dose, or the study's arm, that a name or code means. May be repeated.", WithArm),
        Repeated(
            "missing",
            "CODE",
            "A code for a missing outcome, such as -99. May be repeated.",
            (old, code) => old with { MissingCodes = [.. old.MissingCodes, code] }),
        Repeated(
            "not-missing",
            "COLUMN=VALUE",
            "A cell that is a factor's level, such as NA, or a binary outcome's no. May be repeated.",
            (old, text) => old with { NotMissing = [.. old.NotMissing, Filter(text, ("--not-missing", "REGION=NA"))] }),
        new(
            "sheet",
            "NAME",
            "The sheet of a workbook or the data set of a transport file, if several hold data.",
            (old, name) => old with { Sheet = name }),
        new(
            "decimal",
            "comma|point",
            "The decimal mark, if the file leaves open what 1,234 means.",
            (old, mark) => old with { DecimalComma = IsComma(mark) }),
        Column("estimate", "estimates from another analysis", (old, name) => old with { EstimateColumn = name }),
        new(
            "residual-sd",
            "X",
            "For an interim on estimates: the residual SD of one patient's outcome in the analysis behind them.",
            (old, sd) => old with { ResidualSd = ResidualSd(sd) }),
    ];

    public bool Repeats { get; private init; }

    /// <param name="given">The values that the user gave an option.</param>
    /// <exception cref="InputException">A value is malformed.</exception>
    public static DataOptions Read(Func<ReadingOption, IEnumerable<string>> given) =>
        All.Aggregate(new DataOptions(), (options, option) => given(option).Aggregate(options, option.Apply));

    private static ReadingOption Column(string role, string content, Func<DataOptions, string, DataOptions> apply) =>
        new($"{role}-column", "NAME", $"The header of {content}.", apply);

    private static ReadingOption Repeated(
        string name, string value, string description, Func<DataOptions, string, DataOptions> apply) =>
        new(name, value, description, apply) { Repeats = true };

    /// <summary>A value may hold an equals sign, so the first one ends the column's name.</summary>
    private static RowFilter Filter(string text, (string Option, string Example) usage) =>
        text.Split('=', 2) is [{ Length: > 0 } column, var value]
        && !column.EndsWith('!') && !column.EndsWith('<') && !column.EndsWith('>')
            ? new RowFilter(column.Trim(), value.Trim())
            : throw new InputException(
                $"{usage.Option} needs COLUMN=VALUE, not {Suggestion.Quote(text)}. Repeat it for each value to keep, "
                + $"as in {usage.Option} {usage.Example}.");

    /// <summary>An arm's name may hold an equals sign, so the last one starts the dose.</summary>
    private static DataOptions WithArm(DataOptions options, string text)
    {
        int sign = text.LastIndexOf('=');
        if (sign < 1 || string.IsNullOrWhiteSpace(text[(sign + 1)..]))
        {
            throw new InputException($"--arm needs NAME=DOSE, as in Low=2.5, not {Suggestion.Quote(text)}.");
        }

        (string label, string target) = (text[..sign].Trim(), text[(sign + 1)..].Trim());
        if (options.ArmTargets.Any(arm => arm.Label == label))
        {
            throw new InputException($"--arm names {Suggestion.Quote(text[..sign])} twice. Keep one of the two.");
        }

        return Number(target) is { } dose
            ? options with { Arms = new Dictionary<string, double>(options.Arms) { [label] = dose } }
            : options with { ArmNames = new Dictionary<string, string>(options.ArmNames) { [label] = target } };
    }

    private static double ResidualSd(string text) => Number(text) is > 0 and var sd
        ? sd
        : throw new InputException($"--residual-sd needs a number above 0, such as 1.5, not {Suggestion.Quote(text)}.");

    private static bool IsComma(string mark) => mark is "point" or "comma"
        ? mark == "comma"
        : throw new InputException($"--decimal needs point or comma, not {Suggestion.Quote(mark)}.");

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x + 0.0
            : null;
}
