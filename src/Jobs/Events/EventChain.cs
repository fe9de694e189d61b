namespace Tandem.Jobs;

/// <summary>The events whose handlers have led to the one that is being published.</summary>
internal sealed class EventChain
{
    private const int MaxDepth = 16;

    private readonly EventChain _root;

    // Set on the root, where all branches see it. A handler that runs after the commit fails alone, so a loop that
    // branches would otherwise go on in its other branches.
    private volatile bool _isLooping;

    public EventChain(string[] names, EventChain? root = null)
    {
        Names = names;
        _root = root ?? this;
    }

    public string[] Names { get; }

    /// <summary>The chain for the handlers of an event.</summary>
    /// <exception cref="TandemException">The chain has grown too long.</exception>
    public static EventChain After(EventChain? cause, string name)
    {
        if (cause is null)
        {
            return new EventChain([name]);
        }

        if (cause.Names.Length >= MaxDepth || cause._root._isLooping)
        {
            cause._root._isLooping = true;
            throw LoopError(cause.Names, name);
        }

        return new EventChain([.. cause.Names, name], cause._root);
    }

    private static TandemException LoopError(string[] names, string name)
    {
        var loop = string.Join(" → ", names.Skip(Array.LastIndexOf(names, name)).Append(name));
        return new TandemException(
            ErrorCodes.EventLoop,
            $"Handlers have published events {MaxDepth} levels deep, which looks like a loop: {loop}."
        )
        {
            IsMessagePublic = true,
        };
    }
}
