using System.Net;
using System.Net.Sockets;

namespace Tandem.Tests;

/// <summary>
/// Free ports for servers that must be told their port. They lie below the range from which the system hands ports
/// out, so nothing else takes one before it is used.
/// </summary>
internal static class Ports
{
    private static int _lastPort = Random.Shared.Next(20_000, 30_000);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            if (Record.Exception(listener.Start) is null)
            {
                return port;
            }
        }
    }
}
