using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Reports.Randomisation;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>The commands that read a trial's data.</summary>
internal static class DataCommands
{
    private const string Activity = "Analysing the data";

    public static Command Fit()
    {
        var command = new DocumentedCommand(
            "fit",
            "Test for a dose response, and fit the study's curves to a trial's data.",
            "dosegrain fit study.yaml patients.csv",
            "dosegrain fit study.yaml patients.csv --interim interim/interim-1.record.json",
            "dosegrain fit study.yaml trial.xlsx --dose-column Arm --response-column \"Change in score\"",
            "dosegrain fit study.yaml adqs.xpt --dose-column TRTP --response-column CHG --where \"AVISIT=Week 12\"");
        var inputs = new DataArguments(command);
        var interims = new Option<string[]>("--interim")
        {
            Description = "The record that interim --out wrote, to check that the rule was followed. May be repeated.",
            HelpName = "FILE",
        };
        command.Add(interims);
        var outputs = new OutputOptions(command, "results.json, CSV tables, report.html and the R script check.R");
        command.SetAction(parsed =>
        {
            using var progress = new WorkProgress(
                Activity, share => $"{share:P0} of the null trials that calibrate the test are done");
            (Study study, DataFile data) = inputs.Read(parsed);
            InterimFile[] records = [.. (parsed.GetValue(interims) ?? []).Select(InterimFile.Load)];
            Output output = outputs.Read(parsed);
            var fit = FitDocument.Of(study, data, records, progress, CancellationToken.None);
            progress.Stop();
            output.Write(fit);
        });
        return command;
    }

    public static Command Interim()
    {
        var command = new DocumentedCommand(
            "interim",
            "Choose the next stage's doses and patients from the data so far.",
            "dosegrain interim study.yaml patients.csv",
            "dosegrain interim study.yaml patients.csv --stage 2 --out interim --randomise list.csv");
        var inputs = new DataArguments(command);
        Option<int?> stage = Arguments.Whole<int>(
            "--stage",
            "N",
            "The stage to choose, counted from 0. By default the next, by the data's stages or else their patients.");
        command.Add(stage);
        var outputs = new OutputOptions(command, "results.json, CSV tables, reports and the record for fit --interim");
        var lists = new RandomisationOptions(command, "the new stage");
        command.SetAction(parsed =>
        {
            using var progress = new WorkProgress(Activity);
            (Study study, DataFile data) = inputs.Read(parsed);
            int? chosen = parsed.GetValue(stage)?.Among(Math.Max(study.Design.Stages.Count, 1), stage, "stage");
            RandomisationList? list = lists.Read(parsed);
            Output output = outputs.Read(parsed);
            InterimResult interim = study.Located(null, () => Analysis.Interim(study.Design, data.Data, chosen));
            progress.Stop();
            var document = new InterimDocument(study, data, interim);
            RandomisationBlock Block(int? size) => Analysis.Block(study.Design, data.Data, chosen, size);
            output.Write(RandomisationOptions.Write(list, document, Block));
        });
        return command;
    }
}
