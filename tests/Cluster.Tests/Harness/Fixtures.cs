namespace DoseGrain.Cluster.Tests;

/// <summary>Copies of what earlier builds stored.</summary>
internal static class Fixtures
{
    public static void CopyStore(string name, TempFolder store) =>
        File.Copy(PathOf(name), store.PathOf(StoreDatabase.FileName));

    /// <summary>Starts a Redis from a snapshot, which it reads only with its append-only file off.</summary>
    public static async Task<RedisServer> RedisAsync(string name)
    {
        var redis = new RedisServer("--appendonly", "no");
        File.Copy(PathOf(name), redis.Folder.PathOf("dump.rdb"));
        await redis.RestartAsync();
        return redis;
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Cluster.Tests/Fixtures/{name}");
}
