using DoseGrain.Grains;
using Orleans.Persistence.Redis;
using Orleans.Storage;
using StackExchange.Redis;
using static System.FormattableString;

namespace DoseGrain.Silo;

/// <summary>Records in Redis, through Orleans' provider, with its faults in plain words.</summary>
internal sealed class RedisRecords(IGrainStorage provider, RedisLink redis) : IRecordStorage
{
    private const int CountedAtOnce = 1000;

    /// <summary>Over its limit of memory, Redis lets a script write if the script's first write frees some.</summary>
    private const string Replace = """
        if redis.call('HGET', KEYS[1], 'etag') ~= ARGV[1] then return 0 end
        redis.call('HDEL', KEYS[1], 'data')
        redis.call('HMSET', KEYS[1], 'etag', ARGV[2], 'data', ARGV[3])
        return 1
        """;

    public static RedisKey KeyOf(GrainId id) => $"{RedisCluster.Service}/state/{id}/{RecordKinds.StateName}";

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(() => provider.ReadStateAsync(stateName, grainId, grainState));

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(() => provider.WriteStateAsync(stateName, grainId, grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ExplainAsync(() => provider.ClearStateAsync(stateName, grainId, grainState));

    public async Task<int> CountAsync(GrainId stem, int bound)
    {
        int count = 0;
        foreach (int[] page in Enumerable.Range(0, bound).Chunk(CountedAtOnce))
        {
            await ExplainAsync(async () => count += (await Task.WhenAll(page.Select(ExistsAsync))).Count(has => has));
        }

        return count;

        Task<bool> ExistsAsync(int number) =>
            redis.Database.KeyExistsAsync(KeyOf(GrainId.Parse(Invariant($"{stem}{number}"))));
    }

    public Task ReplaceAsync(string stateName, GrainId id, IGrainState<StoredJson> state) => ExplainAsync(async () =>
    {
        string next = Guid.NewGuid().ToString("N");
        RedisValue[] values = [state.ETag, next, state.State!.Utf8];
        state.ETag = (int)await redis.Database.ScriptEvaluateAsync(Replace, [KeyOf(id)], values) == 1
            ? next
            : throw new InconsistentStateException($"Another writer changed {id}.");
    });

    private async Task ExplainAsync(Func<Task> operation)
    {
        try
        {
            await operation();
        }
        catch (Exception cause) when (cause is RedisStorageException || RedisFaults.IsFault(cause))
        {
            throw RedisFaults.Refusal(cause, redis.Address) ?? RedisFaults.Outage(redis.Address);
        }
    }
}
