using DoseGrain.Grains.Interfaces;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Silo;

/// <summary>Stops a silo that the others have given up on. Left to itself, Orleans would abort the process.</summary>
internal sealed class Eviction(IHostApplicationLifetime lifetime, ILogger<Eviction> logger) : IFatalErrorHandler
{
    private int faults;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        if (Interlocked.Increment(ref faults) == 1 && !lifetime.ApplicationStopping.IsCancellationRequested)
        {
            logger.Evicted(exception is null ? "It had not answered for some seconds." : Causes.Explain(exception));
            lifetime.StopApplication();
        }
    }
}
