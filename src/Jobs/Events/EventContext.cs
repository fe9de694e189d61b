namespace Tandem.Jobs;

/// <summary>An event on its way, for middleware, filters and handlers.</summary>
public sealed class EventContext
{
    internal EventContext(string name, object? data, IServiceProvider services, EventChain? cause)
    {
        Name = name;
        Data = data;
        Services = services;
        Cause = cause;
    }

    /// <summary>The event's name. Middleware can change it.</summary>
    public string Name { get; set; }

    /// <summary>
    /// The object that was published; a <see cref="System.Text.Json.JsonElement"/> from REST. Middleware can replace
    /// it.
    /// </summary>
    public object? Data { get; set; }

    /// <summary>The scope that the current step runs in.</summary>
    public IServiceProvider Services { get; internal set; }

    /// <summary>The events whose handlers published this one, if any did.</summary>
    internal EventChain? Cause { get; }

    /// <summary>The data is JSON that Tandem wrote for one of the app's own values, not JSON from outside.</summary>
    internal bool IsOwnJson { get; set; }

    internal bool IsStopped { get; set; }

    internal bool IsDropped { get; private set; }

    /// <summary>For a handler: those of lower priority do not get the event. It is still logged.</summary>
    public void StopPropagation() => IsStopped = true;

    /// <summary>For middleware: the event is neither logged nor handled.</summary>
    public void Drop() => IsDropped = true;
}
