using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;

namespace Tandem.LoadTests;

/// <summary>A server to send requests to, with the range of numbered keys that the requests are spread over.</summary>
internal sealed class Site(string url, string adminKey, int scale, ServerProcess? server = null) : IDisposable
{
    /// <summary>Part of every name that this run writes, so that runs against the same server do not collide.</summary>
    public static readonly string RunId = $"bench{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}";

    private const int KeysPerScale = 10_000;
    private const int SeedBatchSize = 100;
    private const int MaxParallelReads = 32;
    private const int MaxQuotedReplyLength = 300;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseCookies = false })
    {
        DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", adminKey) },
    };

    public string Url => url;

    public string AdminKey => adminKey;

    public int KeyCount => scale * KeysPerScale;

    /// <summary>The server's process, if the site owns it.</summary>
    public ServerProcess? Server => server;

    /// <summary>A client for a server that this run started, and that the caller stops.</summary>
    public static Site At(string url) => new(url, TandemNode.AdminKey, Databases.DefaultScale);

    public string RandomKey() => Numbers.Format(Random.Shared.Next(KeyCount));

    /// <summary>Returns the reply whatever its status.</summary>
    public async Task<HttpResponseMessage> SendRawAsync(string method, string path, HttpContent? content)
    {
        var address = url + path.Replace("%d", RandomKey(), StringComparison.Ordinal);
        using var message = new HttpRequestMessage(new HttpMethod(method), address) { Content = content };
        return await _http.SendAsync(message);
    }

    /// <summary>Returns the reply's body, or null if the server shed the request. Any other failure throws.</summary>
    public async Task<string?> TrySendAsync(Request request)
    {
        var content = request.Body is null ? null : new StringContent(request.Body, encoding: null, "application/json");
        using var reply = await SendRawAsync(request.Method, request.Path, content);
        var body = await reply.Content.ReadAsStringAsync();
        if (reply.IsSuccessStatusCode)
        {
            return body;
        }

        if (IsShed(reply))
        {
            return null;
        }

        var excerpt = StorableText.Truncate(body, MaxQuotedReplyLength);
        throw new InvalidOperationException($"{request.Method} {request.Path} gave {(int)reply.StatusCode}: {excerpt}");
    }

    /// <summary>Returns the reply's JSON. Any failure throws, and so does being shed.</summary>
    public async Task<JsonNode> SendAsync(Request request)
    {
        var body = await TrySendAsync(request);
        if (body is null)
        {
            throw new InvalidOperationException($"{request.Method} {request.Path} was shed.");
        }

        return JsonNode.Parse(body)!;
    }

    public Task<JsonNode> GetAsync(string path) => SendAsync(new Request("GET", path));

    /// <summary>Runs one operation of the batch API for each key.</summary>
    public Task SeedAsync(Func<int, object> operationForKey)
    {
        var batches = Enumerable.Range(0, KeyCount).Chunk(SeedBatchSize);
        return Parallel.ForEachAsync(batches, async (keys, _) =>
        {
            var body = TandemJson.Write(new { operations = keys.Select(operationForKey) });
            await SendAsync(new Request("POST", "/api/batch", body));
        });
    }

    /// <summary>Reads a path for each key, and adds up a number from each reply.</summary>
    public async Task<long> SumAsync(Func<int, string> pathForKey, Func<JsonNode, JsonNode?> selectNumber)
    {
        var sum = 0L;
        var options = new ParallelOptions { MaxDegreeOfParallelism = MaxParallelReads };
        await Parallel.ForAsync(0, KeyCount, options, async (key, _) =>
        {
            var reply = await GetAsync(pathForKey(key));
            Interlocked.Add(ref sum, (long)selectNumber(reply)!);
        });
        return sum;
    }

    public void Dispose()
    {
        _http.Dispose();
        server?.Dispose();
    }

    // A refusal without Retry-After is a failure, not proper shedding.
    private static bool IsShed(HttpResponseMessage reply)
    {
        var isRefusal = reply.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable;
        return isRefusal && reply.Headers.RetryAfter is not null;
    }
}
