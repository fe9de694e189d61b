namespace Tandem.Jobs;

/// <summary>What holds a queue's jobs back, across the cluster. A job that is held back occupies no worker.</summary>
public sealed record QueueLimits
{
    private const int MaxPerKeyConcurrency = 10_000;
    private const int MaxRateLimit = 1_000_000;

    private static readonly TimeSpan MinRatePeriod = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan MaxRatePeriod = TimeSpan.FromDays(1);

    /// <summary>The most jobs that run at once. The default is no limit.</summary>
    public int? Concurrency { get; init; }

    /// <summary>The most jobs with one concurrency key that run at once. The default is 1, which keeps their order.</summary>
    public int PerKeyConcurrency { get; init; } = 1;

    /// <summary>The most jobs that start in any window of time. The default is no limit.</summary>
    public RateLimit? RateLimit { get; init; }

    internal void Check(FieldErrors errors)
    {
        if (Concurrency < 1)
        {
            errors.Add("concurrency", "Must be 1 or more. To stop the queue, pause it.");
        }

        errors.Add("perKeyConcurrency", Numbers.FindRangeError(PerKeyConcurrency, 1, MaxPerKeyConcurrency));
        errors.Add("rateLimit.limit", Numbers.FindRangeError(RateLimit?.Limit, 1, MaxRateLimit));
        errors.Add("rateLimit.per", Durations.FindRangeError(RateLimit?.Per, MinRatePeriod, MaxRatePeriod));
    }
}
