namespace Tandem.Jobs;

/// <summary>How a poll runs.</summary>
public sealed record PollOptions
{
    /// <summary>The name of an event that is published with each new value.</summary>
    public string? Event { get; init; }

    /// <summary>
    /// Disables the poll, on every node and until it is enabled again, when all its attempts in a row have failed.
    /// </summary>
    public bool StopOnError { get; init; }

    /// <summary>False declares a poll that runs only once it is enabled.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>How long a run may take. The default is 30 seconds.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The attempts and waits after a failure.</summary>
    public RetryStrategy? Retry { get; init; }
}
