using System.Diagnostics;
using System.Globalization;

namespace DoseGrain.Tests.Support;

/// <summary>A real Redis on a free loopback port, with its append-only file in a temporary folder.</summary>
public sealed class RedisServer : IDisposable
{
    public const string Program = "redis-server";

    private readonly TempFolder folder = new();
    private readonly string port = Ports.Free().ToString(CultureInfo.InvariantCulture);
    private readonly string[] options;
    private ChildProcess? process;

    private RedisServer(string[] options) => this.options = options;

    /// <summary>As <c>--cluster</c> takes it.</summary>
    public string Address => $"127.0.0.1:{port}";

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

    /// <summary>Starts it again, on the same port and data.</summary>
    public async Task RestartAsync()
    {
        Kill();
        string[] own = ["--bind", "127.0.0.1", "--port", port, "--dir", folder.Root, "--appendonly", "yes"];
        process = new ChildProcess(new ProcessStartInfo(Tools.Require(Program), [.. own, .. options]));
        await Wait.UntilAsync(
            () => process.HasExited
                ? throw new InvalidOperationException($"Redis ended:\n{process.Error}\n{process.Output}")
                : process.Output.Contains("Ready to accept", StringComparison.Ordinal),
            "Redis is ready");
    }

    public void Dispose()
    {
        Kill();
        folder.Dispose();
    }
}
