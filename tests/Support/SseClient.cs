using System.Net.ServerSentEvents;

namespace Tandem.Tests;

/// <summary>A client of <c>/api/stream</c>, which reads with .NET's own SSE parser.</summary>
internal sealed class SseClient(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> frames) : IDisposable
{
    /// <summary>The id of the last frame that was read.</summary>
    public string Cursor { get; private set; } = "";

    /// <summary>The frame that opened the stream.</summary>
    public SseFrame First { get; private set; } = null!;

    public static async Task<SseClient> OpenAsync(
        ApiClient api,
        string topics,
        string? after = null,
        params string[] headers
    )
    {
        var path = $"/api/stream?topics={Uri.EscapeDataString(topics)}";
        if (after is not null)
        {
            headers = [.. headers, $"Last-Event-ID: {after}"];
        }

        var response = await api.OpenAsync("GET", path, body: null, headers);
        if (!response.IsSuccessStatusCode)
        {
            Assert.Fail(await response.Content.ReadAsStringAsync());
        }

        var parser = SseParser.Create(await response.Content.ReadAsStreamAsync());
        var stream = new SseClient(response, parser.EnumerateAsync().GetAsyncEnumerator());
        stream.First = await stream.NextAsync();
        return stream;
    }

    public async Task<SseFrame> NextAsync() =>
        await NextOrEndAsync() ?? throw new InvalidOperationException("The stream has ended.");

    /// <summary>Skips frames until one meets the condition.</summary>
    public async Task<SseFrame> UntilAsync(Func<SseFrame, bool> condition)
    {
        while (true)
        {
            var frame = await NextAsync();
            if (condition(frame))
            {
                return frame;
            }
        }
    }

    /// <summary>The next frame, or null if the stream has ended or broken.</summary>
    public async Task<SseFrame?> NextOrEndAsync()
    {
        try
        {
            if (!await frames.MoveNextAsync().AsTask().WaitAsync(TestTimeout))
            {
                return null;
            }

            Cursor = frames.Current.EventId!;
            return new SseFrame(frames.Current.EventType, Cursor, frames.Current.Data);
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => response.Dispose();
}
