using System.Net;
using System.Net.Sockets;

namespace Tandem.Tests;

/// <summary>For servers that must be told their port. These lie below the range from which the system hands ports out, so nothing else takes one before it is used.</summary>
internal static class Ports
{
    private static int _last = Random.Shared.Next(20_000, 30_000);

    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            using var probe = new TcpListener(IPAddress.Loopback, port);
            if (Record.Exception(probe.Start) is null)
            {
                return port;
            }
        }
    }
}
