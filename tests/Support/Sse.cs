using System.Net.ServerSentEvents;

namespace Tandem.Tests;

/// <summary>A stream, read by .NET's own SSE parser.</summary>
internal sealed class Sse(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> frames) : IDisposable
{
    public string Cursor { get; private set; } = "";

    /// <summary>The frame that opened the stream.</summary>
    public Frame First { get; private set; } = null!;

    public static async Task<Sse> OpenAsync(Api api, string topics, string? after = null, params string[] headers)
    {
        var response = await api.OpenAsync(
            "GET",
            $"/api/stream?topics={Uri.EscapeDataString(topics)}",
            null,
            after is null ? headers : [.. headers, $"Last-Event-ID: {after}"]
        );
        Assert.True(
            response.IsSuccessStatusCode,
            response.IsSuccessStatusCode ? "" : await response.Content.ReadAsStringAsync()
        );
        var stream = new Sse(
            response,
            SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync().GetAsyncEnumerator()
        );
        stream.First = await stream.NextAsync();
        return stream;
    }

    public async Task<Frame> NextAsync() =>
        await NextOrEndAsync() ?? throw new InvalidOperationException("The stream has ended.");

    public async Task<Frame> UntilAsync(Func<Frame, bool> condition) =>
        await NextAsync() is var frame && condition(frame) ? frame : await UntilAsync(condition);

    public async Task<Frame?> NextOrEndAsync()
    {
        try
        {
            return await frames.MoveNextAsync().AsTask().WaitAsync(Patience)
                ? new(frames.Current.EventType, Cursor = frames.Current.EventId!, frames.Current.Data)
                : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => response.Dispose();
}
