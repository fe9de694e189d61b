namespace Tandem.Data;

/// <summary>Lets finds by id be answered from each node's memory. Writes through an <see cref="EntitySession"/> invalidate them on every node.</summary>
/// <param name="lifetime">Such as <c>5m</c>. It bounds how long a write by other means can go unnoticed.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class CachedEntityAttribute(string lifetime) : Attribute
{
    /// <summary>How long a row is kept.</summary>
    public string Lifetime { get; } = lifetime;
}

/// <summary>An entity that gathers domain events. The session takes them out and publishes them with the commit.</summary>
public interface IRaisesEvents
{
    /// <summary>The events that have not been published yet.</summary>
    ICollection<object> Events { get; }
}

/// <summary>What a session will do with an entity.</summary>
public enum EntityStatus
{
    /// <summary>Nothing, since it does not know it.</summary>
    Detached,

    /// <summary>Nothing, unless it changes.</summary>
    Unchanged,

    /// <summary>Insert it.</summary>
    Added,

    /// <summary>Update its changed columns.</summary>
    Modified,

    /// <summary>Delete it.</summary>
    Deleted,
}

/// <summary>An entity as a session sees it now.</summary>
public sealed record EntityInfo(object Entity, EntityStatus State, IReadOnlyList<string> ChangedProperties);

/// <summary>A page by its number, from 1, with the count of all matching rows.</summary>
public sealed record NumberedPage<T>(IReadOnlyList<T> Items, int Number, int Size, long Total)
{
    /// <summary>How many pages there are.</summary>
    public long Pages => (Total + Size - 1) / Size;
}

/// <summary>A page, and the cursor of the next if there is one.</summary>
public sealed record CursorPage<T>(IReadOnlyList<T> Items, string? Next);
