using DoseGrain.Grains.Interfaces;
using DoseGrain.Reports;
using DoseGrain.Reports.Drafting;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace DoseGrain.Silo.Web;

/// <summary>
/// The route that drafts a study's protocol. It answers when the study's campaign and its stress test have ended. If
/// the caller leaves before that, they go on, and the same request then finds their results.
/// </summary>
internal static class ProtocolRoute
{
    private const string WordType = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(1);

    public static void Map(RouteGroupBuilder api) => api.MapPost("/protocol", DraftAsync)
        .TakesStudy()
        .Produces<Stream>(StatusCodes.Status200OK, "application/zip", WordType, "text/html", "application/json")
        .ProducesProblem(StatusCodes.Status409Conflict)
        .WaitsIn(WorkQueue.Protocols)
        .Describe("draftProtocol", "The files of 'dosegrain protocol' as a zip, or one of them: docx, html or json.");

    private static async Task<Download> DraftAsync(
        HttpRequest http, Campaigns campaigns, string? format, CancellationToken cancellation)
    {
        Func<ProtocolDraft, Download> answer = format switch
        {
            null or "zip" => draft => Download.Zip(draft, cancellation),
            "docx" => draft => new Download(WordType, DraftFiles.Of(draft)[DraftFiles.Word]),
            "html" => draft => new Download("text/html; charset=utf-8", DraftFiles.Of(draft)[DraftFiles.Page]),
            "json" => Download.Json,
            _ => throw new BadHttpRequestException("The format must be zip, docx, html or json."),
        };
        Study study = await StudyBody.ReadAsync(http);
        DraftRequest request = await HeavyWork.RunAsync(() => new DraftRequest(study, cancellation));
        Submission? simulating = request.IsSimulated ? await campaigns.SubmitAsync(study) : null;
        Submission? stressing = request.Stress is { } test ? await campaigns.SubmitAsync(test) : null;
        CampaignDocument? simulation = simulating is null
            ? null
            : await campaigns.ResultsAsync(await CompletedAsync(campaigns, simulating, cancellation), study);
        StressDocument? stress = stressing is null
            ? null
            : await campaigns.StressAsync(await CompletedAsync(campaigns, stressing, cancellation), request.Stress!);
        return simulation is { Complete: false } || stress is { Complete: false }
            ? throw new RefusedException("The store has lost some results. Ask again, and they are computed anew.")
            : answer(await HeavyWork.RunAsync(() => new ProtocolDraft(request, simulation, stress, cancellation)));
    }

    /// <returns>The campaign's ID.</returns>
    private static async Task<string> CompletedAsync(
        Campaigns campaigns, Submission submission, CancellationToken cancellation)
    {
        CampaignStatus status = await campaigns.StatusAsync(submission.Campaign);
        while (status is { State: CampaignState.Running or CampaignState.Interrupted, ScenariosLost: 0 })
        {
            status = await campaigns.WaitAsync(submission.Campaign, LookPeriod).WaitAsync(cancellation);
        }

        return status switch
        {
            { Failure: { BadInput: true } failure } => throw new InputException(failure.Message),
            { Failure: { } failure } =>
                throw new RefusedException($"Campaign {status.Campaign} failed. {failure.Message}"),
            { State: CampaignState.Cancelled } => throw new RefusedException(
                $"Campaign {status.Campaign} was cancelled, so there is no protocol. Asking again resumes it."),
            _ => status.Campaign,
        };
    }
}
