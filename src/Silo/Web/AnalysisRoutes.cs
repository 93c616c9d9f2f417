using System.Globalization;
using DoseGrain.Reports;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DoseGrain.Silo.Web;

/// <summary>The routes that read a trial's data. They call no grain, so nothing of the data reaches a store.</summary>
internal static class AnalysisRoutes
{
    private static readonly FormField Stage = new(
        "stage",
        "The stage to choose, counted from 0. By default the next, by the data's stages or else their patients.",
        TrialForm.OptionBytes);

    private static readonly FormField Record = new(
        "interim",
        "The record of an interim, from its archive, to check that the rule was followed.",
        StudyLimits.DataBytes)
    {
        IsFile = true,
        Repeats = true,
    };

    public static FormField[] FitFields { get; } = [.. TrialForm.Fields, Record];

    public static FormField[] InterimFields { get; } = [.. TrialForm.Fields, Stage];

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/fit", FitAsync).TakesTrial(FitFields).Gives<FitDocument>().WaitsIn(WorkQueue.Analyses)
            .Describe("fit", "The test and the fit of a trial's data, as 'dosegrain fit --json' prints them.");
        api.MapPost("/interim", InterimAsync).TakesTrial(InterimFields).Gives<InterimDocument>()
            .WaitsIn(WorkQueue.Analyses)
            .Describe("interim", "The next stage of a running trial, as 'dosegrain interim --json' prints it.");
    }

    private static async Task<Download> FitAsync(HttpRequest request, string? format, CancellationToken cancellation)
    {
        Func<Document, Download> answer = Download.In(format, cancellation);
        ILookup<string, FormPart> form = await FormPart.ReadAllAsync(request, FitFields);
        return answer(await HeavyWork.RunAsync(() => Fit(form, cancellation)));
    }

    private static async Task<Download> InterimAsync(
        HttpRequest request, string? format, CancellationToken cancellation)
    {
        Func<Document, Download> answer = Download.In(format, cancellation);
        ILookup<string, FormPart> form = await FormPart.ReadAllAsync(request, InterimFields);
        return answer(await HeavyWork.RunAsync(() => Interim(form, cancellation)));
    }

    public static FitDocument Fit(ILookup<string, FormPart> form, CancellationToken cancellation)
    {
        (Study study, DataFile data) = TrialForm.Read(form);
        InterimFile[] records = [.. form[Record.Name].Select(part => InterimFile.Parse(part.Bytes, part.Source))];
        return FitDocument.Of(study, data, records, progress: null, cancellation);
    }

    public static InterimDocument Interim(ILookup<string, FormPart> form, CancellationToken cancellation)
    {
        (Study study, DataFile data) = TrialForm.Read(form);
        int? stage = StageOf(form, study.Design);
        InterimResult interim =
            study.Located(null, () => Analysis.Interim(study.Design, data.Data, stage, cancellation));
        return new InterimDocument(study, data, interim);
    }

    /// <returns>Null where the form names no stage.</returns>
    public static int? StageOf(ILookup<string, FormPart> form, Scenario scenario)
    {
        if (form[Stage.Name].SingleOrDefault()?.Text is not { } text)
        {
            return null;
        }

        int stages = Math.Max(scenario.Stages.Count, 1);
        return int.TryParse(text, CultureInfo.InvariantCulture, out int stage) && stage >= 0 && stage < stages
            ? stage
            : throw new InputException(
                $"There is no stage {Suggestion.Quote(text)}. The study has {Typeset.Count(stages, "stage")}, "
                + "counted from 0.");
    }
}
