namespace Tandem.Data;

/// <summary>A queue's settings. A null limit means that there is none.</summary>
internal sealed record QueueRow(
    string Name,
    bool Paused,
    int? Concurrency,
    int PerKeyConcurrency,
    int? RateLimit,
    TimeSpan? RatePeriod
);
