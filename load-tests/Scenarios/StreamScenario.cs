using System.Net.Sockets;
using System.Text;

namespace Tandem.LoadTests;

/// <summary>One change to 10,000 open streams, beside a broadcast from memory. The time runs from the request until the last has its frame.</summary>
internal static class StreamScenario
{
    private const int Streams = 10_000;
    private const int Changes = 14;

    public static async Task RunAsync(Bench bench)
    {
        List<Sample> ours = [],
            theirs = [];
        await bench.CompareAsync(
            "One change to 10,000 streams",
            "ms",
            scale =>
                MeasureAsync(
                    bench,
                    scale,
                    "/api/stream?topics=state:k0",
                    "/api/state/k0/actions/increment",
                    scale == Databases.Usual ? ours : []
                ),
            [
                new(
                    "a broadcast from memory",
                    Goal.AtMost(1.5),
                    () => MeasureAsync(bench, null, "/stream", "/broadcast", theirs),
                    WarmsItself: true
                ),
            ]
        );
        var memory = Sample.MedianOf(ours[1..]);
        bench.Add("Memory per stream", "KB", memory, "the limit", 60, Goal.AtMost(1));
        bench.Add("Memory per stream", "KB", memory, "a broadcast from memory", Sample.MedianOf(theirs), null);
    }

    private static async Task<Sample> MeasureAsync(
        Bench bench,
        int? scale,
        string streamPath,
        string changePath,
        List<Sample> memory
    )
    {
        using var server = await ServerProcess.StartAsync(
            scale is null ? ServerProcess.Bare : ServerProcess.Tandem,
            await bench.Databases.ReplaceAsync(scale)
        );
        using var site = Site.At(server.Url);
        using var first = await OpenAsync(server.Url, streamPath);
        var idle = await server.MemoryAsync();
        var sockets = new Socket[Streams];
        await Parallel.ForAsync(0, Streams, new ParallelOptions { MaxDegreeOfParallelism = 200 }, async (index, _) =>
            sockets[index] = await OpenAsync(server.Url, streamPath)
        );

        List<Sample> times = [];
        for (var change = 0; change < Changes; change++)
        {
            var began = 0L;
            var waits = new Latencies();
            var arrivals = Task.WhenAll(
                sockets.Select(async socket =>
                {
                    await ReceiveAsync(socket, "event: state"u8.ToArray());
                    waits.RecordSince(began);
                })
            );
            await Task.Delay(100);
            var usage = new Usage(server.Process);
            began = Stopwatch.GetTimestamp();
            Bench.Verify(await site.TrySendAsync(new("POST", changePath)) is not null, "the change is not shed");
            await arrivals.WaitAsync(Bench.Deadline);
            times.Add(usage.AddTo(new Sample(waits.Percentile(100)).With(waits), Streams));
        }

        memory.Add((await server.MemoryAsync() - idle) / 1000.0 / Streams);
        Array.ForEach(sockets, socket => socket.Close(0));
        return Sample.MedianOf(times[(Changes / 2)..]);
    }

    private static async Task<Socket> OpenAsync(string url, string path)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(System.Net.IPAddress.Loopback, new Uri(url).Port);
        await socket.SendAsync(
            Encoding.ASCII.GetBytes(
                $"GET {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TandemNode.AdminKey}\r\n\r\n"
            )
        );
        await ReceiveAsync(socket, "event: ready"u8.ToArray());
        return socket;
    }

    private static async Task ReceiveAsync(Socket socket, byte[] wanted)
    {
        var buffer = new byte[1024];
        var length = 0;
        while (buffer.AsSpan(0, length).IndexOf(wanted) < 0)
        {
            var read = await socket.ReceiveAsync(buffer.AsMemory(length));
            Bench.Verify(read > 0, "every stream gets every change");
            length += read;
        }
    }
}
