using System.CommandLine;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>The commands that read a trial's data.</summary>
internal static class DataCommands
{
    public static Command Fit()
    {
        var command = new DocumentedCommand(
            "fit",
            "Fit the study's model to a trial's data.",
            "dosegrain fit study.yaml patients.csv",
            "dosegrain fit study.yaml trial.xlsx --dose-column Arm --response-column \"Change in score\"",
            "dosegrain fit study.yaml adqs.xpt --dose-column TRTP --response-column CHG --where \"AVISIT=Week 12\"");
        var inputs = new DataArguments(command);
        var outputs = new OutputOptions(command);
        command.SetAction(parsed =>
        {
            (Study study, DataFile data) = inputs.Read(parsed);
            Output output = outputs.Read(parsed);
            FitResult fit = study.Located(null, () => Analysis.Fit(study.Design, data.Data));
            output.Write(new FitDocument(study, data, fit));
        });
        return command;
    }

    public static Command Interim()
    {
        var command = new DocumentedCommand(
            "interim",
            "Choose the next stage's doses and patients from the data so far.",
            "dosegrain interim study.yaml patients.csv",
            "dosegrain interim study.yaml patients.csv --stage 2 --out interim");
        var inputs = new DataArguments(command);
        Option<int?> stage = Arguments.Whole<int>(
            "--stage",
            "N",
            "The stage to choose, counted from 0. By default the one planned to start nearest to the patients so far.");
        command.Add(stage);
        var outputs = new OutputOptions(command);
        command.SetAction(parsed =>
        {
            (Study study, DataFile data) = inputs.Read(parsed);
            int? chosen = parsed.GetValue(stage)?.Among(Math.Max(study.Design.Stages.Count, 1), stage, "stage");
            Output output = outputs.Read(parsed);
            InterimResult interim = study.Located(null, () => Analysis.Interim(study.Design, data.Data, chosen));
            output.Write(new InterimDocument(study, data, interim));
        });
        return command;
    }
}
