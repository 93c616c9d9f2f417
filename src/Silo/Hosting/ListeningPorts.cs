using System.Net;
using System.Net.Sockets;
using DoseGrain.Grains.Interfaces;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo;

/// <summary>
/// Tries a silo's ports before it starts. Orleans would share a busy port with another silo without a word, and the
/// web server binds only after the silo has joined its cluster.
/// </summary>
internal static class ListeningPorts
{
    public static void Check(IEnumerable<(IPEndPoint Endpoint, string Option)> wanted)
    {
        List<Socket> held = [];
        try
        {
            foreach ((IPEndPoint endpoint, string option) in wanted)
            {
                held.Add(new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp));
                Listen(held[^1], endpoint, option);
            }
        }
        finally
        {
            held.ForEach(socket => socket.Dispose());
        }
    }

    /// <summary>The endpoint that the web server will bind for a URL that it has accepted.</summary>
    public static IPEndPoint Of(string url)
    {
        var address = BindingAddress.Parse(url);
        IPAddress host = IPAddress.TryParse(address.Host, out IPAddress? parsed) ? parsed
            : address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : IPAddress.Any;
        return new IPEndPoint(host, address.Port);
    }

    private static void Listen(Socket socket, IPEndPoint endpoint, string option)
    {
        try
        {
            socket.Bind(endpoint);
            socket.Listen();
        }
        catch (SocketException cause)
        {
            throw new CampaignException(cause.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse =>
                    $"Port {endpoint.Port} on {endpoint.Address} is already in use. Choose another with {option}.",
                SocketError.AddressNotAvailable =>
                    $"{endpoint.Address} is not an address of this machine. Correct --address or --urls.",
                _ => $"Port {endpoint.Port} cannot be opened ({cause.Message}). Choose another with {option}.",
            });
        }
    }
}
