using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DoseGrain.Silo.Web;

/// <summary>The routes under /api.</summary>
internal static class Api
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithTags("DoseGrain").ProducesProblem(Status401Unauthorized).ProducesProblem(Status503ServiceUnavailable);
        api.MapPost("/campaigns", SubmitAsync).TakesStudy().WaitsIn(WorkQueue.Submissions)
            .Describe("submitStudy", "Start a study's campaign, or resume it if the same study was sent before.");
        api.MapPost("/searches", SearchAsync).TakesStudy().WaitsIn(WorkQueue.Submissions)
            .Describe("submitSearch", "Start or resume the search of a study's optimize key, as a campaign.");
        api.MapPost("/stress-tests", StressAsync).TakesStudy().WaitsIn(WorkQueue.Submissions)
            .Describe("submitStressTest", "Start or resume a study's stress test, as a campaign.");
        api.MapGet("/campaigns", (Campaigns campaigns) => campaigns.ListAsync())
            .Describe("listCampaigns", "Every campaign's status, the newest first.");
        api.MapPost("/design", DesignAsync).TakesStudy().Gives<DesignDocument>().WaitsIn(WorkQueue.Designs)
            .Describe("design", "A study's optimal design, as 'dosegrain design --json' prints it.");
        ProtocolRoute.Map(api);
        AnalysisRoutes.Map(api);
        api.MapPost("/parse", ParseAsync).TakesStudy().Produces<object>().WaitsIn(WorkQueue.Previews)
            .Describe("parseStudy", "A study's keys as JSON, as 'dosegrain parse' prints them.");
        api.MapGet("/schema", () => JsonText(StudySchema.ToJson())).Produces<object>()
            .Describe("getStudySchema", "The JSON Schema of study files.");
        api.MapGet("/silos", (Campaigns campaigns) => campaigns.SilosAsync())
            .Describe("listSilos", "The active silos and their load.");
        MapCampaign(api.MapGroup("/campaigns/{id}").ProducesProblem(Status404NotFound));
    }

    private static void MapCampaign(RouteGroupBuilder campaign)
    {
        campaign.MapGet("", (string id, Campaigns campaigns) => campaigns.StatusAsync(id))
            .Describe("getStatus", "A campaign's state and progress.");
        campaign.MapPost("/cancel", (string id, Campaigns campaigns) => campaigns.CancelAsync(id))
            .Describe("cancelCampaign", "Stop a campaign and keep its results so far.");
        campaign.MapDelete("", DeleteAsync).ProducesProblem(Status409Conflict)
            .Describe("deleteCampaign", "Remove a campaign that is not running, with its results.");
        campaign.MapGet("/results", ResultsAsync).GivesOneOf<CampaignDocument, SearchDocument, StressDocument>()
            .WaitsIn(WorkQueue.Downloads)
            .Describe("getResults", "The results, final or so far, as 'dosegrain results --json' prints them.");
        campaign.MapGet("/search", FindingsAsync).Gives<SearchDocument>().WaitsIn(WorkQueue.Downloads)
            .Describe("getSearch", "What a search has found, as 'dosegrain optimize --json' prints it.");
        campaign.MapGet("/best-study", BestStudyAsync).Produces<string>(contentType: "text/plain")
            .Describe("getBestStudy", "The best protocol of a search, as a study file.");
        campaign.MapGet("/one-stage-study", OneStageStudyAsync).Produces<string>(contentType: "text/plain")
            .Describe("getOneStageStudy", "The best design of a search that has no interim, as a study file.");
        campaign.MapGet("/report", ReportAsync).Produces<string>(contentType: "text/html").WaitsIn(WorkQueue.Downloads)
            .Describe("getReport", "The self-contained HTML report.");
        campaign.MapGet("/tables", TablesAsync).WaitsIn(WorkQueue.Downloads)
            .Describe("listTables", "The names of the campaign's CSV tables.");
        campaign.MapGet("/tables/{name}", TableAsync).Produces<string>(contentType: "text/csv")
            .WaitsIn(WorkQueue.Downloads)
            .Describe("getTable", "One tidy CSV table.");
        campaign.MapGet("/study", StudyAsync).Produces<string>(contentType: "text/plain")
            .Describe("getStudy", "The study as it was sent.");
    }

    private static async Task<Results<Created<Submission>, Ok<Submission>>> SubmitAsync(
        HttpRequest request, Campaigns campaigns) =>
        Answer(await campaigns.SubmitAsync(await StudyBody.ReadAsync(request)));

    private static async Task<Results<Created<Submission>, Ok<Submission>>> SearchAsync(
        HttpRequest request, Campaigns campaigns) =>
        Answer(await campaigns.SubmitAsync(new Search(await StudyBody.ReadAsync(request))));

    /// <summary>Listing the scenarios is heavy work where it must first find the sample size.</summary>
    private static async Task<Results<Created<Submission>, Ok<Submission>>> StressAsync(
        HttpRequest request, Campaigns campaigns, CancellationToken cancellation)
    {
        Study study = await StudyBody.ReadAsync(request);
        return Answer(await campaigns.SubmitAsync(await HeavyWork.RunAsync(() => new StressTest(study, cancellation))));
    }

    private static Results<Created<Submission>, Ok<Submission>> Answer(Submission submission) => submission.Existed
        ? TypedResults.Ok(submission)
        : TypedResults.Created($"/api/campaigns/{submission.Campaign}", submission);

    private static async Task<Download> DesignAsync(HttpRequest request, string? format, CancellationToken cancellation)
    {
        Func<Document, Download> answer = Download.In(format, cancellation);
        Study study = await StudyBody.ReadDesignAsync(request);
        return answer(await HeavyWork.RunAsync(() => DesignDocument.Solve(study, cancellation)));
    }

    private static async Task<IResult> ParseAsync(HttpRequest request) =>
        JsonText(await StudyBody.ReadAsJsonAsync(request));

    private static IResult JsonText(string json) => Results.Text(json, "application/json; charset=utf-8");

    private static async Task<NoContent> DeleteAsync(string id, Campaigns campaigns)
    {
        await campaigns.DeleteAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<Download> ResultsAsync(string id, Campaigns campaigns) =>
        Download.Json(await campaigns.DocumentAsync(id));

    private static async Task<Download> FindingsAsync(string id, Campaigns campaigns) =>
        Download.Json(await SearchOfAsync(id, campaigns));

    private static async Task<IResult> BestStudyAsync(string id, Campaigns campaigns) =>
        (await SearchOfAsync(id, campaigns)).BestStudy is { } study
            ? Results.Text(study, "text/plain; charset=utf-8")
            : throw new BadHttpRequestException("The search has no best protocol yet.", Status404NotFound);

    private static async Task<IResult> OneStageStudyAsync(string id, Campaigns campaigns) =>
        (await SearchOfAsync(id, campaigns)).OneStageStudy is { } study
            ? Results.Text(study, "text/plain; charset=utf-8")
            : throw new BadHttpRequestException("The search has no separate one-stage design.", Status404NotFound);

    public static async Task<SearchDocument> SearchOfAsync(string id, Campaigns campaigns) =>
        (await campaigns.StatusAsync(id)).Search is null
            ? throw new BadHttpRequestException("The campaign is no search.", Status404NotFound)
            : await campaigns.SearchAsync(id, new Search(await campaigns.StudyAsync(id)));

    private static async Task<Download> ReportAsync(string id, Campaigns campaigns, CancellationToken cancellation)
    {
        Document results = await campaigns.DocumentAsync(id);
        return Download.Text("text/html", writer => HtmlReport.Write(writer, results, cancellation));
    }

    private static async Task<string[]> TablesAsync(string id, Campaigns campaigns) =>
        [.. CsvReport.Tables(await campaigns.DocumentAsync(id)).Select(table => table.FileName)];

    private static async Task<Download> TableAsync(string id, string name, Campaigns campaigns)
    {
        IReadOnlyList<CsvTable> tables = CsvReport.Tables(await campaigns.DocumentAsync(id));
        CsvTable table = tables.FirstOrDefault(table => table.FileName == name) ?? throw new BadHttpRequestException(
            $"The campaign has no such table. It has {Typeset.List(tables.Select(table => table.FileName))}.",
            Status404NotFound);
        return Download.Text("text/csv", table.Write);
    }

    private static async Task<IResult> StudyAsync(string id, Campaigns campaigns) =>
        Results.Text((await campaigns.StudyAsync(id)).Text, "text/plain; charset=utf-8");
}
