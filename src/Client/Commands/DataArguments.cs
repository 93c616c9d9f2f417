using System.CommandLine;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Adds to a command the study, the data file and the options on how to read it.</summary>
internal sealed class DataArguments
{
    private readonly Argument<string> studyFile = Arguments.Study();

    private readonly Argument<string> dataFile =
        Arguments.Named("DATA", "CSV, TSV or Excel, with one row per patient or per dose group.");

    private readonly Option<string> doseColumn = new("--dose-column")
    {
        Description = "The header of the doses, if it is not dose.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> responseColumns = new("--response-column")
    {
        Description = "The header of the outcomes, if it is not response. Repeat it for several, in the model's order.",
        HelpName = "NAME",
    };

    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The sheet of a workbook, if several hold data.",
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
        foreach (Option option in new Option[] { doseColumn, responseColumns, sheet, decimalMark })
        {
            command.Add(option);
        }
    }

    public (Study Study, DataFile Data) Read(ParseResult parsed)
    {
        Study study = Study.LoadDesign(parsed.GetRequiredValue(studyFile));
        var options = new DataOptions
        {
            DoseColumn = parsed.GetValue(doseColumn),
            ResponseColumns = parsed.GetValue(responseColumns) ?? [],
            Sheet = parsed.GetValue(sheet),
            DecimalComma = parsed.GetValue(decimalMark) is { } mark ? mark == "comma" : null,
        };
        return (study, DataFile.Load(parsed.GetRequiredValue(dataFile), study.Design, options));
    }
}
