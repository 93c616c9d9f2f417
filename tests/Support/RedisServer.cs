using System.Diagnostics;
using System.Globalization;

namespace DoseGrain.Tests.Support;

/// <summary>A real Redis on a free port, with its append-only file in a temporary folder.</summary>
/// <param name="options">Further options of redis-server, which override those set here.</param>
public sealed class RedisServer(params string[] options) : IDisposable
{
    public const string Program = "redis-server";

    private ChildProcess? process;

    public string Host { get; init; } = "127.0.0.1";

    public string Port { get; } = Ports.Free().ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether its port speaks TLS. The options then name the files.</summary>
    public bool UsesTls { get; init; }

    /// <summary>Moves the command elsewhere, such as into a network namespace.</summary>
    public Func<ProcessStartInfo, ProcessStartInfo> Place { get; init; } = start => start;

    /// <summary>Holds its data.</summary>
    public TempFolder Folder { get; } = new();

    /// <summary>As <c>--cluster</c> takes it.</summary>
    public string Address => $"{(UsesTls ? "rediss://" : "")}{Host}:{Port}";

    /// <param name="options">Further options of redis-server, which override those set here.</param>
    public static async Task<RedisServer> StartAsync(params string[] options)
    {
        var redis = new RedisServer(options);
        await redis.RestartAsync();
        return redis;
    }

    /// <summary>Ends it at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process?.Dispose();
        process = null;
    }

    public Task SignalAsync(string signal) => process!.SignalAsync(signal);

    /// <summary>Starts it again, on the same port and data.</summary>
    public async Task RestartAsync()
    {
        Kill();
        string[] ports = UsesTls ? ["--port", "0", "--tls-port", Port] : ["--port", Port];
        string[] own = ["--bind", Host, .. ports, "--dir", Folder.Root, "--appendonly", "yes"];
        process = new ChildProcess(Place(new ProcessStartInfo(Tools.Require(Program), [.. own, .. options])));
        await Wait.UntilAsync(
            () => process.HasExited
                ? throw new InvalidOperationException($"Redis ended:\n{process.Error}\n{process.Output}")
                : process.Output.Contains("Ready to accept", StringComparison.Ordinal),
            "Redis is ready");
    }

    /// <summary>Starts it again on the same port, without its data.</summary>
    public Task RestartEmptyAsync()
    {
        Kill();
        Directory.Delete(Folder.Root, recursive: true);
        Directory.CreateDirectory(Folder.Root);
        return RestartAsync();
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
