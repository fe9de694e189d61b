using System.Collections.Concurrent;
using Microsoft.AspNetCore.Hosting;

namespace Tandem.Tests;

/// <summary>An HTTP server on loopback for jobs and polls to call. Requests to <c>/hold</c> wait until they are released.</summary>
internal sealed class Target : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly ConcurrentQueue<Received> _received = new();
    private readonly ConcurrentDictionary<Received, TaskCompletionSource> _held = new();
    private volatile bool _isOpen;
    private int _mostHeld;

    private Target(Func<HttpContext, int, Task>? answer, int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls($"http://127.0.0.1:{port}");
        _app = builder.Build();
        _app.Run(async context =>
        {
            var request = context.Request;
            var received = new Received(
                request.Method,
                request.Path,
                request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()),
                request.Headers.ToDictionary(
                    pair => pair.Key,
                    pair => pair.Value.ToString(),
                    StringComparer.OrdinalIgnoreCase
                ),
                await new StreamReader(request.Body).ReadToEndAsync(),
                DateTimeOffset.UtcNow
            );
            _received.Enqueue(received);
            await (
                request.Path == "/hold"
                    ? HoldAsync(received, context.RequestAborted)
                    : answer?.Invoke(context, _received.Count) ?? Task.CompletedTask
            );
        });
    }

    public string Url => _app.Urls.First();

    public string HoldUrl => Url + "/hold";

    public IReadOnlyList<Received> Requests => [.. _received];

    public IReadOnlyList<Received> Held => [.. _held.Keys];

    public int MostHeld => _mostHeld;

    /// <summary>The ids of the probes that have called, in order.</summary>
    public IReadOnlyList<string> Jobs => [.. _received.Select(request => request.Query["job"])];

    /// <summary>Starts a server whose answer may depend on the number of the request, from 1. The default is an empty 200.</summary>
    public static async Task<Target> StartAsync(Func<HttpContext, int, Task>? answer = null, int port = 0)
    {
        var target = new Target(answer, port);
        await target._app.StartAsync();
        return target;
    }

    public static Task<Target> StartAsync(Func<int, int> status) =>
        StartAsync((context, number) => Task.FromResult(context.Response.StatusCode = status(number)));

    public void Release(Func<Received, bool> which)
    {
        foreach (var (request, gate) in _held.Where(held => which(held.Key)))
        {
            _held.TryRemove(request, out _);
            gate.TrySetResult();
        }
    }

    /// <summary>Releases what is held, and holds nothing from now on.</summary>
    public void Open()
    {
        _isOpen = true;
        Release(_ => true);
    }

    public async ValueTask DisposeAsync()
    {
        Open();
        await _app.DisposeAsync();
    }

    private async Task HoldAsync(Received request, CancellationToken aborted)
    {
        var gate = _held[request] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_held)
        {
            _mostHeld = Math.Max(_mostHeld, _held.Count);
        }

        if (!_isOpen)
        {
            await gate.Task.WaitAsync(aborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _held.TryRemove(request, out _);
    }
}
