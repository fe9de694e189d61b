namespace Tandem.Jobs;

/// <summary>Publishes events to the app's handlers and the durable log, in the scope's <see cref="UnitOfWork"/>.</summary>
public interface IEvents
{
    /// <summary>Publishes an event just before the commit. Its name comes from its type's <see cref="EventAttribute"/>.</summary>
    void Publish(object @event);

    /// <summary>Publishes an event by name just before the commit.</summary>
    /// <param name="name">1 to 200 characters, such as <c>order:placed</c>.</param>
    /// <param name="data">Anything that serializes to JSON.</param>
    void Publish(string name, object? data = null);

    /// <summary>Publishes an event now, and returns once the handlers that run inside the transaction have.</summary>
    Task<Publication> PublishAsync(object @event);

    /// <summary>Publishes an event by name now, and returns once the handlers that run inside the transaction have.</summary>
    Task<Publication> PublishAsync(string name, object? data = null);
}

/// <summary>What became of an event.</summary>
/// <param name="Id">Its id in the log; null if it is not logged or was dropped.</param>
/// <param name="Results">What the handlers inside the transaction returned, in their order and without nulls.</param>
/// <param name="WasStopped">Whether one of those handlers stopped it from going on.</param>
/// <param name="WasDropped">Whether middleware dropped it.</param>
public sealed record Publication(string? Id, IReadOnlyList<object> Results, bool WasStopped, bool WasDropped);
