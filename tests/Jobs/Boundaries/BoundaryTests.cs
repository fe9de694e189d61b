using Polly.CircuitBreaker;

namespace Tandem.Tests;

public sealed class BoundaryTests : IDisposable
{
    private readonly OfflineServices _services = new(tandem =>
        tandem
            .AddBoundary("plain", new())
            .AddBoundary("timed", new() { Timeout = TimeSpan.FromSeconds(5) })
            .AddBoundary(
                "breaker",
                new()
                {
                    Circuit = new()
                    {
                        FailureRatio = 1,
                        MinimumCalls = 3,
                        BreakDuration = TimeSpan.FromSeconds(20),
                    },
                }
            )
    );

    private Boundaries Boundaries => _services.Get<Boundaries>();

    public void Dispose() => _services.Dispose();

    [Fact]
    public async Task A_circuit_opens_refuses_tries_once_and_closes()
    {
        var breaker = Boundaries["breaker"];
        for (var call = 0; call < 3; call++)
        {
            await Assert.ThrowsAsync<IOException>(async () => await breaker.RunAsync(Fail));
        }

        _services.Clock.Advance(TimeSpan.FromSeconds(5));
        var refused = await breaker.TryRunAsync(Succeed);
        var cause = Assert.IsType<TandemException>(refused.Exception);
        Assert.Equal(
            (0, ErrorCodes.CircuitOpen, TimeSpan.FromSeconds(15)),
            (refused.Attempts, cause.Code, cause.RetryDelay)
        );

        _services.Clock.Advance(TimeSpan.FromSeconds(15));
        Assert.Equal(1, (await breaker.TryRunAsync(Fail)).Attempts);
        Assert.Equal(CircuitState.Open, breaker.State);

        _services.Clock.Advance(TimeSpan.FromSeconds(20));
        Assert.Equal("value", await breaker.RunAsync(Succeed));
        Assert.Equal(CircuitState.Closed, breaker.State);
    }

    // What the docs say about mapping a threshold onto Polly's ratio.
    [Fact]
    public async Task A_ratio_of_one_counts_failures_within_the_window_and_callers_mistakes_are_none()
    {
        var breaker = Boundaries["breaker"];
        await breaker.TryRunAsync<string>(_ => throw new TandemException(ErrorCodes.NotFound));
        await breaker.RunAllAsync([Fail, Fail, Fail, Fail]);
        Assert.Equal(CircuitState.Closed, breaker.State);

        _services.Clock.Advance(TimeSpan.FromSeconds(31));
        await breaker.RunAllAsync([Fail, Fail, Fail]);
        Assert.Equal(CircuitState.Open, breaker.State);
    }

    [Fact]
    public async Task A_timeout_cancels_the_call()
    {
        var seen = CancellationToken.None;
        var call = Boundaries["timed"]
            .RunAsync(token =>
            {
                seen = token;
                return Task.Delay(Timeout.Infinite, token);
            })
            .AsTask();
        _services.Clock.Advance(TimeSpan.FromSeconds(4.9));
        Assert.False(seen.IsCancellationRequested);

        _services.Clock.Advance(TimeSpan.FromSeconds(0.1));
        Assert.Equal(ErrorCodes.Timeout, (await Assert.ThrowsAsync<TandemException>(() => call)).Code);
        Assert.True(seen.IsCancellationRequested);
    }

    [Fact]
    public async Task Swallowed_failures_are_reported_and_the_others_are_the_callers()
    {
        var plain = Boundaries["plain"];
        Assert.Equal("value", await plain.RunOrDefaultAsync(Succeed, "default"));
        Assert.False((await plain.TryRunAsync(Fail)).Succeeded);
        Assert.Empty(_services.TakeReports());

        Assert.Equal("default", await plain.RunOrDefaultAsync(Fail, "default"));
        Assert.Equal("down", await plain.RunOrFallBackAsync(Fail, (failure, _) => Task.FromResult(failure.Message)));
        Assert.False(await plain.RunOptionalAsync(Fail));
        Assert.Equal(["plain", "plain", "plain"], _services.TakeReports().Select(report => report.Operation));
    }

    [Fact]
    public async Task When_the_fallback_fails_too_the_exception_holds_both_causes()
    {
        var failure = await Assert.ThrowsAsync<TandemException>(() =>
            Boundaries["plain"].RunOrFallBackAsync(Fail, (_, _) => throw new InvalidOperationException("empty"))
        );
        Assert.Equal(ErrorCodes.FallbackFailed, failure.Code);
        Assert.Equal(
            ["down", "empty"],
            Assert.IsType<AggregateException>(failure.InnerException).InnerExceptions.Select(cause => cause.Message)
        );
    }

    [Fact]
    public async Task The_callers_cancellation_gets_no_fallback()
    {
        using var cancel = new CancellationTokenSource();
        var call = Boundaries["timed"].RunOptionalAsync(token => Task.Delay(Timeout.Infinite, token), cancel.Token);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Empty(_services.TakeReports());
    }

    [Theory]
    [InlineData(0.5, false, 10)]
    [InlineData(0.3, true, 8)]
    [InlineData(0, true, 2)]
    public async Task A_bulk_run_keeps_each_items_error_and_stops_past_its_error_rate(
        double maxErrorRate,
        bool stopped,
        int tried
    )
    {
        var bulk = await Boundaries["plain"]
            .RunEachAsync(
                Enumerable.Range(1, 10),
                (item, _) =>
                {
                    if (item % 2 == 0)
                    {
                        throw new IOException($"{item}");
                    }

                    return Task.FromResult(item);
                },
                maxErrorRate
            );
        Assert.Equal(
            (stopped, tried, 10),
            (bulk.WasStopped, bulk.Results.Sum(result => result.Attempts), bulk.Results.Count)
        );
        Assert.Equal((1, "2"), (bulk.Results[0].Value, bulk.Results[1].Exception!.Message));
        Assert.All(bulk.Results.Skip(tried), result =>
            Assert.Equal(ErrorCodes.TooManyFailures, ErrorClassifier.CodeOf(result.Exception!))
        );
    }

    [Fact]
    public async Task Several_calls_run_at_once()
    {
        var second = new TaskCompletionSource<string>();
        var results = await Boundaries["plain"]
            .RunAllAsync([_ => second.Task, Fail, _ => Task.FromResult(second.TrySetResult("first") ? "third" : "")]);
        Assert.Equal(["first", null, "third"], results.Select(result => result.Value));
    }

    [Fact]
    public void Settings_override_single_values_and_declare_new_boundaries()
    {
        using var services = new OfflineServices(
            tandem => tandem.AddBoundary("card-payments", BoundaryOptions.ExternalService),
            "Boundaries:CARD_PAYMENTS:Retry:MaxAttempts=9",
            "Boundaries:CARD_PAYMENTS:Circuit:BreakDuration=2m",
            "Boundaries:ui:Timeout=0s",
            "Boundaries:ui:Circuit:Enabled=false",
            "Boundaries:search:Preset=fail-fast"
        );
        var boundaries = services.Get<Boundaries>();
        var expected = BoundaryOptions.ExternalService with
        {
            Retry = RetryStrategy.Http with { MaxAttempts = 9 },
            Circuit = new() { BreakDuration = TimeSpan.FromMinutes(2) },
        };
        Assert.Equal(expected, boundaries["card-payments"].Options);
        Assert.Same(boundaries["card-payments"], boundaries["CardPayments"]);
        Assert.Equal(new() { Retry = BoundaryOptions.Ui.Retry }, boundaries["ui"].Options);
        Assert.Equal(BoundaryOptions.FailFast, boundaries["search"].Options);
        Assert.Contains("'search'", Assert.Throws<ArgumentException>(() => boundaries["serch"]).Message);
    }

    [Theory]
    [InlineData("Boundaries:critcal:Timeout=1s", "Did you mean 'critical'")]
    [InlineData(
        "Boundaries:critical:Circuit:FailureRatio=50",
        "Tandem:Boundaries:critical:Circuit:FailureRatio is not valid"
    )]
    public void A_bad_boundary_setting_stops_the_start(string setting, string message)
    {
        using var services = new OfflineServices(null, setting);
        Assert.Contains(message, Assert.Throws<TandemException>(services.Get<Boundaries>).Message);
    }

    private static Task<string> Fail(CancellationToken token) => throw new IOException("down");

    private static Task<string> Succeed(CancellationToken token) => Task.FromResult("value");
}
