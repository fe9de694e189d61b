namespace Tandem.Data;

internal sealed record QueueRow(
    string Name,
    bool Paused,
    int? Concurrency,
    int PerKeyConcurrency,
    int? RateLimit,
    TimeSpan? RatePeriod
);
