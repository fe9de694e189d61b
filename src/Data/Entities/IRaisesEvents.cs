namespace Tandem.Data;

/// <summary>
/// An entity that gathers domain events. The session takes them out and publishes them with the commit.
/// </summary>
public interface IRaisesEvents
{
    /// <summary>The events that have not been published yet.</summary>
    ICollection<object> Events { get; }
}
