using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace DoseGrain.Silo;

/// <summary>Without Redis a silo is only degraded: it waits, and restarting it would not help.</summary>
internal sealed class SiloHealth(ISiloStatusOracle membership, RedisLink? redis = null) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) => Task.FromResult(
        (membership.CurrentStatus, redis?.IsConnected) switch
        {
            (not SiloStatus.Active, _) => HealthCheckResult.Unhealthy("The silo is not active."),
            (_, false) => HealthCheckResult.Degraded("Redis does not answer."),
            _ => HealthCheckResult.Healthy(),
        });
}
