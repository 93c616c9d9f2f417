using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DoseGrain.Silo;

/// <summary>Logs the beginning and the end of an outage of Redis, each once.</summary>
internal sealed class RedisWatch(RedisLink redis, ILogger<RedisWatch> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        bool wasConnected = true;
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

            wasConnected = isConnected;
        }
    }
}
