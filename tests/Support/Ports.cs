using System.Net;
using System.Net.Sockets;

namespace DoseGrain.Tests.Support;

public static class Ports
{
    private static readonly HashSet<int> Given = [];

    /// <summary>A loopback port that is free now, and that no other test of this run has been given.</summary>
    public static int Free()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, 0);
            listener.Start();
            int port = ((IPEndPoint)listener.LocalEndpoint).Port;
            lock (Given)
            {
                if (Given.Add(port))
                {
                    return port;
                }
            }
        }
    }
}
