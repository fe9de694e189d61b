using System.Collections.Concurrent;
using Microsoft.AspNetCore.Hosting;

namespace Tandem.Tests;

/// <summary>
/// An HTTP server on loopback for jobs and polls to call. Requests to <c>/hold</c> wait until
/// they are released.
/// </summary>
internal sealed class TargetServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly ConcurrentQueue<ReceivedRequest> _received = new();
    private readonly ConcurrentDictionary<ReceivedRequest, TaskCompletionSource> _held = new();
    private volatile bool _isOpen;
    private int _maxHeld;

    private TargetServer(Func<HttpContext, int, Task>? answer, int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls($"http://127.0.0.1:{port}");
        _app = builder.Build();
        _app.Run(context => HandleAsync(context, answer));
    }

    public string Url => _app.Urls.First();

    public string HoldUrl => Url + "/hold";

    public IReadOnlyList<ReceivedRequest> Requests => [.. _received];

    public IReadOnlyList<ReceivedRequest> Held => [.. _held.Keys];

    /// <summary>The largest number of requests that were held at once.</summary>
    public int MaxHeld => _maxHeld;

    /// <summary>The ids of the probes that have called, in order.</summary>
    public IReadOnlyList<string> Jobs => [.. _received.Select(request => request.Query["job"])];

    /// <summary>
    /// Starts a server whose answer may depend on the number of the request, counted from 1.
    /// The default is an empty 200.
    /// </summary>
    public static async Task<TargetServer> StartAsync(Func<HttpContext, int, Task>? answer = null, int port = 0)
    {
        var target = new TargetServer(answer, port);
        await target._app.StartAsync();
        return target;
    }

    public static Task<TargetServer> StartAsync(Func<int, int> status) =>
        StartAsync(
            (context, number) =>
            {
                context.Response.StatusCode = status(number);
                return Task.CompletedTask;
            }
        );

    public void Release(Func<ReceivedRequest, bool> which)
    {
        foreach (var (request, gate) in _held.Where(held => which(held.Key)))
        {
            _held.TryRemove(request, out _);
            gate.TrySetResult();
        }
    }

    /// <summary>Releases what is held, and holds nothing from now on.</summary>
    public void StopHolding()
    {
        _isOpen = true;
        Release(_ => true);
    }

    public async ValueTask DisposeAsync()
    {
        StopHolding();
        await _app.DisposeAsync();
    }

    private static async Task<ReceivedRequest> ReadAsync(HttpRequest request)
    {
        var query = request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString());
        var headers = request.Headers.ToDictionary(
            pair => pair.Key,
            pair => pair.Value.ToString(),
            StringComparer.OrdinalIgnoreCase
        );
        var body = await new StreamReader(request.Body).ReadToEndAsync();
        return new ReceivedRequest(request.Method, request.Path, query, headers, body, DateTimeOffset.UtcNow);
    }

    private async Task HandleAsync(HttpContext context, Func<HttpContext, int, Task>? answer)
    {
        var request = await ReadAsync(context.Request);
        _received.Enqueue(request);

        if (context.Request.Path == "/hold")
        {
            await HoldAsync(request, context.RequestAborted);
        }
        else if (answer is not null)
        {
            await answer(context, _received.Count);
        }
    }

    private async Task HoldAsync(ReceivedRequest request, CancellationToken aborted)
    {
        var gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _held[request] = gate;
        lock (_held)
        {
            _maxHeld = Math.Max(_maxHeld, _held.Count);
        }

        if (!_isOpen)
        {
            await gate.Task.WaitAsync(aborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _held.TryRemove(request, out _);
    }
}
