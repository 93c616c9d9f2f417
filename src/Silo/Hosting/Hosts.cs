using DoseGrain.Silo.Telemetry;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DoseGrain.Silo;

/// <summary>What every host has in common. None reads a file from the working folder, or handles signals.</summary>
internal static class Hosts
{
    public static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(10);

    public static HostApplicationBuilder Create() => Host.CreateEmptyApplicationBuilder(null).WithDefaults();

    public static T WithDefaults<T>(this T builder)
        where T : IHostApplicationBuilder
    {
        builder.Configuration.AddEnvironmentVariables();
        builder.Services
            .AddSingleton<Campaigns>()
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTimeout);
        builder.AddTelemetry();
        return builder;
    }

    /// <summary>The command line turns signals into a cancellation, and the host's owner stops it.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
