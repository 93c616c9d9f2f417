using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace DoseGrain.Silo.Web;

/// <summary>
/// Bounds the requests that read a study, solve a design or write whole results, and keeps their work off the thread
/// pool, which the silo needs to answer its peers' probes.
/// </summary>
internal static class HeavyWork
{
    private const string Policy = "heavy";
    private const int AtOnce = 4;
    private const int Waiting = 200;

    public static void Configure(RateLimiterOptions options)
    {
        options.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        options.AddConcurrencyLimiter(Policy, limiter =>
        {
            limiter.PermitLimit = AtOnce;
            limiter.QueueLimit = Waiting;
        });
    }

    public static RouteHandlerBuilder IsHeavy(this RouteHandlerBuilder route) =>
        route.RequireRateLimiting(Policy).ProducesProblem(StatusCodes.Status429TooManyRequests);

    public static Task<T> RunAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task RunAsync(Action work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
