using Orleans.Persistence.Redis;
using Orleans.Storage;

namespace DoseGrain.Silo;

/// <summary>Orleans' Redis storage, with its failures told apart and put in plain words.</summary>
internal sealed class ExplainedRedisStorage(IGrainStorage redis, RedisAddress address) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(redis.ClearStateAsync(stateName, grainId, grainState));

    private async Task ExplainAsync(Task operation)
    {
        try
        {
            await operation;
        }
        catch (RedisStorageException cause)
        {
            throw RedisFaults.Refusal(cause, address) ?? RedisFaults.Outage(address);
        }
    }
}
