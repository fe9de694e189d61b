using System.Collections.Concurrent;
using System.Reflection;

namespace Tandem.Jobs;

/// <summary>Names the events of a type. Without it they have the type's own name.</summary>
/// <param name="name">A name that outlives the type's, such as <c>order:placed</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class EventAttribute(string name) : Attribute
{
    private static readonly ConcurrentDictionary<Type, EventAttribute> ByType = new();

    /// <summary>The name in the log, in stream topics and in subscriptions.</summary>
    public string Name { get; } = name;

    /// <summary>False keeps the events out of the log, so that only the app's handlers see them.</summary>
    public bool Logged { get; set; } = true;

    internal static EventAttribute Of(Type type) =>
        ByType.GetOrAdd(type, static type =>
            type.GetCustomAttribute<EventAttribute>() ?? new EventAttribute(type.Name)
        );
}
