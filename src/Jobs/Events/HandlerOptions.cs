namespace Tandem.Jobs;

/// <summary>Which events a handler gets, and when.</summary>
public sealed record HandlerOptions
{
    /// <summary>The name or pattern that events must match.</summary>
    public string? Name { get; init; }

    /// <summary>The default is <see cref="Delivery.InTransaction"/>.</summary>
    public Delivery Delivery { get; init; }

    /// <summary>Higher goes first. The default is 0.</summary>
    public int Priority { get; init; }

    /// <summary>The handler is removed from this node when it first runs. A durable one cannot be.</summary>
    public bool Once { get; init; }

    /// <summary>A filter, which runs when the event is published.</summary>
    public Func<EventContext, bool>? When { get; init; }

    /// <summary>
    /// The name by which queued jobs find a durable handler. Every worker must have a handler under it.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>The queue of a durable handler's jobs.</summary>
    public string? Queue { get; init; }

    /// <summary>
    /// The attempts and waits of a durable handler's jobs. <see cref="RetryStrategy.RetryOn"/> does not apply, because
    /// a function cannot be stored.
    /// </summary>
    public RetryStrategy? Retry { get; init; }
}
