namespace Tandem.Jobs;

/// <summary>
/// Runs a public method of an injectable class on an interval, once for the cluster. Its parameters can be services and
/// a cancellation token.
/// </summary>
/// <param name="interval">Such as <c>1s</c>, from 100 ms on.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PollAttribute(string interval) : Attribute
{
    /// <summary>The time from one run to the next.</summary>
    public string Interval { get; } = interval;

    /// <summary>The poll's id. The default is <c>attribute.Class.Method</c>.</summary>
    public string? Name { get; set; }

    /// <inheritdoc cref="PollOptions.Event"/>
    public string? Event { get; set; }

    /// <inheritdoc cref="PollOptions.StopOnError"/>
    public bool StopOnError { get; set; }

    /// <inheritdoc cref="PollOptions.Enabled"/>
    public bool Enabled { get; set; } = true;

    /// <inheritdoc cref="PollOptions.Timeout"/>
    public string? Timeout { get; set; }

    /// <summary>How the wait grows after failures.</summary>
    public Backoff Backoff { get; set; } = Backoff.ExponentialJitter;

    /// <summary>The wait after the first failure, such as <c>5s</c>.</summary>
    public string? RetryDelay { get; set; }

    /// <summary>The attempts of one run. The default is 3, or 1 with <see cref="StopOnError"/>.</summary>
    public int MaxAttempts { get; set; }
}
