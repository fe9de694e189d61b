using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tandem.LoadTests;

/// <summary>
/// One change to 10,000 open streams, beside a broadcast from memory. The time runs from the request until the last
/// stream has its frame.
/// </summary>
internal static class StreamScenario
{
    private const int Streams = 10_000;
    private const int WarmUpChanges = 7;
    private const int MeasuredChanges = 7;
    private const int MaxParallelConnects = 200;
    private const int MaxKilobytesPerStream = 60;
    private const int ReceiveBufferBytes = 1024;
    private const string BaselineName = "a broadcast from memory";

    private static readonly TimeSpan PauseBeforeChange = TimeSpan.FromMilliseconds(100);
    private static readonly Target TandemTarget = new(
        ServerProcess.TandemKind,
        StreamPath: "/api/stream?topics=state:k0",
        ChangePath: "/api/state/k0/actions/increment"
    );
    private static readonly Target BareTarget = new(
        ServerProcess.BareKind,
        StreamPath: "/stream",
        ChangePath: "/broadcast"
    );

    public static async Task RunAsync(Bench bench)
    {
        List<Sample> tandemMemory = [];
        List<Sample> baselineMemory = [];
        var baseline = new Contestant(BaselineName, MeasureBaselineAsync)
        {
            Goal = Goal.AtMost(1.5),
            SkipsWarmUp = true,
        };
        await bench.CompareAsync("One change to 10,000 streams", "ms", MeasureTandemAsync, [baseline]);

        // Tandem's first sample belongs to the warm-up round, which the baseline skips.
        var memory = Sample.MedianOf(tandemMemory[1..]);
        bench.Add("Memory per stream", "KB", memory, "the limit", MaxKilobytesPerStream, Goal.AtMost(1));
        bench.Add("Memory per stream", "KB", memory, BaselineName, Sample.MedianOf(baselineMemory));

        async Task<Sample> MeasureTandemAsync(int scale)
        {
            var (time, kilobytesPerStream) = await MeasureAsync(
                TandemTarget,
                await bench.Databases.ReplaceAsync(scale)
            );
            if (scale == Databases.DefaultScale)
            {
                tandemMemory.Add(kilobytesPerStream);
            }

            return time;
        }

        async Task<Sample> MeasureBaselineAsync()
        {
            var (time, kilobytesPerStream) = await MeasureAsync(BareTarget, await bench.Databases.ReplaceAsync());
            baselineMemory.Add(kilobytesPerStream);
            return time;
        }
    }

    private static async Task<(Sample Time, double KilobytesPerStream)> MeasureAsync(
        Target target,
        string connectionString
    )
    {
        using var server = await ServerProcess.StartAsync(target.ServerKind, connectionString);
        using var site = Site.At(server.Url);

        // One stream is opened first, so that what all streams share is not counted as memory per stream.
        using var firstStream = await OpenStreamAsync(server.Url, target.StreamPath);
        var idleBytes = await server.MeasureMemoryAsync();

        var sockets = new Socket[Streams];
        var options = new ParallelOptions { MaxDegreeOfParallelism = MaxParallelConnects };
        await Parallel.ForAsync(0, Streams, options, async (index, _) =>
        {
            sockets[index] = await OpenStreamAsync(server.Url, target.StreamPath);
        });

        List<Sample> times = [];
        for (var change = 0; change < WarmUpChanges + MeasuredChanges; change++)
        {
            times.Add(await MeasureChangeAsync(server, site, target.ChangePath, sockets));
        }

        var addedBytes = await server.MeasureMemoryAsync() - idleBytes;
        foreach (var socket in sockets)
        {
            socket.Close(timeout: 0);
        }

        return (Sample.MedianOf(times[WarmUpChanges..]), addedBytes / 1000.0 / Streams);
    }

    private static async Task<Sample> MeasureChangeAsync(ServerProcess server, Site site, string path, Socket[] sockets)
    {
        // Every socket is already reading when the change is sent, so startedAt is set after the readers start.
        var startedAt = 0L;
        var latencies = new Latencies();
        var arrivals = Task.WhenAll(sockets.Select(RecordArrivalAsync));
        await Task.Delay(PauseBeforeChange);

        var usage = new UsageMeter(server.Process);
        startedAt = Stopwatch.GetTimestamp();
        var reply = await site.TrySendAsync(new Request("POST", path));
        Bench.Verify(reply is not null, "the change is not shed");
        await arrivals.WaitAsync(Bench.Timeout);

        var slowest = new Sample(latencies.PercentileMs(100)).With(latencies);
        return usage.AddTo(slowest, Streams);

        async Task RecordArrivalAsync(Socket socket)
        {
            await ReceiveUntilAsync(socket, "event: state"u8.ToArray());
            latencies.RecordSince(startedAt);
        }
    }

    private static async Task<Socket> OpenStreamAsync(string url, string path)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, new Uri(url).Port);

        var request = $"GET {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TandemNode.AdminKey}\r\n\r\n";
        await socket.SendAsync(Encoding.ASCII.GetBytes(request));
        await ReceiveUntilAsync(socket, "event: ready"u8.ToArray());
        return socket;
    }

    private static async Task ReceiveUntilAsync(Socket socket, byte[] marker)
    {
        var buffer = new byte[ReceiveBufferBytes];
        var length = 0;
        while (buffer.AsSpan(0, length).IndexOf(marker) < 0)
        {
            var received = await socket.ReceiveAsync(buffer.AsMemory(length));
            Bench.Verify(received > 0, "every stream gets every change");
            length += received;
        }
    }

    /// <summary>
    /// A kind of server, the path that opens a stream on it, and the path that changes what is streamed.
    /// </summary>
    private sealed record Target(string ServerKind, string StreamPath, string ChangePath);
}
