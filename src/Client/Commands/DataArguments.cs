using System.CommandLine;
using System.Globalization;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Adds to a command the study, the data file and the options on how to read it.</summary>
internal sealed class DataArguments
{
    private readonly Argument<string> studyFile = Arguments.Study();

    private readonly Argument<string> dataFile =
        Arguments.Named("DATA", "CSV, TSV, Excel or SAS transport (.xpt), with patients or dose groups.");

    private readonly Option<string> dose = Column("dose", "the doses, if it is not dose");

    private readonly Option<string[]> responses = Repeated(
        "--response-column",
        "NAME",
        "The header of the outcomes, if it is not response. Repeat it for several responses, or for replicates.");

    private readonly Option<string> size = Column("n", "the number of patients in each row");
    private readonly Option<string> mean = Column("mean", "the groups' means");
    private readonly Option<string> sd = Column("sd", "the groups' standard deviations");
    private readonly Option<string> se = Column("se", "the means' standard errors");
    private readonly Option<string> lower = Column("lower", "the means' lower confidence limits");
    private readonly Option<string> upper = Column("upper", "the means' upper confidence limits");

    private readonly Option<string> confidence = new("--confidence")
    {
        Description = "The level of those limits, if it is not in their header and not 0.95.",
        HelpName = "LEVEL",
    };

    private readonly Option<string> estimate = Column("estimate", "estimates from another analysis");

    private readonly Option<string> covariance = new("--covariance")
    {
        Description = "The data are estimates by dose, and this is their covariance matrix under a header row.",
        HelpName = "FILE",
    };

    private readonly Option<string> responders = Column("responders", "the groups' numbers of responders");
    private readonly Option<string> subject = Column("subject", "the patients' IDs");
    private readonly Option<string> stage = Column("stage", "the stage that enrolled each patient, counted from 0");
    private readonly Option<string> exposure = Column("exposure", "each count's time at risk, if it is not exposure");

    private readonly Option<string[]> ignored =
        Repeated("--ignore-column", "NAME", "A column that means nothing to the analysis. May be repeated.");

    private readonly Option<string[]> filters =
        Repeated("--where", "COLUMN=VALUE", "Only the rows with this value. May be repeated.");

    private readonly Option<string[]> arms =
        Repeated("--arm", "NAME=DOSE", "The dose of an arm that has a name or a code. May be repeated.");

    private readonly Option<string[]> missing =
        Repeated("--missing", "CODE", "A code for a missing outcome, such as -99. May be repeated.");

    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The sheet of a workbook or the data set of a transport file, if several hold data.",
        HelpName = "NAME",
    };

    private readonly Option<string> decimalMark = new Option<string>("--decimal")
    {
        Description = "The decimal mark, if the file leaves open what 1,234 means.",
    }.AcceptOnlyFromAmong("point", "comma");

    public DataArguments(Command command)
    {
        command.Add(studyFile);
        command.Add(dataFile);
        Option[] options =
        [
            dose, responses, size, mean, sd, se, lower, upper, confidence, responders, subject, stage, exposure,
            ignored, filters, arms, missing, sheet, decimalMark, estimate, covariance,
        ];
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    public (Study Study, DataFile Data) Read(ParseResult parsed)
    {
        Study study = Study.LoadDesign(parsed.GetRequiredValue(studyFile));
        DataOptions options = Options(parsed).Over(study.Data);
        return (study, DataFile.Load(parsed.GetRequiredValue(dataFile), study.Design, options));
    }

    private static Option<string> Column(string role, string content) =>
        new($"--{role}-column") { Description = $"The header of {content}.", HelpName = "NAME" };

    private static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    /// <summary>A value may hold an equals sign, so the first one ends the column's name.</summary>
    private static RowFilter Filter(string text) => text.Split('=', 2) is [{ Length: > 0 } column, var value]
        && !column.EndsWith('!') && !column.EndsWith('<') && !column.EndsWith('>')
            ? new RowFilter(column.Trim(), value.Trim())
            : throw new InputException(
                $"--where needs COLUMN=VALUE, not {Suggestion.Quote(text)}. Repeat it for each value to keep, as in "
                + "--where \"AVISIT=Week 12\".");

    /// <summary>An arm's name may hold an equals sign, so the last one starts the dose.</summary>
    private static Dictionary<string, double> Arms(string[] texts)
    {
        var doses = new Dictionary<string, double>();
        foreach (string text in texts)
        {
            int sign = text.LastIndexOf('=');
            if (sign < 1 || Number(text[(sign + 1)..]) is not { } amount)
            {
                throw new InputException($"--arm needs NAME=DOSE, as in Low=2.5, not {Suggestion.Quote(text)}.");
            }

            if (!doses.TryAdd(text[..sign].Trim(), amount))
            {
                throw new InputException($"--arm names {Suggestion.Quote(text[..sign])} twice. Keep one of the two.");
            }
        }

        return doses;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x + 0.0
            : null;

    private DataOptions Options(ParseResult parsed) => new()
    {
        DoseColumn = parsed.GetValue(dose),
        ResponseColumns = parsed.GetValue(responses) ?? [],
        NColumn = parsed.GetValue(size),
        MeanColumn = parsed.GetValue(mean),
        EstimateColumn = parsed.GetValue(estimate),
        CovarianceFile = parsed.GetValue(covariance),
        SdColumn = parsed.GetValue(sd),
        SeColumn = parsed.GetValue(se),
        LowerColumn = parsed.GetValue(lower),
        UpperColumn = parsed.GetValue(upper),
        Confidence = parsed.GetValue(confidence) is { } level ? Number(level) ?? double.NaN : null,
        RespondersColumn = parsed.GetValue(responders),
        SubjectColumn = parsed.GetValue(subject),
        StageColumn = parsed.GetValue(stage),
        ExposureColumn = parsed.GetValue(exposure),
        IgnoredColumns = parsed.GetValue(ignored) ?? [],
        Where = [.. (parsed.GetValue(filters) ?? []).Select(Filter)],
        Arms = Arms(parsed.GetValue(arms) ?? []),
        MissingCodes = parsed.GetValue(missing) ?? [],
        Sheet = parsed.GetValue(sheet),
        DecimalComma = parsed.GetValue(decimalMark) is { } mark ? mark == "comma" : null,
    };
}
