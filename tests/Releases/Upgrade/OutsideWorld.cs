using System.Collections.Concurrent;
using System.Globalization;

namespace Tandem.Tests;

/// <summary>The server that the stored jobs and polls call.</summary>
internal sealed class OutsideWorld : IAsyncDisposable
{
    /// <summary>Fixed, because the stored URLs are encrypted. Neither the system nor other tests hand it out.</summary>
    public const string Url = "http://127.0.0.1:18473";

    public const string Credential = "Bearer not-a-secret";

    public const string SigningSecret = "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";

    private readonly ConcurrentDictionary<string, int> _values = new();
    private TargetServer _target = null!;

    /// <summary>The app's settings that name this server.</summary>
    public static string[] Settings =>
        [
            $"Errors:Alerts:WebhookUrl={Url}/down/alerts",
            $"Errors:Alerts:WebhookSecret={SigningSecret}",
            $"Polls:declared:Http:Url={Url}/down/declared?code=USD",
            $"Polls:declared:Http:Headers:Authorization={Credential}",
            "Polls:declared:Interval=1h",
        ];

    /// <summary>Waits while another run of the tests on this machine has the port.</summary>
    public static async Task<OutsideWorld> StartAsync()
    {
        var world = new OutsideWorld();
        await Eventually(world.TryListenAsync, failure => failure is null, $"{Url} to be free");
        return world;
    }

    /// <summary>Until it has a value, a path under <c>/down</c> answers 500, and any other an empty 200.</summary>
    public void Serve(string path, int value) => _values[path] = value;

    public ReceivedRequest[] RequestsTo(string path) => [.. _target.Requests.Where(request => request.Path == path)];

    public async Task<ReceivedRequest[]> WaitForAsync(string path, int count = 1)
    {
        await Eventually(() => RequestsTo(path).Length >= count, $"{count} requests to {path}");
        return RequestsTo(path);
    }

    public ValueTask DisposeAsync() => _target.DisposeAsync();

    private async Task<IOException?> TryListenAsync()
    {
        try
        {
            _target = await TargetServer.StartAsync(AnswerAsync, new Uri(Url).Port);
            return null;
        }
        catch (IOException failure)
        {
            await Task.Delay(500);
            return failure;
        }
    }

    private async Task AnswerAsync(HttpContext context, int number)
    {
        if (_values.TryGetValue(context.Request.Path, out var value))
        {
            context.Response.ContentType = "application/json";
            await context.Response.WriteAsync(value.ToString(CultureInfo.InvariantCulture));
        }
        else if (context.Request.Path.StartsWithSegments("/down", StringComparison.Ordinal))
        {
            context.Response.StatusCode = 500;
        }
    }
}
