using System.IO.Compression;
using System.Text;

namespace Tandem.Tests;

/// <summary>A request that exceeds one of the default limits.</summary>
/// <param name="Name">What is too large, in words for a report.</param>
/// <param name="Method">The HTTP method.</param>
/// <param name="Path">The path and query.</param>
/// <param name="Body">The body, which is JSON unless the header says otherwise.</param>
/// <param name="Limit">Text that the refusal must contain, since it names the limit.</param>
/// <param name="Header">A content header to set, as <c>Name: value</c>.</param>
internal sealed record OversizedRequest(
    string Name,
    string Method,
    string Path,
    byte[]? Body,
    string Limit,
    string? Header = null
)
{
    /// <summary>Put <see cref="HalfFullDocument"/> at this path before sending the requests.</summary>
    public const string HalfFullDocumentPath = "/api/state/half";

    private const int Mebibyte = 1 << 20;
    private const string GzipHeader = "Content-Encoding: gzip";
    private const string PatchHeader = "Content-Type: application/json-patch+json";
    private const string DocumentPath = "/api/state/k";
    private const string BulkJobsPath = "/api/jobs/bulk";
    private const string ErrorsPath = "/api/errors";
    private const string EnvelopePath = "/api/1/envelope/";

    /// <summary>A document of a little over half the largest size, so that doubling it passes the limit.</summary>
    public static string HalfFullDocument => $"[{LongJsonString}]";

    private static string LongJsonString => $"\"{new string('x', 600_000)}\"";

    public static OversizedRequest[] All() =>
        [.. LargeBodies(), .. LargeDocuments(), .. LargeBatches(), .. LargeEnvelopes(), .. LargeUrls()];

    /// <summary>A JSON array that repeats one item.</summary>
    public static string JsonArrayOf(string item, int count) => $"[{string.Join(',', Enumerable.Repeat(item, count))}]";

    private static OversizedRequest[] LargeBodies()
    {
        var bomb = CreateGzipBomb();
        var overlongBulkBody = new byte[(16 * Mebibyte) + 1];
        return
        [
            new("a body of 1 MiB and a byte", "PUT", DocumentPath, new byte[Mebibyte + 1], "BodyBytes"),
            new("a bulk body of 16 MiB and a byte", "POST", BulkJobsPath, overlongBulkBody, "BulkBodyBytes"),
            new("a gzip bomb", "PUT", DocumentPath, bomb, "BodyBytes", GzipHeader),
            new("a gzip bomb of errors", "POST", ErrorsPath, bomb, "BulkBodyBytes", GzipHeader),
            new("a gzip bomb in an envelope", "POST", EnvelopePath, bomb, "BulkBodyBytes", GzipHeader),
        ];
    }

    private static OversizedRequest[] LargeDocuments()
    {
        var append = Utf8($$"""{"value": {{LongJsonString}}}""");
        var doublingPatch = Utf8(JsonArrayOf("""{"op": "copy", "from": "", "path": "/-"}""", 40));
        var longPatch = Utf8(JsonArrayOf("""{"op": "remove", "path": "/0"}""", 10_001));
        var nestedArrays = Utf8(new string('[', 1_000_000));
        return
        [
            new("an append past 1 MiB", "POST", $"{HalfFullDocumentPath}/actions/append", append, "DocumentBytes"),
            new(
                "a patch that doubles 40 times",
                "PATCH",
                HalfFullDocumentPath,
                doublingPatch,
                "DocumentBytes",
                PatchHeader
            ),
            new("a patch of 10,001 operations", "PATCH", HalfFullDocumentPath, longPatch, "BulkItems", PatchHeader),
            new("a million nested arrays", "PUT", DocumentPath, nestedArrays, "Nesting"),
        ];
    }

    private static OversizedRequest[] LargeBatches()
    {
        var manyOperations = Utf8($$"""{"operations": {{JsonArrayOf("""{"event": {"name": "e"}}""", 101)}}}""");
        var manyJobs = Utf8($$"""{"jobs": {{JsonArrayOf("""{"kind": "noop"}""", 900_000)}}}""");
        var manyErrors = Utf8(JsonArrayOf("0", 8_000_000));
        var longArguments = $"[{LongJsonString}, {LongJsonString}]";
        var longJob = Utf8($$"""{"jobs": [{"kind": "noop"}, {"kind": "noop", "args": {{longArguments}}}]}""");
        var denseJob = Utf8($$"""{"jobs": [{"kind": "noop", "args": {{JsonArrayOf("0", 8_000_000)}}}]}""");
        return
        [
            new("a batch of 101 operations", "POST", "/api/batch", manyOperations, "BatchOperations"),
            new("900,000 jobs", "POST", BulkJobsPath, manyJobs, "BulkItems"),
            new("8,000,000 errors", "POST", ErrorsPath, manyErrors, "BulkItems"),
            new("a job of 1.2 MB among others", "POST", BulkJobsPath, longJob, "BodyBytes"),
            new("a job with 8,000,000 values", "POST", BulkJobsPath, denseJob, "BodyValues"),
        ];
    }

    private static OversizedRequest[] LargeEnvelopes()
    {
        var denseEvent = $"{{\"type\": \"event\"}}\n{{\"extra\": {JsonArrayOf("0", 500_000)}}}\n";
        var denseEnvelope = Utf8("{}\n" + string.Concat(Enumerable.Repeat(denseEvent, 16)));
        var longHeader = Utf8($$"""{"a": {{JsonArrayOf("0", 1_000_000)}}}""");
        return
        [
            new("an envelope of 8,000,000 values", "POST", EnvelopePath, denseEnvelope, "BodyValues"),
            new("an envelope's header of 2 MB", "POST", EnvelopePath, longHeader, "BodyBytes"),
        ];
    }

    private static OversizedRequest[] LargeUrls()
    {
        var topics = string.Join(',', Enumerable.Range(0, 101).Select(index => $"state:{index}"));
        var longKey = new string('k', 201);
        return
        [
            new("101 topics", "GET", $"/api/stream?topics={topics}", Body: null, "StreamTopics"),
            new("a page of 1,001", "GET", "/api/state?limit=1001", Body: null, "1 to 1000"),
            new("a key of 201 characters", "GET", $"/api/state/{longKey}", Body: null, "1 to 200"),
        ];
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    // Inflates to a gigabyte of zeros. Gzip streams can be joined, so 20 MiB is compressed once and repeated.
    private static byte[] CreateGzipBomb()
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.SmallestSize))
        {
            gzip.Write(new byte[20 * Mebibyte]);
        }

        return [.. Enumerable.Repeat(compressed.ToArray(), 50).SelectMany(bytes => bytes)];
    }
}
