using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using CsCheck;
using Sentry;

namespace Tandem.Tests;

public sealed class SentryTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task The_dotnet_SDK_reports_here()
    {
        using (var client = new SentryClient(new() { Dsn = await DsnAsync(1) }))
        {
            foreach (var order in new[] { 1, 2, 3 })
            {
                client.CaptureException(
                    Record.Exception(void () =>
                        throw new InvalidOperationException($"Order {order} failed.", new IOException("Disk full"))
                    )!
                );
            }

            await client.FlushAsync(TestTimeout);
        }

        var pattern = Assert.Single(await _node.CountedAsync("1", 3))!;
        Assert.Equal("System.InvalidOperationException", (string?)pattern["type"]);
        Assert.Contains(
            "Caused by System.IO.IOException",
            (await _node.GetAsync($"/api/errors/patterns/{pattern["id"]}/events"))["items.0.stackTrace"]
        );
    }

    [Fact]
    public async Task The_Node_SDK_reports_here()
    {
        await ExternalPrograms.ScriptAsync("sentry.js", await DsnAsync(2));
        var patterns = await _node.CountedAsync("2", 6);
        Assert.Equal(
            ["Message 1 warning", "TypeError 1 error", "TypeError 1 error", "TypeError 3 error"],
            patterns.Select(one => $"{one!["type"]} {one["count"]} {one["severity"]}").Order()
        );
        Assert.All(patterns, pattern => Assert.Equal(1, (int)pattern!["affectedUsers"]!));
    }

    [Fact]
    public async Task An_envelope_may_come_in_any_form_and_counts_once()
    {
        var dsn = await DsnAsync(3);
        var key = new Uri(dsn).UserInfo;
        var id = Guid.NewGuid().ToString("N");
        const string Event =
            """{"timestamp": 1e99, "level": 30, "exception": null, "tags": [null, 5], "user": "x", "logentry": {"message": "Größe %s", "params": ["\ud800"]}, "extra": {"a": 1, "a": 2}}""";
        var body = Encoding.UTF8.GetBytes(
            $$"""
            {"event_id": "{{id}}", "dsn": "{{dsn}}"}
            {"type": "attachment", "length": 3}
            a
            b
            {"type": "session"}
            {}
            {"type": "event", "length": {{Encoding.UTF8.GetByteCount(Event)}}}
            {{Event}}
            """
        );
        var stranger = _node.WithToken(null);
        ApiResponse[] replies =
        [
            await stranger.PostAsync(
                "/api/3/envelope/",
                body,
                "Content-Type: text/plain",
                "Transfer-Encoding: chunked"
            ),
            await stranger.PostAsync(
                $"/api/3/envelope/?sentry_key={key}&sentry_version=7",
                Pack(stream => new BrotliStream(stream, CompressionMode.Compress)),
                "Content-Encoding: br"
            ),
            await stranger.PostAsync(
                "/api/3/envelope",
                Pack(stream => new ZLibStream(stream, CompressionMode.Compress)),
                "Content-Encoding: deflate",
                $"X-Sentry-Auth: Sentry sentry_version=7,sentry_key={key}"
            ),
        ];
        Assert.All(replies, reply => Assert.Equal($$"""{"id":"{{id}}"}""", reply.AssertStatus(200).Text));
        Assert.Equal("Größe \uFFFD", (string?)Assert.Single(await _node.CountedAsync("3", 1))!["title"]);

        byte[] Pack(Func<Stream, Stream> compressor)
        {
            using var packed = new MemoryStream();
            using (var stream = compressor(packed))
            {
                stream.Write(body);
            }

            return packed.ToArray();
        }
    }

    [Fact]
    public async Task Every_refusal_can_be_read_by_a_page_on_another_site()
    {
        await using var node = await Node.StartAsync("Errors:SentryEventsPerMinute=1");
        var path = $"/api/4/envelope/?sentry_key={ApiClient.AdminKey}";
        var stranger = node.WithToken(null);
        var head = "{}\n{\"type\":\"event\"}\n";
        ApiResponse[] replies =
        [
            (await stranger.SendAsync("OPTIONS", path, null)).AssertStatus(204),
            (await stranger.PostAsync("/api/4/envelope/", head + "{}")).AssertStatus(401),
            (await (await node.WithKeyAsync("errors:read")).PostAsync("/api/4/envelope/", head + "{}")).AssertStatus(
                403
            ),
            (await stranger.PostAsync(path, "{}\n{\"type\":\"event\",\"length\":99}\n{}")).AssertStatus(400),
            (await stranger.PostAsync(path, $"{head}{{\"message\":\"{new string('x', 1 << 20)}\"}}")).AssertStatus(413),
            (await stranger.PostAsync(path, head + "{}")).AssertStatus(200),
            (await stranger.PostAsync(path, head + "{}")).AssertStatus(429),
        ];
        Assert.All(replies, reply => Assert.Equal("*", reply.Header("Access-Control-Allow-Origin")));
        Assert.Matches(@"^\d+:error:key$", replies[^1].Header("X-Sentry-Rate-Limits"));
    }

    [Fact]
    public async Task The_SDKs_event_outlives_its_large_attachment_and_a_failed_check_in_is_an_error()
    {
        var attachment = new byte[18 << 20];
        new Random(1).NextBytes(attachment);
        var options = new SentryOptions
        {
            Dsn = await DsnAsync(5),
            RequestBodyCompressionLevel = CompressionLevel.Fastest,
        };
        using (var client = new SentryClient(options))
        {
            var scope = new Scope(options);
            scope.AddAttachment(attachment, "dump.bin");
            client.CaptureEvent(new Sentry.SentryEvent(new IOException("Disk full")), scope);
            client.CaptureCheckIn("backup", CheckInStatus.Ok);
            client.CaptureCheckIn("invoices", CheckInStatus.Error);
            await client.FlushAsync(TestTimeout);
        }

        var titles = (await _node.CountedAsync("5", 2)).Select(pattern => (string?)pattern!["title"]);
        Assert.Equal(["Disk full", "The cron job 'invoices' has failed."], titles.Order());
    }

    [Fact]
    public async Task An_event_whose_service_tag_the_key_may_not_write_to_stays_in_its_project()
    {
        var web = await _node.WithKeyAsync("errors:ingest:6");
        const string Envelope = "{}\n{\"type\":\"event\"}\n{\"message\":\"Tagged\",\"tags\":{\"service\":\"billing\"}}";

        var id = (await web.PostAsync("/api/6/envelope/", Envelope)).AssertStatus(200).Id;
        (await web.PostAsync("/api/7/envelope/", Envelope)).AssertStatus(403);

        var stored = await _node.GetAsync($"/api/errors/events/{id}");
        Assert.Equal(("6", "billing"), (stored["service"], stored["context.tags.service"]));
    }

    [Fact]
    public async Task The_store_route_takes_an_event_as_JSON_or_packed_in_base64()
    {
        var json = """{"message": "From an old SDK"}"""u8.ToArray();
        using var packed = new MemoryStream();
        await using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(json);
        }

        (await _node.PostAsync("/api/8/store/", json)).AssertStatus(200);
        (await _node.PostAsync("/api/8/store/", Convert.ToBase64String(packed.ToArray()))).AssertStatus(200);
        (await _node.WithToken(null).PostAsync("/api/8/store/", json)).AssertStatus(401);

        Assert.Single(await _node.CountedAsync("8", 2));
    }

    [Fact]
    public void Any_bytes_are_an_envelope_or_a_clear_refusal()
    {
        string[] names =
        [
            "exception",
            "values",
            "stacktrace",
            "frames",
            "message",
            "logentry",
            "params",
            "tags",
            "user",
            "timestamp",
            "fingerprint",
            "breadcrumbs",
            "type",
            "value",
            "in_app",
            "threads",
        ];
        var json = Gen.Recursive<string>(
            (depth, inner) =>
                depth > 4
                    ? Gen.OneOfConst("null", "1e999", "-1", "\"event\"", "true", "\"\\udc00\"")
                    : Gen.OneOf(
                        Gen.OneOfConst("null", "7", "\"x\""),
                        inner.Array[0, 3].Select(items => $"[{string.Join(',', items)}]"),
                        Gen.Select(Gen.OneOfConst(names), inner, (name, value) => $"\"{name}\":{value}")
                            .Array[0, 5]
                            .Select(members => $"{{{string.Join(',', members)}}}")
                    )
        );
        Gen.Select(json, Gen.OneOfConst("", ",\"length\":2", ",\"length\":-1", ",\"length\":{}"), Gen.Int[0, 3000])
            .ForAll(
                parts =>
                {
                    var body = Encoding.UTF8.GetBytes($"{{}}\n{{\"type\":\"event\"{parts.Item2}}}\n{parts.Item1}");
                    var failure = Record.Exception(() =>
                        ReadEnvelopeAsync(body[..Math.Min(body.Length, parts.Item3)]).GetAwaiter().GetResult()
                    );
                    Assert.True(failure is null or TandemException { Code.HttpStatus: 400 }, failure?.ToString());
                },
                5000
            );
    }

    // A small buffer puts the end of a read at every kind of place.
    internal static async Task ReadEnvelopeAsync(byte[] body)
    {
        var pipe = PipeReader.Create(
            new MemoryStream(body),
            new StreamPipeReaderOptions(bufferSize: 16, minimumReadSize: 1)
        );
        var envelope = new SentryEnvelopeReader(pipe, new());
        await envelope.ReadHeaderAsync();
        foreach (var item in await envelope.ReadItemsAsync())
        {
            var report = Tandem.Host.SentryEvent.ToReport(item.Json, default, "1", default);
            TandemJson.Write(report);
            Fingerprint.Of(report);
        }
    }

    private async Task<string> DsnAsync(int project) =>
        $"http://{(await _node.PostAsync("/api/keys", new { name = "sdk", permissions = new[] { "errors:ingest" } }))["key"]}@{new Uri(_node.Url).Authority}/{project}";
}
