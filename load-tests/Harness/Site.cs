using System.Net;
using System.Text.Json.Nodes;

namespace Tandem.LoadTests;

/// <summary>A server to send requests to. Its process is known only if this run started it.</summary>
internal sealed class Site(string url, string key, int scale, ServerProcess? server = null) : IDisposable
{
    /// <summary>In the names of all that this run writes, so that runs against one server keep apart.</summary>
    public static readonly string Run = $"bench{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}";

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseCookies = false })
    {
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    public string Url => url;

    public string Key => key;

    public int Keys => scale * 10_000;

    public ServerProcess? Server => server;

    /// <summary>A server that this run started.</summary>
    public static Site At(string url) => new(url, TandemNode.AdminKey, Databases.Usual);

    public string AnyKey() => Numbers.Text(Random.Shared.Next(Keys));

    public async Task<HttpResponseMessage> ExchangeAsync(string method, string path, HttpContent? content)
    {
        using var message = new HttpRequestMessage(
            new(method),
            url + path.Replace("%d", AnyKey(), StringComparison.Ordinal)
        )
        {
            Content = content,
        };
        return await _http.SendAsync(message);
    }

    /// <summary>Null if the server shed it properly. Any other failure throws.</summary>
    public async Task<string?> TrySendAsync(Request request)
    {
        using var reply = await ExchangeAsync(
            request.Method,
            request.Path,
            request.Body is null ? null : new StringContent(request.Body, null, "application/json")
        );
        var text = await reply.Content.ReadAsStringAsync();
        return reply.IsSuccessStatusCode ? text
            : reply
                is {
                    StatusCode: HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable,
                    Headers.RetryAfter: not null
                }
                ? null
            : throw new InvalidOperationException(
                $"{request.Method} {request.Path} gave {(int)reply.StatusCode}: {StorableText.Clip(text, 300)}"
            );
    }

    public async Task<JsonNode> SendAsync(Request request) =>
        JsonNode.Parse(
            await TrySendAsync(request)
                ?? throw new InvalidOperationException($"{request.Method} {request.Path} was shed.")
        )!;

    public Task<JsonNode> GetAsync(string path) => SendAsync(new("GET", path));

    /// <summary>Runs a batch operation for each key.</summary>
    public Task SeedAsync(Func<int, object> operation) =>
        Parallel.ForEachAsync(Enumerable.Range(0, Keys).Chunk(100), async (keys, _) =>
            await SendAsync(new("POST", "/api/batch", TandemJson.Write(new { operations = keys.Select(operation) })))
        );

    /// <summary>Adds up a number from each key's reply.</summary>
    public async Task<long> SumAsync(Func<int, string> path, Func<JsonNode, JsonNode?> number)
    {
        var sum = 0L;
        await Parallel.ForAsync(0, Keys, new ParallelOptions { MaxDegreeOfParallelism = 32 }, async (index, _) =>
            Interlocked.Add(ref sum, (long)number(await GetAsync(path(index)))!)
        );
        return sum;
    }

    public void Dispose()
    {
        _http.Dispose();
        server?.Dispose();
    }
}
