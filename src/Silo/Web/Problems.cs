using DoseGrain.Grains.Interfaces;
using DoseGrain.Silo.Web.Pages;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace DoseGrain.Silo.Web;

/// <summary>Answers every failure with problem details (RFC 9457), or a browser with a page.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= Status400BadRequest and int status })
            {
                await WriteAsync(context, Problem(status, Explain(status)));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to answer.
        }
        catch (Exception failure) when (!context.Response.HasStarted)
        {
            context.Response.Clear();
            await WriteAsync(context, Describe(failure, context));
        }
    }

    private static ProblemDetails Problem(int status, string detail) =>
        new() { Status = status, Title = ReasonPhrases.GetReasonPhrase(status), Detail = detail };

    private static string Explain(int status) => status switch
    {
        Status404NotFound => "There is nothing at this address. /openapi/v1.json lists the routes.",
        Status405MethodNotAllowed => "This address does not take that method. /openapi/v1.json lists the routes.",
        Status429TooManyRequests => "The server is busy with other requests of this kind. Try again shortly.",
        _ => "The request cannot be served as it stands. /openapi/v1.json describes the routes.",
    };

    private static ProblemDetails InputProblem(Exception failure)
    {
        ProblemDetails problem = Problem(Status400BadRequest, failure.Message);
        if (Fault.Of(failure) is { } fault)
        {
            problem.Title = fault.Title;
            problem.Extensions = fault.Fields;
        }

        return problem;
    }

    private static Task WriteAsync(HttpContext context, ProblemDetails problem)
    {
        if (problem.Status == Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate =
                new(["Bearer realm=\"DoseGrain\"", "Basic realm=\"DoseGrain\", charset=\"UTF-8\""]);
        }

        bool wantsPage = context.Request.Headers["Sec-Fetch-Dest"] == "document"
            || context.Request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
        if (problem.Detail is { } detail && (wantsPage || context.Request.Headers.ContainsKey(PageWording.Header)))
        {
            problem.Detail = PageWording.Of(detail);
        }

        return (wantsPage ? Layout.Failure(problem) : Results.Problem(problem)).ExecuteAsync(context);
    }

    private ProblemDetails Describe(Exception failure, HttpContext context)
    {
        switch (failure)
        {
            case InputException or InvalidScenarioException:
                return InputProblem(failure);
            case BadHttpRequestException refusal:
                return Problem(refusal.StatusCode, refusal.Message);
            case UnknownCampaignException:
                return Problem(Status404NotFound, failure.Message);
            case RefusedException:
                return Problem(Status409Conflict, failure.Message);
            case CampaignException:
                return Problem(Status503ServiceUnavailable, failure.Message);
            case OrleansException or TimeoutException:
                return Problem(Status503ServiceUnavailable, "The cluster gave no answer just now. Try again shortly.");
            case OutOfMemoryException or { InnerException: OutOfMemoryException }:
                return Problem(
                    Status503ServiceUnavailable,
                    "The server has not enough memory for this request. Try again later, leave out the columns of a "
                    + "data file that are not needed, or use the command.");
            default:
                Log(failure, context);
                return Problem(Status500InternalServerError, "The server failed. Its log has the cause.");
        }
    }

    /// <summary>An exception's message may quote a cell of a trial's data.</summary>
    private void Log(Exception failure, HttpContext context)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<TrialForm.Marker>() is null)
        {
            LogUnexpected(failure);
        }
        else
        {
            LogUnexpectedInAnalysis(failure.GetType(), failure.StackTrace);
        }
    }

    [LoggerMessage(190, LogLevel.Error, "An analysis failed with {Type} {Place}")]
    private partial void LogUnexpectedInAnalysis(Type type, string? place);

    [LoggerMessage(100, LogLevel.Error, "A web request failed.")]
    private partial void LogUnexpected(Exception cause);
}
