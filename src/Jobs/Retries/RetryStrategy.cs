using System.Net.Sockets;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>When and how often to try again. Calls, jobs and polls all use this type.</summary>
public sealed record RetryStrategy
{
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromDays(1);

    /// <summary>One attempt only.</summary>
    public static RetryStrategy None { get; } = new() { MaxAttempts = 1 };

    /// <summary>Three attempts, starting 100 ms apart.</summary>
    public static RetryStrategy Fast { get; } = new() { Delay = TimeSpan.FromMilliseconds(100) };

    /// <summary>Three attempts, starting 500 ms apart.</summary>
    public static RetryStrategy Medium { get; } = new() { Delay = TimeSpan.FromMilliseconds(500) };

    /// <summary>Three attempts, starting 2 s apart.</summary>
    public static RetryStrategy Slow { get; } = new() { Delay = TimeSpan.FromSeconds(2) };

    /// <summary>
    /// Retries lost connections, deadlocks, serialization failures and lock timeouts, and nothing else.
    /// </summary>
    public static RetryStrategy Database { get; } =
        Fast with
        {
            MaxAttempts = 4,
            RetryOn = exception => IsInCategory(exception, "database"),
        };

    /// <summary>Retries connection failures, timeouts, and the statuses 408, 429 and 5xx, and nothing else.</summary>
    public static RetryStrategy Http { get; } =
        Medium with
        {
            MaxAttempts = 4,
            RetryOn = exception => IsInCategory(exception, "http") || IsTimeout(exception),
        };

    /// <summary>
    /// Retries a lost or slow connection once, quickly: reading from the source is better than waiting.
    /// </summary>
    public static RetryStrategy Cache { get; } =
        new()
        {
            Strategy = Backoff.Fixed,
            MaxAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(50),
            RetryOn = exception =>
                IsInCategory(exception, "cache") || IsTimeout(exception) || exception is SocketException or IOException,
        };

    /// <summary>
    /// What a job gets unless its kind or its request says otherwise: 15 attempts over two to three hours.
    /// </summary>
    public static RetryStrategy Jobs { get; } = new() { MaxAttempts = 15 };

    /// <summary>How the wait grows. The default is <see cref="Backoff.ExponentialJitter"/>.</summary>
    [JsonConverter(typeof(EnumNameConverterFactory))]
    public Backoff Strategy { get; init; } = Backoff.ExponentialJitter;

    /// <summary>The most attempts, counting the first. The default is 3.</summary>
    public int MaxAttempts { get; init; } = 3;

    /// <summary>The wait after the first failure. The default is 1 second.</summary>
    [JsonConverter(typeof(DurationConverter))]
    public TimeSpan Delay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The cap on the wait. The default is 1 hour.</summary>
    [JsonConverter(typeof(DurationConverter))]
    public TimeSpan MaxDelay { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The factor of the exponential strategies. The default is 2.</summary>
    public double Multiplier { get; init; } = 2;

    /// <summary>
    /// Narrows which failures are retried. A cancellation and a code that is not recoverable never are.
    /// </summary>
    [JsonIgnore]
    public Func<Exception, bool>? RetryOn { get; init; }

    /// <summary>The wait after the given number of failures, from 1.</summary>
    public TimeSpan DelayAfter(int failures)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(failures, 1);

        // Doubles overflow to infinity, which the cap takes care of.
        var factor = Strategy switch
        {
            Backoff.Immediate => 0,
            Backoff.Fixed => 1,
            Backoff.Linear => failures,
            _ => Math.Pow(Multiplier, failures - 1),
        };
        var ticks = Delay == TimeSpan.Zero ? 0 : Math.Min(Delay.Ticks * factor, MaxDelay.Ticks);
        if (Strategy == Backoff.ExponentialJitter)
        {
            ticks *= 0.5 + (Random.Shared.NextDouble() / 2);
        }

        return TimeSpan.FromTicks((long)ticks);
    }

    /// <summary>The wait after a number of failures, but no less than the last one's <c>Retry-After</c>.</summary>
    internal TimeSpan DelayAfter(int failures, Exception exception)
    {
        var backoff = DelayAfter(failures);
        var retryAfter = ErrorClassifier.RetryDelayOf(exception) ?? TimeSpan.Zero;
        if (retryAfter > MaxRetryAfter)
        {
            retryAfter = MaxRetryAfter;
        }

        return backoff > retryAfter ? backoff : retryAfter;
    }

    internal bool IsWorthRetrying(Exception exception) =>
        ErrorClassifier.CodeOf(exception).Recoverable && (RetryOn is null || RetryOn(exception));

    private static bool IsInCategory(Exception exception, string category) =>
        ErrorClassifier.CodeOf(exception).Category == category;

    private static bool IsTimeout(Exception exception) => ErrorClassifier.CodeOf(exception) == ErrorCodes.Timeout;
}
