namespace Tandem.Jobs;

/// <summary>
/// What a <see cref="Boundary"/> does around a call: it retries, outside a circuit breaker, outside a timeout.
/// </summary>
public sealed record BoundaryOptions
{
    /// <summary>
    /// For work that must not be given up lightly: 5 attempts, 30 s each, and a circuit that opens only when nearly all
    /// fail.
    /// </summary>
    public static BoundaryOptions Critical { get; } =
        new()
        {
            Retry = RetryStrategy.Medium with { MaxAttempts = 5 },
            Timeout = TimeSpan.FromSeconds(30),
            Circuit = new CircuitOptions { FailureRatio = 0.9, MinimumCalls = 20 },
        };

    /// <summary>
    /// For another service's API: <see cref="RetryStrategy.Http"/>, 10 s an attempt, and the default circuit.
    /// </summary>
    public static BoundaryOptions ExternalService { get; } =
        new()
        {
            Retry = RetryStrategy.Http,
            Timeout = TimeSpan.FromSeconds(10),
            Circuit = new CircuitOptions(),
        };

    /// <summary>
    /// For a database: <see cref="RetryStrategy.Database"/>, 15 s an attempt, and a circuit that breaks for 5 s.
    /// </summary>
    public static BoundaryOptions Database { get; } =
        new()
        {
            Retry = RetryStrategy.Database,
            Timeout = TimeSpan.FromSeconds(15),
            Circuit = new CircuitOptions { BreakDuration = TimeSpan.FromSeconds(5) },
        };

    /// <summary>
    /// For a part of a page that someone is waiting for: 2 attempts, 2 s each, and a circuit that breaks for 10 s.
    /// </summary>
    public static BoundaryOptions Ui { get; } =
        new()
        {
            Retry = RetryStrategy.Fast with { MaxAttempts = 2 },
            Timeout = TimeSpan.FromSeconds(2),
            Circuit = new CircuitOptions { BreakDuration = TimeSpan.FromSeconds(10) },
        };

    /// <summary>For work that nobody waits for: 5 slow attempts, 5 minutes each, and no circuit.</summary>
    public static BoundaryOptions BackgroundJob { get; } =
        new() { Retry = RetryStrategy.Slow with { MaxAttempts = 5 }, Timeout = TimeSpan.FromMinutes(5) };

    /// <summary>For debugging: one attempt, no timeout and no circuit.</summary>
    public static BoundaryOptions Development { get; } = new();

    /// <summary>For work with a good fallback: one attempt of 1 s, and a circuit that opens after 3 calls.</summary>
    public static BoundaryOptions FailFast { get; } =
        new()
        {
            Timeout = TimeSpan.FromSeconds(1),
            Circuit = new CircuitOptions { MinimumCalls = 3 },
        };

    /// <summary>The default is one attempt.</summary>
    public RetryStrategy Retry { get; init; } = RetryStrategy.None;

    /// <summary>After this long an attempt's token is cancelled. The default is no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The default is no circuit breaker.</summary>
    public CircuitOptions? Circuit { get; init; }

    // The ranges are Polly's own.
    internal void Check(FieldErrors errors)
    {
        var halfSecond = TimeSpan.FromMilliseconds(500);
        var day = TimeSpan.FromDays(1);
        RetryOverrides.Of(Retry).Check(errors.Under(nameof(Retry)));
        errors.Add(nameof(Timeout), Durations.FindRangeError(Timeout, TimeSpan.FromMilliseconds(10), day));
        errors.Add("Circuit.FailureRatio", Numbers.FindRangeError(Circuit?.FailureRatio, 0.01, 1));
        errors.Add("Circuit.MinimumCalls", Numbers.FindRangeError(Circuit?.MinimumCalls, 2, int.MaxValue));
        errors.Add("Circuit.Window", Durations.FindRangeError(Circuit?.Window, halfSecond, day));
        errors.Add("Circuit.BreakDuration", Durations.FindRangeError(Circuit?.BreakDuration, halfSecond, day));
    }
}
