namespace Tandem.Jobs;

/// <summary>Lets one operation have a say in its own retries.</summary>
public sealed record RetryHooks
{
    /// <summary>Gets the failure and the number of the attempt that failed. False ends the retries.</summary>
    public Func<Exception, int, bool>? MayRetry { get; init; }

    /// <summary>
    /// Cleans up after a failed attempt, before the wait for the next. If it throws, there is no next.
    /// </summary>
    public Func<Exception, CancellationToken, Task>? BeforeRetry { get; init; }
}
