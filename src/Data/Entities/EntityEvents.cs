namespace Tandem.Data;

/// <summary>Takes the events out of a session's entities, and holds them until the commit publishes them.</summary>
internal sealed class EntityEvents(UndoLog undo, Action<object> publish)
{
    private readonly List<object> _taken = [];

    // Their rows have gone, but they may still raise an event.
    private readonly List<IRaisesEvents> _deleted = [];

    /// <summary>
    /// A written entity's events must reach the commit even if the session forgets the entity before.
    /// </summary>
    public void TakeFrom(object entity)
    {
        if (entity is not IRaisesEvents { Events: { Count: > 0 } events })
        {
            return;
        }

        List<object> taken = [.. events];
        events.Clear();
        _taken.AddRange(taken);
        undo.Add(entity, () => GiveBack(taken, events));
    }

    public void WatchDeleted(object entity)
    {
        if (entity is IRaisesEvents source)
        {
            _deleted.Add(source);
        }
    }

    /// <summary>
    /// Publishes all events, also those that these entities still hold. Returns whether there were any.
    /// </summary>
    public bool PublishAll(List<TrackedEntity> entities)
    {
        foreach (var tracked in entities)
        {
            TakeFrom(tracked.Entity);
        }

        foreach (var deleted in _deleted)
        {
            TakeFrom(deleted);
        }

        var events = _taken.ToList();
        Clear();
        foreach (var @event in events)
        {
            publish(@event);
        }

        return events.Count > 0;
    }

    public void ForgetDeleted() => _deleted.Clear();

    public void Clear()
    {
        _taken.Clear();
        _deleted.Clear();
    }

    // The taken events go before any that the entity has raised since.
    private static void GiveBack(List<object> taken, ICollection<object> events)
    {
        List<object> all = [.. taken, .. events];
        events.Clear();
        foreach (var @event in all)
        {
            events.Add(@event);
        }
    }
}
