namespace Tandem.Jobs;

// The remarks of JobFactory list the steps that add an option.

/// <summary>Where, when and how one job runs. What is left out comes from its kind.</summary>
public sealed record JobOptions
{
    /// <summary>The queue.</summary>
    public string? Queue { get; init; }

    /// <summary>Higher goes first within the queue. The default is 0.</summary>
    public int Priority { get; init; }

    /// <summary>The job does not start before this instant, by PostgreSQL's clock.</summary>
    public DateTimeOffset? RunAt { get; init; }

    /// <summary>The job does not start before this much time has passed.</summary>
    public TimeSpan? Delay { get; init; }

    /// <summary>While an unfinished job has this key, that job stands in for the new one.</summary>
    public string? UniqueKey { get; init; }

    /// <summary>Jobs of one queue with this key run one at a time and in order, unless the queue allows more per key.</summary>
    public string? ConcurrencyKey { get; init; }

    /// <summary>The job waits until all of these have succeeded, and is cancelled if one of them is.</summary>
    public IReadOnlyList<long>? After { get; init; }

    /// <summary>How long an attempt may take.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The attempts and waits. Which failures are retried stays with the kind, because a function cannot be stored.</summary>
    public RetryStrategy? Retry { get; init; }

    /// <summary>Up to 20 labels by which the job can be found, such as <c>order:142</c>.</summary>
    public IReadOnlyList<string>? Tags { get; init; }
}
