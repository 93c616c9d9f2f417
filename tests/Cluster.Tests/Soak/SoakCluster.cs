using System.Text;

namespace DoseGrain.Cluster.Tests;

/// <summary>Three silos on a host each, and Redis and the clients on a fourth. All use mutual TLS.</summary>
internal sealed class SoakCluster : IDisposable
{
    public const int Silos = 3;

    private readonly NetworkHost hub;
    private readonly List<NetworkHost> hosts = [];
    private readonly ChildProcess?[] silos = new ChildProcess?[Silos];
    private readonly StringBuilder pastLogs = new();

    private SoakCluster(NetworkHost hub)
    {
        this.hub = hub;
        string[] files = ["--tls-cert-file", Secret("tls.crt"), "--tls-key-file", Secret("tls.key")];
        Redis = new RedisServer([.. files, "--tls-ca-cert-file", Secret("ca.crt"), "--protected-mode", "no"])
        {
            Host = hub.Address,
            UsesTls = true,
            Place = hub.Place,
        };
    }

    public TempFolder Folder { get; } = new();

    public RedisServer Redis { get; }

    public string Logs => pastLogs + string.Concat(Enumerable.Range(0, Silos).Select(LogOf));

    private string[] Options => ["--cluster", Redis.Address, .. TlsOptions("--tls"), .. TlsOptions("--redis-tls")];

    public static async Task<SoakCluster> CreateAsync() => new(await NetworkHost.HubAsync());

    public async Task StartAsync()
    {
        (await Cli.RunAsync("secrets", Folder.PathOf("secrets"), "--host", hub.Address)).Succeeded();
        await Redis.RestartAsync();
        for (int silo = 0; silo < Silos; silo++)
        {
            hosts.Add(await hub.AttachAsync(number: 10 + silo));
        }

        await AllReadyAsync();
    }

    public NetworkHost HostOf(int silo) => hosts[silo];

    public ChildProcess? ProcessOf(int silo) => silos[silo];

    public ChildProcess Client(params string[] arguments) => new(hub.Place(Cli.StartInfo([.. arguments, .. Options])));

    public void Kill(int silo)
    {
        pastLogs.Append(LogOf(silo));
        silos[silo]?.Dispose();
        silos[silo] = null;
    }

    /// <summary>Starts the missing silos, as an orchestrator would. None that had joined may give up.</summary>
    public void Supervise()
    {
        for (int silo = 0; silo < Silos; silo++)
        {
            if (silos[silo] is { HasExited: true } ended)
            {
                Assert.False(ended.Error.Contains("Ready."), $"A silo ended by itself:\n{ended.Error}");
                Kill(silo);
            }

            string[] serve = ["serve", "--workers", "1", "--address", hosts[silo].Address, .. Options];
            silos[silo] ??= new ChildProcess(hosts[silo].Place(Cli.StartInfo(serve)));
        }
    }

    /// <summary>Waits until every silo is a member, and has met every other since it last joined.</summary>
    public Task AllReadyAsync() => Wait.UntilAsync(
        () =>
        {
            Supervise();
            return silos.All(silo => HasMetAll(silo!.Error.Split("Joining the cluster")[^1]));
        },
        "the silos are one cluster",
        TimeSpan.FromMinutes(4));

    public void Dispose()
    {
        Array.ForEach(silos, silo => silo?.Dispose());
        Redis.Dispose();
        hosts.ForEach(host => host.Dispose());
        hub.Dispose();
        Folder.Dispose();
    }

    private bool HasMetAll(string log) =>
        log.AsSpan().Count("joined.") - log.AsSpan().Count("is gone.") == hosts.Count && !log.Contains("Stopped.");

    private string LogOf(int silo) => $"Silo {silo}:\n{silos[silo]?.Error}\n";

    private string Secret(string name) => Folder.PathOf($"secrets/{name}");

    private string[] TlsOptions(string prefix) =>
        [$"{prefix}-cert", Secret("tls.crt"), $"{prefix}-key", Secret("tls.key"), $"{prefix}-ca", Secret("ca.crt")];
}
