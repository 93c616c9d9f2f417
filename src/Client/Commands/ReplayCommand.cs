using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Reports.Files;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

internal sealed class ReplayCommand
{
    private readonly Argument<string> file = Arguments.Study();

    private readonly Option<int?> scenario =
        Arguments.Whole<int>("--scenario", "I", "The scenario, counted from 0. By default the first.");

    private readonly Option<long?> trial =
        Arguments.Whole<long>("--trial", "K", "The trial, counted from 0. By default the first.");

    private readonly Option<string> strategy = new("--strategy")
    {
        Description = "Show only this strategy: adaptive, planned, oracle or a compared design.",
        HelpName = "NAME",
    };

    private readonly Option<string> export = new("--export")
    {
        Description = "Write the trial's patients under its first strategy as CSV, for fit and interim.",
        HelpName = "FILE",
    };

    private readonly Option<int?> stage =
        Arguments.Whole<int>("--stage", "N", "Export the data as they stood after this stage, counted from 0.");

    public static Command Create() => new ReplayCommand().Build();

    private DocumentedCommand Build()
    {
        var command = new DocumentedCommand(
            "replay",
            "Show one simulated trial of a campaign, step by step.",
            "dosegrain replay study.yaml --scenario 0 --trial 17",
            "dosegrain replay study.yaml --trial 17 --stage 0 --export patients.csv")
        {
            file, scenario, trial, strategy, export, stage,
        };
        var outputs = new OutputOptions(command, "results.json and CSV tables");
        command.SetAction(parsed =>
        {
            ReplayDocument replay = Replay(parsed);
            Output output = outputs.Read(parsed);
            Export(parsed, replay);
            output.Write(replay);
        });
        return command;
    }

    private ReplayDocument Replay(ParseResult parsed)
    {
        Study study = Study.Load(parsed.GetRequiredValue(file));
        int index = (parsed.GetValue(scenario) ?? 0).Among(study.ScenarioCount, scenario, "scenario");
        Simulator simulator = study.SimulatorAt(index);
        StudyScenario chosen = study.ScenarioAt(index);
        long number = (parsed.GetValue(trial) ?? 0).Among(chosen.Scenario.Simulation!.Trials, trial, "trial");
        string? only = parsed.GetValue(strategy);
        if (only is not null && !simulator.Strategies.Contains(only))
        {
            string remedy = Suggestion.Remedy(only, simulator.Strategies);
            throw new InputException(
                $"{strategy.Name}: The study does not simulate {Suggestion.Quote(only)}. {remedy}");
        }

        TrialReplay[] shown = [.. simulator.Replay(number).Where(replay => only is null || replay.Strategy == only)];
        return new ReplayDocument(study, chosen, number, shown);
    }

    private void Export(ParseResult parsed, ReplayDocument replay)
    {
        int? last = parsed.GetValue(stage);
        if (parsed.GetValue(export) is not { Length: > 0 } path)
        {
            if (last is not null)
            {
                throw new InputException($"{stage.Name}: It only limits what is exported. Add {export.Name} FILE.");
            }

            return;
        }

        // Simulated patients must never take the place of real ones.
        if (Path.Exists(path))
        {
            throw new InputException($"{export.Name}: {path} exists already. Give another name, or remove it.");
        }

        TrialReplay first = replay.Strategies[0];
        TrialData data =
            last is { } end ? first.Stages[end.Among(first.Stages.Count, stage, "stage")].Data : first.Data;
        int enrolled = data.Groups.Sum(group => group.Enrolled);
        if (replay.Scenario.Scenario.Visits is not null && data.Visits?.Count != enrolled)
        {
            throw new InputException(
                $"{stage.Name}: The strategy {first.Strategy} holds no interim after this stage, so its visits up to "
                + "then were not simulated. Give the study a rule for that interim, such as test.futility.");
        }

        WholeFile.Create(path, CsvReport.Patients(replay.Scenario.Scenario, data).Write);
        string patients = Wording.Count(enrolled, "simulated patient");
        Messages.Note($"Wrote {patients} of the strategy {first.Strategy} to {path}.");
    }
}
