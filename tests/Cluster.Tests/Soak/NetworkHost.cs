using System.Diagnostics;

namespace DoseGrain.Cluster.Tests;

/// <summary>
/// A network namespace with one address. It has no name and no link to the machine's own network, and lasts as long as
/// the processes in it, so nothing is left behind. A user namespace gives the rights, so it needs no root.
/// </summary>
internal sealed class NetworkHost : IDisposable
{
    private const string Ready = "ready";

    /// <summary>Ends by itself after a day, should its test be killed.</summary>
    private static readonly string[] Keep = ["sh", "-c", $"ip link set lo up && echo {Ready} && exec sleep 86400"];

    private readonly ChildProcess keeper;

    private NetworkHost(ProcessStartInfo start, int number)
    {
        keeper = new ChildProcess(start);
        Address = $"192.0.2.{number}";
    }

    /// <summary>From the range that is reserved for documentation.</summary>
    public string Address { get; }

    /// <summary>The host whose bridge joins the others.</summary>
    public static async Task<NetworkHost> HubAsync()
    {
        var hub = new NetworkHost(new("unshare", ["--user", "--map-root-user", "--net", .. Keep]), number: 1);
        await hub.ReadyAsync();
        await hub.RunAsync("ip link add bridge0 type bridge");
        await hub.RaiseAsync("bridge0");
        return hub;
    }

    /// <summary>Makes another host, with a cable to this one's bridge.</summary>
    public async Task<NetworkHost> AttachAsync(int number)
    {
        var host = new NetworkHost(Place(new("unshare", ["--net", .. Keep])), number);
        await host.ReadyAsync();
        await RunAsync($"ip link add port{number} type veth peer name cable netns {host.keeper.Id}");
        await RunAsync($"ip link set port{number} master bridge0 up");
        await host.RaiseAsync("cable");
        return host;
    }

    /// <summary>The same command, run on this host. It keeps its process ID, so signals reach it.</summary>
    public ProcessStartInfo Place(ProcessStartInfo start) => new(
        "nsenter",
        [$"--target={keeper.Id}", "--user", "--net", "--preserve-credentials", start.FileName, .. start.ArgumentList]);

    /// <summary>Drops every packet to and from this host, by rules that exist only in its namespace.</summary>
    public Task CutOffAsync() => RunAsync(
        "nft add table inet cut; "
        + "add chain inet cut in { type filter hook input priority 0; policy drop; }; "
        + "add chain inet cut out { type filter hook output priority 0; policy drop; }");

    public Task ReconnectAsync() => RunAsync("nft delete table inet cut");

    public void Dispose() => keeper.Dispose();

    private async Task RaiseAsync(string device)
    {
        await RunAsync($"ip address add {Address}/24 dev {device}");
        await RunAsync($"ip link set {device} up");
    }

    private Task ReadyAsync() => Wait.UntilAsync(
        () => keeper.HasExited
            ? throw new InvalidOperationException($"No network namespace can be made here: {keeper.Error}")
            : keeper.Output.Contains(Ready, StringComparison.Ordinal),
        "the namespace is made");

    private async Task RunAsync(string command)
    {
        string[] words = command.Split(' ');
        (await ChildProcess.RunAsync(Place(new ProcessStartInfo(words[0], words[1..])))).Succeeded();
    }
}
