using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace DoseGrain.Silo.Web;

/// <summary>Each kind of heavy request has a queue of its own, so that slow ones hold up no other kind.</summary>
internal enum WorkQueue
{
    Submissions,
    Designs,

    /// <summary>The editor's previews, for which a user waits after every keystroke.</summary>
    Previews,

    /// <summary>The edits of a form, which must not wait for the designs of earlier edits.</summary>
    Forms,
    Downloads,

    /// <summary>Fits and interims, each of which holds a data file in memory.</summary>
    Analyses,

    /// <summary>Drafts of protocols, each of which waits for its simulations.</summary>
    Protocols,
}

/// <summary>
/// Bounds the requests that read a study, solve a design or write whole results, and keeps their work off the thread
/// pool, which the silo needs to answer its peers' probes.
/// </summary>
internal static class HeavyWork
{
    private const int AtOnce = 4;
    private const int Waiting = 200;

    /// <summary>Reading a data file takes many times its size in memory, so large uploads run one at a time.</summary>
    private const int LargeWaiting = 20;

    public static void Configure(RateLimiterOptions options)
    {
        options.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        foreach (string queue in Enum.GetNames<WorkQueue>())
        {
            options.AddPolicy(queue, context => RateLimitPartition.GetConcurrencyLimiter(
                Upload.IsLarge(context),
                isLarge => isLarge
                    ? new() { PermitLimit = 1, QueueLimit = LargeWaiting }
                    : new() { PermitLimit = AtOnce, QueueLimit = Waiting }));
        }
    }

    public static RouteHandlerBuilder WaitsIn(this RouteHandlerBuilder route, WorkQueue queue) =>
        route.RequireRateLimiting(queue.ToString()).ProducesProblem(StatusCodes.Status429TooManyRequests);

    public static Task<T> RunAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task RunAsync(Action work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
