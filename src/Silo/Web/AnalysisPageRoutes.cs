using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Forms;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Form = System.Linq.ILookup<string, DoseGrain.Silo.Web.FormPart>;

namespace DoseGrain.Silo.Web;

/// <summary>The routes of the page for analysing data. Like those of the API, they keep nothing of the data.</summary>
internal static class AnalysisPageRoutes
{
    private static readonly FormField[] Fields =
        [.. AnalysisRoutes.FitFields.Union(AnalysisRoutes.InterimFields), .. ListDownload.Fields];

    public static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet(
            "/analyse", async ([AsParameters] StudyAddress study) => AnalysisPage.Render(await study.ReadAsync()));
        RouteGroupBuilder trial = pages.MapGroup("/analyse").WithMetadata(new TrialForm.Marker());
        trial.MapPost("/form", (DataFormRequest form) => HeavyWork.RunAsync(form.Answer)).WaitsIn(WorkQueue.Forms);
        Map(trial, "/reading", (form, _) => Results.Json(DataPreview.Of(form)));
        Map(trial, "/fit", (form, stop) => Report(() => AnalysisPage.Result(AnalysisRoutes.Fit(form, stop))));
        Map(trial, "/fit/results", (form, stop) => Download.Zip(AnalysisRoutes.Fit(form, stop), stop));
        Map(trial, "/interim", (form, stop) => Report(() => AnalysisPage.Result(Interim(form, stop), stop)));
        Map(trial, "/interim/results", Unblinded);
        Map(trial, "/interim/blinded", Blinded);
        Map(trial, "/interim/list", List);
    }

    private static void Map(RouteGroupBuilder trial, string route, Func<Form, CancellationToken, IResult> answer) =>
        trial.MapPost(route, async (HttpRequest request, CancellationToken cancellation) =>
        {
            Form form = await FormPart.ReadAllAsync(request, Fields);
            return await HeavyWork.RunAsync(() => answer(form, cancellation));
        }).WaitsIn(WorkQueue.Analyses);

    /// <summary>A fault stands where the report would, and stays there while the user mends it.</summary>
    private static IResult Report(Func<Markup> analyse)
    {
        try
        {
            return Layout.Html(analyse());
        }
        catch (InputException fault)
        {
            return Layout.Html(AnalysisPage.Fault(fault));
        }
    }

    private static InterimDocument Interim(Form form, CancellationToken cancellation) =>
        AnalysisRoutes.Interim(form, cancellation);

    private static Download Unblinded(Form form, CancellationToken cancellation)
    {
        InterimDocument interim = Interim(form, cancellation);
        return Download.Zip(
            () => OutputFolder.FilesOf(interim, cancellation).Where(file => file.Key != OutputFolder.Blinded));
    }

    private static Download Blinded(Form form, CancellationToken cancellation)
    {
        InterimDocument interim = Interim(form, cancellation);
        return Download.Text("text/html", writer => HtmlReport.WriteBlinded(writer, interim));
    }

    private static Download List(Form form, CancellationToken cancellation)
    {
        InterimDocument interim = Interim(form, cancellation);
        Scenario scenario = interim.Study.Design;
        int? stage = AnalysisRoutes.StageOf(form, scenario);
        return ListDownload.Of(form, interim, size => Analysis.Block(scenario, interim.Data.Data, stage, size));
    }

    /// <param name="Table">Null until a data file has been chosen.</param>
    private sealed record DataFormRequest(string Study, IReadOnlyList<FormEdit> Edits, DataChoices? Table)
        : FormRequest(Study, Edits)
    {
        public FormAnswer Answer() => Answer(form => new DataFields(form, Table ?? new([], [], null, [])).Render());
    }
}
