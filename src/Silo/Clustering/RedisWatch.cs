using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Silo;

/// <summary>
/// Logs the beginning and the end of an outage of Redis, each once. It also has the membership read, which Orleans
/// puts off for up to a minute after an outage: just when Redis may have come back without it.
/// </summary>
internal sealed class RedisWatch(
    RedisLink redis,
    IClusterMembershipService membership,
    ISiloStatusOracle silo,
    ILogger<RedisWatch> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        bool wasConnected = true;
        Task reading = Task.CompletedTask;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            bool isConnected = redis.IsConnected;
            if (wasConnected && !isConnected)
            {
                logger.RedisLost(redis.Address);
            }
            else if (isConnected && !wasConnected)
            {
                logger.RedisBack(redis.Address);
            }

            if (isConnected && reading.IsCompleted && silo.CurrentStatus == SiloStatus.Active)
            {
                reading = membership.Refresh(cancellationToken: stoppingToken).AsTask();
                reading.Ignore();
            }

            wasConnected = isConnected;
        }
    }
}
