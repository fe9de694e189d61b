using System.IO.Compression;
using System.Text;

namespace Tandem.Tests;

/// <summary>A request past one of the default limits, which its refusal must name.</summary>
internal sealed record Excess(
    string Name,
    string Method,
    string Path,
    byte[]? Body,
    string Limit,
    string? Header = null
)
{
    /// <summary>Where <see cref="HalfADocument"/> must be put first.</summary>
    public const string Half = "/api/state/half";

    private const string Gzip = "Content-Encoding: gzip";
    private const string Patch = "Content-Type: application/json-patch+json";

    public static string HalfADocument => $"[{LongText}]";

    private static string LongText => $"\"{new string('x', 600_000)}\"";

    private static string DenseEvent => $"{{\"type\": \"event\"}}\n{{\"extra\": {Many("0", 500_000)}}}\n";

    public static Excess[] All()
    {
        var bomb = Bomb();
        return
        [
            new("a body of 1 MiB and a byte", "PUT", "/api/state/k", new byte[(1 << 20) + 1], "BodyBytes"),
            new(
                "a bulk body of 16 MiB and a byte",
                "POST",
                "/api/jobs/bulk",
                new byte[(16 << 20) + 1],
                "BulkBodyBytes"
            ),
            new("a gzip bomb", "PUT", "/api/state/k", bomb, "BodyBytes", Gzip),
            new("a gzip bomb of errors", "POST", "/api/errors", bomb, "BulkBodyBytes", Gzip),
            new("a gzip bomb in an envelope", "POST", "/api/1/envelope/", bomb, "BulkBodyBytes", Gzip),
            new(
                "an append past 1 MiB",
                "POST",
                $"{Half}/actions/append",
                Utf8($$"""{"value": {{LongText}}}"""),
                "DocumentBytes"
            ),
            new(
                "a patch that doubles 40 times",
                "PATCH",
                Half,
                Utf8(Many("""{"op": "copy", "from": "", "path": "/-"}""", 40)),
                "DocumentBytes",
                Patch
            ),
            new(
                "a patch of 10,001 operations",
                "PATCH",
                Half,
                Utf8(Many("""{"op": "remove", "path": "/0"}""", 10_001)),
                "BulkItems",
                Patch
            ),
            new("a million nested arrays", "PUT", "/api/state/k", Utf8(new string('[', 1_000_000)), "Nesting"),
            new(
                "a batch of 101 operations",
                "POST",
                "/api/batch",
                Utf8($$"""{"operations": {{Many("""{"event": {"name": "e"}}""", 101)}}}"""),
                "BatchOperations"
            ),
            new(
                "900,000 jobs",
                "POST",
                "/api/jobs/bulk",
                Utf8($$"""{"jobs": {{Many("""{"kind": "noop"}""", 900_000)}}}"""),
                "BulkItems"
            ),
            new("8,000,000 errors", "POST", "/api/errors", Utf8(Many("0", 8_000_000)), "BulkItems"),
            new(
                "a job of 1.2 MB among others",
                "POST",
                "/api/jobs/bulk",
                Utf8($$"""{"jobs": [{"kind": "noop"}, {"kind": "noop", "args": [{{LongText}}, {{LongText}}]}]}"""),
                "BodyBytes"
            ),
            new(
                "a job with 8,000,000 values",
                "POST",
                "/api/jobs/bulk",
                Utf8($$"""{"jobs": [{"kind": "noop", "args": {{Many("0", 8_000_000)}}}]}"""),
                "BodyValues"
            ),
            new(
                "an envelope of 8,000,000 values",
                "POST",
                "/api/1/envelope/",
                Utf8($"{{}}\n{string.Concat(Enumerable.Repeat(DenseEvent, 16))}"),
                "BodyValues"
            ),
            new(
                "an envelope's header of 2 MB",
                "POST",
                "/api/1/envelope/",
                Utf8($$"""{"a": {{Many("0", 1_000_000)}}}"""),
                "BodyBytes"
            ),
            new(
                "101 topics",
                "GET",
                $"/api/stream?topics={string.Join(',', Enumerable.Range(0, 101).Select(n => $"state:{n}"))}",
                null,
                "StreamTopics"
            ),
            new("a page of 1,001", "GET", "/api/state?limit=1001", null, "1 to 1000"),
            new("a key of 201 characters", "GET", $"/api/state/{new string('k', 201)}", null, "1 to 200"),
        ];
    }

    public static string Many(string item, int count) => $"[{string.Join(',', Enumerable.Repeat(item, count))}]";

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    // A gigabyte of zeros, as many members of one gzip stream.
    private static byte[] Bomb()
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.SmallestSize))
        {
            gzip.Write(new byte[20 << 20]);
        }

        return [.. Enumerable.Repeat(member.ToArray(), 50).SelectMany(bytes => bytes)];
    }
}
