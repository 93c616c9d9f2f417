using DoseGrain.Grains.Interfaces;
using StackExchange.Redis;

namespace DoseGrain.Silo;

/// <summary>A process's one connection to Redis. It reconnects by itself after an outage.</summary>
internal sealed class RedisLink : IAsyncDisposable
{
    private readonly ConnectionMultiplexer connection;

    private RedisLink(RedisAddress address, ConnectionMultiplexer connection, string? warning)
    {
        Address = address;
        Warning = warning;
        this.connection = connection;
    }

    public RedisAddress Address { get; }

    /// <summary>Set where this Redis would lose campaigns in a crash.</summary>
    public string? Warning { get; }

    public bool IsConnected => connection.IsConnected;

    public static async Task<RedisLink> ConnectAsync(RedisAddress address)
    {
        ConfigurationOptions options = address.ToOptions();
        options.AbortOnConnectFail = true;
        options.AllowAdmin = true;
        options.ConnectRetry = 2;
        options.ReconnectRetryPolicy = new LinearRetry(1000);
        options.IncludeDetailInExceptions = false;
        try
        {
            ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(options);
            return new RedisLink(address, connection, await CheckPersistenceAsync(connection, address));
        }
        catch (RedisException cause) when (IsAboutPassword(cause))
        {
            throw new CampaignException(
                $"Redis at {address} wants {(address.HasPassword ? "another" : "a")} password. "
                + "Give it in DOSEGRAIN_REDIS_PASSWORD, or name its file with --redis-password-file.");
        }
        catch (Exception cause) when (cause is RedisException or TimeoutException)
        {
            throw RedisFaults.Refusal(cause, address) ?? new OutageException(
                $"No Redis answers at {address}. Start it, or correct --cluster. "
                + "Without --cluster, campaigns run on this machine alone.");
        }
    }

    /// <returns>Redis' part in a failure, in plain words; null if it has none.</returns>
    public CampaignException? Explain(Exception failure) =>
        RedisFaults.Refusal(failure, Address) ?? (IsConnected ? null : RedisFaults.Outage(Address));

    /// <summary>The connection, in the form in which Orleans' providers borrow one.</summary>
    public Task<(IConnectionMultiplexer Multiplexer, bool IsShared)> ShareAsync() =>
        Task.FromResult<(IConnectionMultiplexer, bool)>((connection, true));

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static bool IsAboutPassword(Exception? cause) => cause is not null
        && (cause is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
            || cause.Message.Contains("auth", StringComparison.OrdinalIgnoreCase)
            || IsAboutPassword(cause.InnerException));

    private static async Task<string?> CheckPersistenceAsync(ConnectionMultiplexer connection, RedisAddress address)
    {
        try
        {
            string? facts = (string?)await connection.GetDatabase().ExecuteAsync("INFO", "persistence");
            return facts?.Contains("aof_enabled:0", StringComparison.Ordinal) == true
                ? $"Redis at {address} has its append-only file off, so a crash of Redis can lose campaigns. "
                    + "Start it with --appendonly yes."
                : null;
        }
        catch (RedisServerException)
        {
            return $"Redis at {address} does not say whether its append-only file is on. Check that it is.";
        }
    }
}
