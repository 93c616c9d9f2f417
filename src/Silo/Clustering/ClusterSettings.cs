using System.Net;
using System.Net.Sockets;
using DoseGrain.Studies;

namespace DoseGrain.Silo;

/// <summary>How a silo takes its place in a cluster.</summary>
internal sealed record ClusterSettings(RedisAddress Redis)
{
    public const int DefaultSiloPort = 11111;
    public const int DefaultGatewayPort = 30000;

    /// <summary>What the silo listens on, and others reach it by: an IP address, a host name, or auto.</summary>
    public string Address { get; init; } = "127.0.0.1";

    public int SiloPort { get; init; } = DefaultSiloPort;

    public int GatewayPort { get; init; } = DefaultGatewayPort;

    /// <summary>Whether the user has chosen to do without TLS off loopback.</summary>
    public bool Insecure { get; init; }

    public IPAddress ResolveAddress()
    {
        try
        {
            IPAddress address = Address == "auto" ? AddressTowardsRedis() : Resolve(Address);
            return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
                ? throw new InputException(
                    $"Others cannot reach this silo at {Address}. Give --address this machine's own address, or auto.")
                : address;
        }
        catch (Exception cause) when (cause is SocketException or ArgumentException)
        {
            throw new InputException($"--address {Address} gives no address. Give this machine's own IP address.");
        }
    }

    /// <returns>Whether other machines can reach the silo without TLS, as the user has then allowed.</returns>
    public bool CheckExposure(IPAddress address, bool hasCertificates)
    {
        bool exposed = !IPAddress.IsLoopback(address) && !hasCertificates;
        return exposed && !Insecure
            ? throw new InputException(
                $"Other machines can reach {address}, so this silo needs mutual TLS. "
                + "Give --tls-cert, --tls-key and --tls-ca, or --insecure on a network that you trust.")
            : exposed;
    }

    private static IPAddress Resolve(string host) => IPAddress.TryParse(host, out IPAddress? address)
        ? address
        : Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily) ?? throw new SocketException();

    /// <summary>Connecting a datagram socket sends nothing, but has the system choose the local address.</summary>
    private IPAddress AddressTowardsRedis()
    {
        IPEndPoint redis = Redis.Server switch
        {
            IPEndPoint server => server,
            DnsEndPoint server => new IPEndPoint(Resolve(server.Host), server.Port),
            _ => new IPEndPoint(IPAddress.Loopback, DefaultSiloPort),
        };
        using var socket = new Socket(redis.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(redis);
        return ((IPEndPoint)socket.LocalEndPoint!).Address;
    }
}
