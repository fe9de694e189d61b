using System.Collections.Concurrent;

namespace Tandem.Tests;

/// <summary>A mixed load that notes everything in a <see cref="Ledger"/>: orders, lone writes, error reports, subscribers, polls and a schedule.</summary>
internal sealed class Workload(Api api) : IAsyncDisposable
{
    public const string JobFailure = "Shipping broke";

    // Reloading nginx closes kept connections under a client that is about to use them.
    private const string OwnConnection = "Connection: close";

    /// <summary>The runner runs the first itself, and the second as a job.</summary>
    public static readonly Dictionary<string, TimeSpan> Polls = new()
    {
        ["fast"] = TimeSpan.FromMilliseconds(200),
        ["slow"] = TimeSpan.FromSeconds(5),
    };

    private readonly ConcurrentDictionary<string, int> _openCalls = new();
    private readonly ConcurrentDictionary<Sse, bool> _streams = new();
    private readonly List<Task> _writers = [];
    private readonly List<Task> _subscribers = [];
    private Target _source = null!;
    private long _lastOrder;
    private volatile bool _isStopped;
    private volatile bool _isDisposed;

    public Ledger Ledger { get; } = new();

    public static async Task<Workload> StartAsync(Api api, TestDatabase database)
    {
        var load = new Workload(api);
        await database.Sql.ExecuteAsync("CREATE TABLE shipment (n bigint NOT NULL)");
        await load.BeginAsync();
        return load;
    }

    public static object[] OperationsOf(long order) =>
        [
            new
            {
                job = new
                {
                    kind = "probe",
                    queue = "shipping",
                    args = new
                    {
                        sql = "INSERT INTO shipment VALUES (@number)",
                        number = order,
                        failures = order % 10 == 1 ? 1 : 0,
                        failWith = JobFailure,
                    },
                    retry = new { maxAttempts = 100 },
                    concurrencyKey = order % 4 == 0 ? $"customer{order % 7}" : null,
                },
            },
            new { state = new { key = $"order.{order}", action = "increment" } },
            new { state = new { key = "sold", action = "increment" } },
            new { @event = new { name = "order", data = order } },
            new { action = new { component = "till:main", name = "ring" } },
        ];

    public async Task DefinePollAsync(string id, string callingAs, TimeSpan interval) =>
        (
            await api.PutAsync(
                $"/api/polls/{id}",
                new { http = new { url = $"{_source.Url}/{callingAs}" }, interval = Durations.Format(interval) }
            )
        ).Is(201);

    /// <summary>Most clients repeat a request under its idempotency key. Every fifth gives up at once, and leaves its order in doubt.</summary>
    public async Task OrderAsync()
    {
        var order = Interlocked.Increment(ref _lastOrder);
        for (var attempts = order % 5 == 0 ? 1 : 40; attempts > 0 && !_isDisposed; attempts--)
        {
            if (
                await SendAsync("/api/batch", new { operations = OperationsOf(order) }, $"Idempotency-Key: {order}") is
                { } reply
            )
            {
                Ledger.Orders[order] = reply["results.0.id"]!;
                return;
            }

            await Task.Delay(500);
        }
    }

    /// <summary>Ends the writing. Subscribers, polls and the schedule go on.</summary>
    public Task StopAsync()
    {
        _isStopped = true;
        return Task.WhenAll(_writers);
    }

    public async ValueTask DisposeAsync()
    {
        _isDisposed = true;
        await StopAsync();
        _streams.Keys.ToList().ForEach(stream => stream.Dispose());
        await Task.WhenAll(_subscribers);
        await _source.DisposeAsync();
    }

    private async Task BeginAsync()
    {
        _source = await Target.StartAsync((context, _) => AnswerPollAsync(context));
        await Task.WhenAll(Polls.Select(poll => DefinePollAsync(poll.Key, poll.Key, poll.Value)));
        (
            await api.PutAsync(
                "/api/schedules/tick",
                new { every = "1s", job = new { kind = "noop", queue = "ticks" } }
            )
        ).Is(201);
        foreach (var seen in Ledger.Seen)
        {
            using var first = await Sse.OpenAsync(api, "event:order", null, OwnConnection);
            _subscribers.Add(SubscribeAsync(first.Cursor, seen));
        }

        Func<Task>[] clients = [OrderAsync, OrderAsync, OrderAsync, VoteAsync, VoteAsync, ReportAsync];
        _writers.AddRange(
            clients.Select(async step =>
            {
                for (; !_isStopped; await Task.Delay(120))
                {
                    await step();
                }
            })
        );
    }

    private async Task VoteAsync() =>
        Ledger.Votes.Enqueue(Numbers.ParseId((await SendAsync("/api/state/votes/actions/increment", null))?["value"]));

    private async Task ReportAsync() =>
        Ledger.Reports.Enqueue(
            await SendAsync(
                "/api/errors",
                new
                {
                    type = "Reported",
                    message = "It broke",
                    service = "client",
                }
            )
                is { } reply
                ? Guid.Parse(reply["ids.0"]!)
                : null
        );

    private async Task<Answer?> SendAsync(string path, object? body, params string[] headers)
    {
        var reply = await api.TrySendAsync("POST", path, body, [.. headers, OwnConnection]);
        if (reply.Status is >= 200 and < 300)
        {
            return reply;
        }

        Ledger.Failures.Enqueue(
            $"{reply.Status} {(reply.Status == 0 ? reply.Text : reply.Text.StartsWith('{') ? reply["code"] : "from nginx")}"
        );
        return null;
    }

    private async Task SubscribeAsync(string cursor, ConcurrentQueue<long> seen)
    {
        for (; !_isDisposed; await Task.Delay(100))
        {
            // However it breaks, the subscriber comes back with its cursor.
            await Record.ExceptionAsync(async () =>
            {
                using var stream = await Sse.OpenAsync(api, "event:order", cursor, OwnConnection);
                _streams[stream] = true;
                for (var frame = stream.First; frame is not null && !_isDisposed; frame = await stream.NextOrEndAsync())
                {
                    cursor = frame.Id;
                    if (frame.Kind != "ready")
                    {
                        seen.Enqueue(Numbers.ParseId(frame["data"]) ?? -1);
                    }
                }
            });
        }
    }

    private async Task AnswerPollAsync(HttpContext context)
    {
        var poll = context.Request.Path.Value![1..];
        if (_openCalls.AddOrUpdate(poll, 1, (_, open) => open + 1) > 1)
        {
            Ledger.Overlaps.Enqueue($"{poll} at {Ledger.Clock.Elapsed}");
        }

        var calls = Ledger.PollCalls.AddOrUpdate(poll, 1, (_, calls) => calls + 1);
        await Task.Delay(90, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _openCalls.AddOrUpdate(poll, 0, (_, open) => open - 1);
        await context.Response.WriteAsync(Numbers.Text(calls));
    }
}
