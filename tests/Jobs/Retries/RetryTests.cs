using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using CsCheck;
using Npgsql;

namespace Tandem.Tests;

public sealed class RetryTests : IDisposable
{
    private static readonly RetryStrategy AtOnce = new() { Strategy = Backoff.Immediate, MaxAttempts = 3 };

    private readonly OfflineServices _services = new();

    public void Dispose() => _services.Dispose();

    [Theory]
    [InlineData("immediate")]
    [InlineData("fixed", 100.0, 100.0, 100.0, 100.0)]
    [InlineData("linear", 100.0, 200.0, 300.0, 400.0)]
    [InlineData("Exponential", 100.0, 300.0, 900.0, 1000.0)]
    public async Task A_strategy_from_JSON_waits_as_it_says(string strategy, params double[] waits)
    {
        var parsed = JsonBinder.Bind<RetryStrategy>(
            JsonElement.Parse(
                $$"""{"strategy": "{{strategy}}", "maxAttempts": 5, "delay": "100ms", "maxDelay": "1s", "multiplier": 3}"""
            )
        );
        var result = await RunAsync(parsed, attempt => throw new IOException($"try {attempt}"));
        Assert.Equal(waits, _services.Clock.WaitsInMs);
        Assert.Equal(
            (false, "try 5", 5, waits.Sum()),
            (result.Succeeded, result.Exception!.Message, result.Attempts, result.Elapsed.TotalMilliseconds)
        );
    }

    [Fact]
    public void A_strategy_reads_with_plain_serializer_options_too() =>
        Assert.Equal(
            new RetryStrategy { Strategy = Backoff.Linear, Delay = TimeSpan.FromSeconds(2) },
            JsonSerializer.Deserialize<RetryStrategy>(
                """{"strategy": "linear", "delay": "2s"}""",
                JsonSerializerOptions.Web
            )
        );

    [Fact]
    public void No_wait_is_negative_over_its_cap_or_shorter_than_the_one_before() =>
        Gen.Select(
                Gen.Enum<Backoff>(),
                Gen.OneOf(Gen.Int[1, 70], Gen.Int[1, int.MaxValue - 1]),
                Gen.Int[0, 100_000],
                Gen.Int[1, 1000]
            )
            .ForAll(
                parts =>
                {
                    var (backoff, failures, delay, multiplier) = parts;
                    var strategy = new RetryStrategy
                    {
                        Strategy = backoff,
                        Delay = TimeSpan.FromMilliseconds(delay),
                        Multiplier = multiplier,
                    };
                    var plain = strategy with
                    {
                        Strategy = backoff == Backoff.ExponentialJitter ? Backoff.Exponential : backoff,
                    };
                    Assert.InRange(
                        strategy.DelayAfter(failures),
                        plain.DelayAfter(failures) / 2,
                        plain.DelayAfter(failures)
                    );
                    Assert.InRange(plain.DelayAfter(failures + 1), plain.DelayAfter(failures), strategy.MaxDelay);
                },
                5000
            );

    [Fact]
    public void Jitter_spreads_the_waits() =>
        Assert.True(Enumerable.Range(0, 100).Select(_ => RetryStrategy.Slow.DelayAfter(3)).Distinct().Count() > 50);

    [Fact]
    public void Each_preset_knows_what_is_transient()
    {
        Exception[] failures =
        [
            Postgres("40P01"),
            new NpgsqlException("lost", new IOException()),
            Postgres("23505"),
            new HttpRequestException(null, null, HttpStatusCode.ServiceUnavailable),
            new HttpRequestException(null, null, HttpStatusCode.NotFound),
            new TimeoutException(),
            new SocketException(),
            new InvalidOperationException("connection timeout"),
        ];
        Assert.Equal(
            [true, true, false, false, false, false, false, false],
            failures.Select(RetryStrategy.Database.IsWorthRetrying)
        );
        Assert.Equal(
            [false, false, false, true, false, true, true, false],
            failures.Select(RetryStrategy.Http.IsWorthRetrying)
        );
        Assert.Equal(
            [false, false, false, false, false, true, true, false],
            failures.Select(RetryStrategy.Cache.IsWorthRetrying)
        );
        Assert.Equal(
            [100, 500, 2000],
            new[] { RetryStrategy.Fast, RetryStrategy.Medium, RetryStrategy.Slow }.Select(preset =>
                preset.Delay.TotalMilliseconds
            )
        );
    }

    [Fact]
    public async Task Retry_after_is_honoured_unless_it_is_too_long_to_wait_for()
    {
        var result = await RunAsync(AtOnce, attempt =>
            throw new TandemException(ErrorCodes.RateLimited).WithRetryDelay(
                TimeSpan.FromSeconds(attempt == 1 ? 7 : 3600)
            )
        );
        Assert.Equal([7000], _services.Clock.WaitsInMs);
        Assert.Equal(2, result.Attempts);
    }

    [Fact]
    public async Task A_lasting_failure_and_a_cancellation_are_never_retried()
    {
        var eager = AtOnce with { RetryOn = _ => true };
        Assert.Equal(1, (await RunAsync(eager, _ => throw new TandemException(ErrorCodes.Invalid))).Attempts);
        Assert.Equal(1, (await RunAsync(eager, _ => throw new OperationCanceledException())).Attempts);

        using var cancel = new CancellationTokenSource();
        var waiting = _services
            .Get<Retries>()
            .RunAsync<int>("call", RetryStrategy.Slow, _ => throw new IOException(), cancellationToken: cancel.Token);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
    }

    [Fact]
    public async Task An_operation_can_clean_up_and_veto()
    {
        List<string> steps = [];
        var hooks = new RetryHooks
        {
            MayRetry = (_, attempt) => attempt < 2,
            BeforeRetry = (failure, token) => Task.Run(() => steps.Add($"clean {failure.Message}"), token),
        };
        await RunAsync(
            AtOnce,
            attempt =>
            {
                steps.Add($"try {attempt}");
                throw new IOException($"{attempt}");
            },
            hooks
        );
        Assert.Equal(["try 1", "clean 1", "try 2"], steps);

        var broken = await RunAsync(
            AtOnce,
            _ => throw new IOException(),
            new() { BeforeRetry = (_, _) => throw new InvalidOperationException() }
        );
        Assert.Equal((1, typeof(InvalidOperationException)), (broken.Attempts, broken.Exception!.GetType()));
    }

    [Fact]
    public async Task Attempts_are_observable_and_feed_the_statistics()
    {
        var retries = _services.Get<Retries>();
        List<string> seen = [];
        retries.Attempted += _ => throw new InvalidOperationException("A broken observer.");
        retries.Attempted += attempt => seen.Add($"{attempt.Operation} {attempt.Attempt} {attempt.Outcome}");
        await RunAsync(AtOnce, _ => 1, name: "easy");
        var shaky = await RunAsync(
            AtOnce,
            attempt =>
            {
                if (attempt == 1)
                {
                    throw new TimeoutException();
                }

                return attempt;
            },
            name: "shaky"
        );
        Assert.Equal(2, shaky.ValueOrThrow());
        await RunAsync(AtOnce, _ => throw new IOException(), name: "dead");
        await RunAsync(AtOnce, _ => throw new TandemException(ErrorCodes.NotFound), name: "wrong");

        Assert.Equal(
            [
                "easy 1 Succeeded",
                "shaky 1 Retrying",
                "shaky 2 Succeeded",
                "dead 1 Retrying",
                "dead 2 Retrying",
                "dead 3 Exhausted",
                "wrong 1 GaveUp",
            ],
            seen
        );
        var statistics = retries.GetStatistics();
        Assert.Equal(
            (4, 0.5, 0.5, 1.75),
            (statistics.Calls, statistics.SuccessRate, statistics.RetryRate, statistics.MeanAttempts)
        );
        Assert.Equal([new("dead", 2), new("shaky", 1)], statistics.MostRetried);
        Assert.Equal(
            [new("IOException", 3), new("HTTP001", 1), new("TimeoutException", 1)],
            statistics.CommonestExceptions
        );
        Assert.Equal(7, _services.TakeReports().Count);
    }

    private static PostgresException Postgres(string state) => new("text", "ERROR", "ERROR", state);

    private Task<RunResult<int>> RunAsync(
        RetryStrategy strategy,
        Func<int, int> attempt,
        RetryHooks? hooks = null,
        string name = "call"
    )
    {
        var attempts = 0;
        return _services.Clock.RunAsync(
            _services.Get<Retries>().RunAsync(name, strategy, _ => Task.FromResult(attempt(++attempts)), hooks)
        );
    }
}
