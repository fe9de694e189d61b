namespace Tandem.Jobs;

/// <summary>When a handler runs.</summary>
public enum Delivery
{
    /// <summary>In the publisher's scope and transaction. Its failure is the publisher's.</summary>
    InTransaction,

    /// <summary>On the publisher's node once the commit is through, in a unit of work of its own. Its failure is only reported, and a crash can lose it.</summary>
    AfterCommit,

    /// <summary>As a job with retries, which commits together with the event.</summary>
    Durable,
}

/// <summary>
/// Marks a public method of an injectable class as an event handler. Its first parameter is the event, of its own type,
/// a base type or an interface. Others can be the <see cref="EventContext"/>, a cancellation token and services.
/// </summary>
/// <param name="name">A name or pattern such as <c>order:*</c>. With one, data of another type is converted through JSON.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OnEventAttribute(string? name = null) : Attribute
{
    /// <inheritdoc cref="HandlerOptions.Name"/>
    public string? Name { get; } = name;

    /// <inheritdoc cref="HandlerOptions.Delivery"/>
    public Delivery Delivery { get; set; }

    /// <inheritdoc cref="HandlerOptions.Priority"/>
    public int Priority { get; set; }

    /// <inheritdoc cref="HandlerOptions.Once"/>
    public bool Once { get; set; }

    /// <summary>The name of a public method of the same class that takes the event and returns whether to handle it.</summary>
    public string? When { get; set; }

    /// <summary>The name by which queued jobs find a durable handler. The default is <c>Class.Method</c>; set it before you rename either.</summary>
    public string? Id { get; set; }

    /// <inheritdoc cref="HandlerOptions.Queue"/>
    public string? Queue { get; set; }

    /// <summary>The most attempts of a durable handler. The default is that of jobs.</summary>
    public int MaxAttempts { get; set; }
}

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

    /// <summary>The name by which queued jobs find a durable handler. Every worker must have a handler under it.</summary>
    public string? Id { get; init; }

    /// <summary>The queue of a durable handler's jobs.</summary>
    public string? Queue { get; init; }

    /// <summary>The attempts and waits of a durable handler's jobs. <see cref="RetryStrategy.RetryOn"/> does not apply, because a function cannot be stored.</summary>
    public RetryStrategy? Retry { get; init; }
}
