using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>Subscribes to parts of documents.</summary>
public static class PathSubscriptions
{
    /// <summary>Calls a handler for the writes that change the value at a path, until the result is disposed.</summary>
    /// <param name="bus">The node's handlers.</param>
    /// <param name="keys">A key or a pattern.</param>
    /// <param name="path">The place to watch.</param>
    /// <param name="handler">What to do.</param>
    /// <param name="options">Without them, the handler runs after the commit.</param>
    public static IDisposable OnPathChange<T>(
        this EventBus bus,
        string keys,
        string path,
        Func<PathChange<T>, Task> handler,
        HandlerOptions? options = null
    )
    {
        var watched = DocumentPath.Require(path, nameof(path));
        var baseOptions = options ?? new HandlerOptions { Delivery = Delivery.AfterCommit };
        var handle = (StateChanged change, EventContext context) => handler(ToPathChange<T>(change, watched, context));
        return bus.On(handle, baseOptions with { Name = keys, When = IsWanted });

        bool IsWanted(EventContext context) =>
            context.Data is StateChanged change
            && watched.Differs(change.Before, change.After)
            && baseOptions.When?.Invoke(context) != false;
    }

    private static PathChange<T> ToPathChange<T>(StateChanged change, DocumentPath path, EventContext context)
    {
        var oldValue = ValueAt<T>(change.Before, path, context);
        var newValue = ValueAt<T>(change.After, path, context);
        return new PathChange<T>(change.Key, change.Version, oldValue, newValue, context.Services);
    }

    private static T? ValueAt<T>(JsonNode? document, DocumentPath path, EventContext context)
    {
        if (!path.TryGet(document, out var value))
        {
            return default;
        }

        return StateDocument.Convert<T>(value, context.Services.GetRequiredService<ValueJson>());
    }
}
