namespace Tandem.Data;

/// <summary>
/// Lets finds by id be answered from each node's memory. Writes through an <see cref="EntitySession"/> invalidate them
/// on every node.
/// </summary>
/// <param name="lifetime">Such as <c>5m</c>. It bounds how long a write by other means can go unnoticed.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class CachedEntityAttribute(string lifetime) : Attribute
{
    /// <summary>How long a row is kept.</summary>
    public string Lifetime { get; } = lifetime;
}
