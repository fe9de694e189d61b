using System.IO.Compression;
using System.Text;

namespace Tandem.Tests;

public sealed class EverywhereTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private const string Sample = """{"name":"Zoë €"}""";

    private readonly Node _node = shared.Node;

    public static TheoryData<byte[], string> Encodings =>
        new()
        {
            { Encoding.UTF8.GetBytes(Sample), "Content-Type: application/x-www-form-urlencoded" },
            {
                [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Sample + "\r\n")],
                "Content-Type: application/json"
            },
            {
                [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Sample)],
                "Content-Type: application/json; charset=utf-8"
            },
            {
                [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Sample)],
                "Content-Type: application/json"
            },
            { Encoding.Unicode.GetBytes(Sample), "Content-Type: application/json; charset=\"UTF-16LE\"" },
            {
                CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Sample),
                "Content-Type: application/json; charset=windows-1252"
            },
            { Gzip(Encoding.UTF8.GetBytes(Sample)), "Content-Encoding: gzip" },
            {
                Pack(Encoding.UTF8.GetBytes(Sample), into => new ZLibStream(into, CompressionLevel.Optimal)),
                "Content-Encoding: deflate"
            },
            {
                Pack(Encoding.UTF8.GetBytes(Sample), into => new BrotliStream(into, CompressionLevel.Optimal)),
                "Content-Encoding: br"
            },
        };

    public static TheoryData<byte[], string, string> Unreadable =>
        new()
        {
            { "{\n  \"a\": 1,\n}"u8.ToArray(), "X-Any: 1", "line 3, column 1: a trailing comma" },
            { "{'a': 1}"u8.ToArray(), "X-Any: 1", "line 1, column 2: strings need straight double quotes" },
            { "{\"a\": [1"u8.ToArray(), "X-Any: 1", "ends too early" },
            { "{\"a\": 1, \"a\": 2}"u8.ToArray(), "X-Any: 1", "'a' appears twice in one object, at line 1, column 10" },
            { "\"\\ud800\""u8.ToArray(), "X-Any: 1", "half of a surrogate pair" },
            { [], "X-Any: 1", "empty" },
            { Encoding.Latin1.GetBytes("\"Zoë\""), "X-Any: 1", "Byte 4 is not valid utf-8" },
            { Encoding.Unicode.GetBytes("{}"), "X-Any: 1", "UTF-16 without a byte-order mark" },
            { "{}"u8.ToArray(), "Content-Type: application/json; charset=klingon", "'klingon' is unknown" },
            { "{\"plain\": true}"u8.ToArray(), "Content-Encoding: gzip", "not valid gzip" },
            { Gzip("123456789012345678901234567890"u8.ToArray())[..^12], "Content-Encoding: gzip", "cut short" },
            {
                Pack("123456789012345678901234567890"u8.ToArray(), into => new ZLibStream(
                    into,
                    CompressionLevel.NoCompression
                ))[..^8],
                "Content-Encoding: deflate",
                "cut short"
            },
            {
                Pack("123456789012345678901234567890"u8.ToArray(), into => new BrotliStream(
                    into,
                    CompressionLevel.NoCompression
                ))[..^8],
                "Content-Encoding: br",
                "cut short"
            },
        };

    [Theory]
    [InlineData("815289915557675120")]
    [InlineData("0.10")]
    [InlineData("1e400")]
    [InlineData("{}")]
    [InlineData("[]")]
    [InlineData("null")]
    [InlineData("\"\\u0000\"")]
    [InlineData("""{"z":"日本語 عربى 👩‍💻","a":[-0.0,"<b>&"],"":null}""")]
    public async Task Stored_JSON_comes_back_as_sent(string json)
    {
        var name = $"exact-{Guid.NewGuid():N}";
        Assert.EndsWith(
            $"\"value\":{json}}}",
            (await _node.PutAsync($"/api/state/{name}", json)).AssertStatus(201).Text
        );
        Assert.Equal(json, (await _node.GetAsync($"/api/state/{name}")).AssertStatus(200).Text);

        var job = await _node.EnqueueAsync(
            $$$"""{"kind": "event", "args": {"name": "{{{name}}}", "data": {{{json}}} }}"""
        );
        await _node.WaitForJobAsync("succeeded", job);
        Assert.Contains($"\"data\":{json},", (await _node.GetAsync($"/api/events?name={name}")).Text);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public async Task A_body_is_read_however_it_was_saved(byte[] body, string header)
    {
        var key = $"/api/state/{Guid.NewGuid():N}";
        (await _node.PutAsync(key, body, header)).AssertStatus(201);
        Assert.Equal(Sample, (await _node.GetAsync(key)).Text);
    }

    [Theory]
    [MemberData(nameof(Unreadable))]
    public async Task An_unreadable_body_is_refused_with_its_cause_and_position(
        byte[] body,
        string header,
        string cause
    )
    {
        (await _node.PutAsync("/api/state/unreadable", body, header)).AssertProblem(400, "VAL002", cause);
        (await _node.GetAsync("/api/state/unreadable")).AssertStatus(404);
    }

    [Fact]
    public async Task All_wrong_fields_are_named_at_once_with_suggestions()
    {
        var problem = (
            await _node.PostAsync(
                "/api/jobs",
                """{"prioirty": 1, "delay": 30, "runAt": "2030-01-01T00:00:00", "retry": {"strategy": "slow", "maxAttempts": true}}"""
            )
        ).AssertProblem(400, "VAL001");
        Assert.Equal(
            ["prioirty", "delay", "runAt", "retry.strategy", "retry.maxAttempts", "kind"],
            problem.Json["errors"]!.AsObject().Select(field => field.Key)
        );
        Assert.Equal("priority", problem["suggestions.0"]);
        Assert.Contains("needs a unit", problem["errors.delay.0"]);
        Assert.Contains("no offset", problem["errors.runAt.0"]);
        Assert.Contains("exponentialJitter", problem["/errors/retry.strategy/0"]);
    }

    [Fact]
    public async Task Words_ignore_letter_case()
    {
        OpenApiContract.AllowUndocumentedInput();
        await _node.WaitForJobAsync(
            "succeeded",
            await _node.EnqueueAsync(
                """{"kind": "NOOP", "queue": "words", "priority": 3.0, "retry": {"strategy": "EXPONENTIALJITTER"}}"""
            )
        );
        Assert.Single((await _node.GetAsync("/api/jobs?queue=words&state=Succeeded")).Items);
    }

    [Fact]
    public async Task Input_past_a_limit_is_refused_and_the_limit_is_named()
    {
        var large = $"\"{new string('x', 1 << 20)}\"";
        (await _node.PutAsync("/api/state/limit", large)).AssertProblem(413, "VAL003", "Tandem:Limits:BodyBytes");
        (await _node.PutAsync("/api/state/limit", Gzip(new byte[200 << 20]), "Content-Encoding: gzip")).AssertProblem(
            413,
            "VAL003",
            "Tandem:Limits:BodyBytes"
        );
        (await _node.PutAsync("/api/state/limit", new string('[', 65) + new string(']', 65))).AssertProblem(
            400,
            "VAL004",
            "Tandem:Limits:Nesting"
        );
        (
            await _node.PostAsync(
                "/api/batch",
                new { operations = Enumerable.Repeat(new { @event = new { name = "limit" } }, 101) }
            )
        ).AssertProblem(400, "VAL004", "Tandem:Limits:BatchOperations");

        (await _node.PutAsync("/api/state/limit?path=deep", new string('[', 63) + new string(']', 63))).AssertStatus(
            201
        );
        (await _node.PutAsync("/api/state/limit?path=deep", new string('[', 64) + new string(']', 64))).AssertProblem(
            400,
            "VAL004",
            "document's nesting"
        );
        (await _node.PutAsync("/api/state/limit?path=a", $"\"{new string('x', 600_000)}\"")).AssertStatus(200);
        (await _node.PutAsync("/api/state/limit?path=b", $"\"{new string('x', 600_000)}\"")).AssertProblem(
            413,
            "VAL003",
            "Tandem:Limits:DocumentBytes"
        );
    }

    [Theory]
    [InlineData("a%2Fb", "'/'")]
    [InlineData("a*", "'*'")]
    [InlineData("a,b", "','")]
    [InlineData("a%0Ab", "control characters")]
    public async Task A_bad_key_is_refused(string key, string cause) =>
        (await _node.PutAsync($"/api/state/{key}", "1")).AssertProblem(400, "VAL001", cause);

    [Fact]
    public async Task Odd_keys_stay_text_and_lists_page_through_them()
    {
        string[] keys =
        [
            "odd_%",
            "odd_%2F",
            "odd_'; DROP TABLE x--",
            "odd_\\",
            "odd_" + new string('é', 196),
            "odd_日本",
        ];
        foreach (var key in keys.Append("oddly"))
        {
            Assert.Equal(
                key,
                (await _node.PutAsync($"/api/state/{Uri.EscapeDataString(key)}", "1")).AssertStatus(201)["key"]
            );
        }

        var first = await _node.GetAsync("/api/state?prefix=odd_&limit=4");
        var second = await _node.GetAsync($"/api/state?prefix=odd_&limit=4&after={first["next"]}");
        Assert.Equal(keys, first.Items.Concat(second.Items).Select(item => (string)item!["key"]!));
        Assert.Null(second["next"]);
    }

    [Theory]
    [InlineData("GET", "/api/state?limit=1001", 400, "1 to 1000")]
    [InlineData("GET", "/api/state?limit=zero", 400, "1 to 1000")]
    [InlineData("GET", "/api/jobs?after=nonsense", 400, "not a cursor")]
    [InlineData("GET", "/api/jobs?stat=failed", 400, "Did you mean one of 'state', 'status'")]
    [InlineData("GET", "/api/jobs?queue=%00", 400, "NUL")]
    [InlineData("DELETE", "/api/state/any?pth=a", 400, "Did you mean 'path'")]
    [InlineData("GET", "/api/jobs/none", 404, "no job")]
    [InlineData("GET", "/hangfire/jobs/details/none", 404, "no job")]
    [InlineData("GET", "/api/job", 404, "no route")]
    [InlineData("DELETE", "/api/events", 405, "POST, GET")]
    public async Task A_bad_target_gets_a_problem(string method, string path, int status, string cause) =>
        Assert.Contains(cause, (await _node.SendAsync(method, path, null)).AssertStatus(status)["detail"]);

    [Fact]
    public async Task The_API_reference_is_open_and_describes_bodies_and_problems()
    {
        var document = (await _node.WithToken(null).GetAsync("/openapi/v1.json")).AssertStatus(200);
        Assert.Contains("uniqueKey", document["/paths/~1api~1jobs/post/requestBody"]);
        Assert.Contains("JobInfo", document["/paths/~1api~1jobs/post/responses/202"]);
        Assert.Contains(
            "Problem",
            document["/paths/~1api~1jobs/post/responses/default/content/application~1problem+json"]
        );
        Assert.Contains("exponentialJitter", document["/paths/~1api~1jobs/post/requestBody"]);
        var references = System
            .Text.RegularExpressions.Regex.Matches(document.Text, "\"\\$ref\": \"#([^\"]+)\"")
            .Select(match => match.Groups[1].Value)
            .Distinct();
        Assert.All(references, reference => Assert.True(document[reference] is not null, reference));
    }

    private static byte[] Gzip(byte[] bytes) => Pack(bytes, into => new GZipStream(into, CompressionLevel.Optimal));

    private static byte[] Pack(byte[] bytes, Func<Stream, Stream> compressor)
    {
        using var packed = new MemoryStream();
        using (var stream = compressor(packed))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }
}
