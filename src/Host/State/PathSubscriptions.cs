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
        var place = DocumentPath.Require(path, nameof(path));
        return bus.On(
            (StateChanged change, EventContext context) =>
                handler(
                    new(
                        change.Key,
                        change.Version,
                        At(change.Before, context),
                        At(change.After, context),
                        context.Services
                    )
                ),
            (options ?? new() { Delivery = Delivery.AfterCommit }) with
            {
                Name = keys,
                When = context =>
                    context.Data is StateChanged change
                    && place.Differs(change.Before, change.After)
                    && options?.When?.Invoke(context) != false,
            }
        );

        T? At(JsonNode? document, EventContext context) =>
            place.TryGet(document, out var value)
                ? StateDocument.Convert<T>(value, context.Services.GetRequiredService<ValueJson>())
                : default;
    }
}
