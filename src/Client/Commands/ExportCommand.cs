using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Studies;

namespace DoseGrain.Client;

internal static class ExportCommand
{
    public static Command Create()
    {
        Argument<string> file = Arguments.Study();
        Option<int?> scenario = Arguments.Whole<int>("--scenario", "I", "Only this scenario, counted from 0.");
        Option<long?> first = Arguments.Whole<long>("--first", "K", "Start at this trial, counted from 0.");
        Option<long?> count = Arguments.Whole<long>("--count", "N", "At most this many trials of each scenario.");
        var command = new DocumentedCommand(
            "export",
            "Print a campaign's single trials as CSV, one row for each trial and strategy.",
            "dosegrain export study.yaml --count 1000 > trials.csv",
            "dosegrain export study.yaml --scenario 2 --first 500 --count 10")
        {
            file, scenario, first, count,
        };
        command.SetAction(parsed =>
        {
            Study study = Study.Load(parsed.GetRequiredValue(file));
            int[] scenarios = parsed.GetValue(scenario) is { } only
                ? [only.Among(study.ScenarioCount, scenario, "scenario")]
                : [.. Enumerable.Range(0, study.ScenarioCount)];
            Messages.Warnings(study.Warnings);
            Pipe.Write(CsvReport.Trials(study, scenarios, parsed.GetValue(first) ?? 0, parsed.GetValue(count)).Write);
        });
        return command;
    }
}
