namespace Tandem.Jobs;

/// <summary>Where a failure was caught.</summary>
/// <param name="Operation">A route, job kind, poll or command. An exception's own operation takes its place.</param>
/// <param name="Component">The kind of work: <c>request</c>, <c>job</c>, <c>poll</c> and so on.</param>
/// <param name="Facts">What is known about that work, stored in the context under the component's name.</param>
internal sealed record ErrorOrigin(string Operation, string Component, object? Facts = null)
{
    public string? TraceId { get; init; }

    /// <summary>For a failure that is described after its operation has ended.</summary>
    public OperationScope? Scope { get; init; }

    /// <summary>Takes the place of the error code's severity.</summary>
    public ErrorSeverity? Severity { get; init; }
}
