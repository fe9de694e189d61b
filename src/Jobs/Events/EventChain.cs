namespace Tandem.Jobs;

/// <summary>The events whose handlers have led to the one that is being published.</summary>
internal sealed class EventChain
{
    private const int Longest = 16;

    private readonly EventChain _root;

    // Handlers that run after the commit fail alone, so a loop that branches would otherwise go on in all its other branches.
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
        if (cause is not null && (cause.Names.Length >= Longest || cause._root._isLooping))
        {
            cause._root._isLooping = true;
            var loop = cause.Names.Skip(Array.LastIndexOf(cause.Names, name)).Append(name);
            throw new TandemException(
                ErrorCodes.EventLoop,
                $"Handlers have published events {Longest} levels deep, which looks like a loop: {string.Join(" → ", loop)}."
            )
            {
                IsMessagePublic = true,
            };
        }

        return new([.. cause?.Names ?? [], name], cause?._root);
    }
}
