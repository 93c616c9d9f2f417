using DoseGrain.Grains.Interfaces;
using Orleans.Persistence.Redis;
using Orleans.Storage;

namespace DoseGrain.Silo;

/// <summary>Orleans' Redis storage, with its failures told apart and put in plain words.</summary>
internal sealed class ExplainedRedisStorage(IGrainStorage redis, RedisAddress address) : IGrainStorage
{
    /// <summary>Redis' error codes for faults that waiting does not mend.</summary>
    private static readonly (string Code, string Fault)[] Refusals =
    [
        ("MISCONF", "cannot write to its disk, which may be full"),
        ("OOM", "is out of memory"),
        ("READONLY", "is a read-only replica"),
        ("NOPERM", "does not let this user store campaigns"),
        ("WRONGTYPE", "holds other data under DoseGrain's keys"),
    ];

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.ClearStateAsync(stateName, grainId, grainState));

    public static CampaignException Explain(Exception cause, RedisAddress address) =>
        Refusals.FirstOrDefault(refusal => cause.Message.Contains(refusal.Code, StringComparison.Ordinal)).Fault
            is { } fault
            ? new StoreException(
                $"Redis at {address} {fault}. Nothing stored is lost, and campaigns go on once that is mended.")
            : new OutageException($"Redis at {address} does not answer.");

    private async Task ExplainAsync(Task operation)
    {
        try
        {
            await operation;
        }
        catch (RedisStorageException cause)
        {
            throw Explain(cause, address);
        }
    }
}
