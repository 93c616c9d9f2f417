using System.CommandLine;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Adds to a command the study, the data file and the options on how to read it.</summary>
internal sealed class DataArguments
{
    private readonly Argument<string> studyFile = Arguments.Study();

    private readonly Argument<string> dataFile =
        Arguments.Named("DATA", "CSV, TSV, Excel or SAS transport (.xpt), with patients or dose groups.");

    private readonly Dictionary<ReadingOption, Option> options = ReadingOption.All.ToDictionary(each => each, Flag);

    private readonly Option<string> covariance = new("--covariance")
    {
        Description = "The data are estimates by dose, and this is their covariance matrix under a header row.",
        HelpName = "FILE",
    };

    public DataArguments(Command command)
    {
        command.Add(studyFile);
        command.Add(dataFile);
        foreach (ReadingOption option in ReadingOption.All)
        {
            command.Add(options[option]);
        }

        command.Add(covariance);
    }

    public (Study Study, DataFile Data) Read(ParseResult parsed)
    {
        Study study = Study.LoadDesign(parsed.GetRequiredValue(studyFile));
        string[] Given(ReadingOption option) =>
            [.. parsed.GetResult(options[option])?.Tokens.Select(token => token.Value) ?? []];
        DataOptions given = ReadingOption.Read(Given) with { CovarianceFile = parsed.GetValue(covariance) };
        return (study, DataFile.Load(parsed.GetRequiredValue(dataFile), study.Design, given.Over(study.Data)));
    }

    private static Option Flag(ReadingOption option)
    {
        string name = $"--{option.Name}";
        Option flag = option.Repeats ? new Option<string[]>(name) : new Option<string>(name);
        flag.Description = option.Description;
        flag.HelpName = option.Value;
        return flag;
    }
}
