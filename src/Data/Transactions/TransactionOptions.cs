using System.Data;

namespace Tandem.Data;

/// <summary>How a whole unit of work runs.</summary>
public sealed record TransactionOptions
{
    /// <summary>The default is <see cref="IsolationLevel.ReadCommitted"/>.</summary>
    public IsolationLevel Isolation { get; init; } = IsolationLevel.ReadCommitted;

    /// <summary>
    /// The most runs of the unit, where it fails on a serialization failure or a deadlock. The default is 1. With more,
    /// what the unit does outside the database must be safe to repeat.
    /// </summary>
    public int MaxAttempts { get; init; } = 1;
}
