using DoseGrain.Reports;
using DoseGrain.Silo.Web.Forms;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DoseGrain.Silo.Web;

/// <summary>The routes of the page for planning a trial.</summary>
internal static class PlanningRoutes
{
    private static readonly FormField[] ListFields = [TrialForm.StudyField, .. ListDownload.Fields];

    public static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/new", async ([AsParameters] StudyAddress study) => EditorPage.Render(await study.ReadAsync()));
        pages.MapPost("/new/text", TextAsync).WaitsIn(WorkQueue.Forms);
        pages.MapPost("/new/form", (FormRequest form) => HeavyWork.RunAsync(() => form.Answer(PlanForm.Render)))
            .WaitsIn(WorkQueue.Forms);
        pages.MapPost("/new/preview", PreviewAsync).WaitsIn(WorkQueue.Previews);
        pages.MapPost("/new/list", ListAsync).WithMetadata(new TrialForm.Marker()).WaitsIn(WorkQueue.Analyses);
    }

    private static async Task<IResult> TextAsync(HttpRequest request) =>
        Results.Text(await StudyBody.ReadTextAsync(request), "text/plain; charset=utf-8");

    /// <summary>A fault is an ordinary answer here: most drafts have one.</summary>
    private static async Task<IResult> PreviewAsync(
        HttpRequest request, Campaigns campaigns, CancellationToken cancellation)
    {
        try
        {
            Study study = await StudyBody.ReadAsync(request);
            string[] ofTime = await LongRun.WarningsAsync(CampaignTime.Of(study), campaigns.CountWorkersAsync);
            return Layout.Html(await HeavyWork.RunAsync(() => PlanPreview.Render(study, ofTime, cancellation)));
        }
        catch (StudyException fault)
        {
            return Layout.Html(StudyPane.Fault(fault));
        }
    }

    private static async Task<Download> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        ILookup<string, FormPart> form = await FormPart.ReadAllAsync(request, ListFields);
        return await HeavyWork.RunAsync(() =>
        {
            Study study = TrialForm.ReadStudy(form);
            return ListDownload.Of(
                form, DesignDocument.Solve(study, cancellation), size => Planner.Block(study.Design, size));
        });
    }
}
