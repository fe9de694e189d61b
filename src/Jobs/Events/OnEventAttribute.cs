namespace Tandem.Jobs;

/// <summary>
/// Marks a public method of an injectable class as an event handler. Its first parameter is the event, of its own type,
/// a base type or an interface. Others can be the <see cref="EventContext"/>, a cancellation token and services.
/// </summary>
/// <param name="name">
/// A name or pattern such as <c>order:*</c>. With one, data of another type is converted through JSON.
/// </param>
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

    /// <summary>
    /// The name of a public method of the same class that takes the event and returns whether to handle it.
    /// </summary>
    public string? When { get; set; }

    /// <summary>
    /// The name by which queued jobs find a durable handler. The default is <c>Class.Method</c>; set it before you
    /// rename either.
    /// </summary>
    public string? Id { get; set; }

    /// <inheritdoc cref="HandlerOptions.Queue"/>
    public string? Queue { get; set; }

    /// <summary>The most attempts of a durable handler. The default is that of jobs.</summary>
    public int MaxAttempts { get; set; }
}
