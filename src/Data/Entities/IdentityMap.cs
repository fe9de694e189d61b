namespace Tandem.Data;

/// <summary>
/// A session's entities, by instance and by key. One that is yet to be inserted is known only by instance.
/// </summary>
internal sealed class IdentityMap
{
    private readonly Dictionary<object, TrackedEntity> _byInstance = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(EntityMap Map, object Key), TrackedEntity> _byKey = [];
    private long _lastOrder;

    /// <summary>A copy, in the order in which they were last added, written or deleted.</summary>
    public List<TrackedEntity> All => [.. _byInstance.Values.OrderBy(tracked => tracked.Order)];

    public bool HasPendingInserts => _byInstance.Count > _byKey.Count;

    public TrackedEntity? Find(object entity) => _byInstance.GetValueOrDefault(entity);

    public TrackedEntity? Find(EntityMap map, object key) => _byKey.GetValueOrDefault((map, key));

    /// <summary>
    /// Returns the instance that the session has for this row, which is the loaded one if it had none.
    /// </summary>
    public T Adopt<T>(EntityMap map, T loaded)
        where T : class
    {
        var tracked = Find(map, map.Key.Get(loaded)!);
        if (tracked is { NeedsReload: false })
        {
            return (T)tracked.Entity;
        }

        var values = map.ValuesOf(loaded);
        var entity = tracked is null ? loaded : map.Fill(tracked.Entity, values);
        Put(map, entity, values);
        return (T)entity;
    }

    public void OnTransactionBegun()
    {
        foreach (var tracked in All)
        {
            Put(tracked with { PredatesTransaction = true });
        }
    }

    public void Put(EntityMap map, object entity, object?[]? original, bool isDeleted = false)
    {
        _lastOrder++;
        Put(new TrackedEntity(map, entity, original, _lastOrder, isDeleted));
    }

    public void Remove(object entity)
    {
        if (_byInstance.Remove(entity, out var tracked) && tracked.Original is not null)
        {
            _byKey.Remove(RowKeyOf(tracked));
        }
    }

    public void Clear()
    {
        _byInstance.Clear();
        _byKey.Clear();
    }

    /// <summary>
    /// For a savepoint: returns a way back to these entities and their values. Flush before calling this.
    /// </summary>
    public Action Mark()
    {
        var entities = All;
        return () => Restore(entities);
    }

    // The key as the database has it, since the app may have changed the entity's.
    private static (EntityMap Map, object Key) RowKeyOf(TrackedEntity tracked) =>
        (tracked.Map, tracked.Original![tracked.Map.Key.Index]!);

    private void Restore(List<TrackedEntity> entities)
    {
        Clear();
        foreach (var tracked in entities)
        {
            Put(tracked);
            tracked.Map.Fill(tracked.Entity, tracked.Original!);
            if (tracked.Entity is IRaisesEvents source)
            {
                source.Events.Clear();
            }
        }
    }

    private void Put(TrackedEntity tracked)
    {
        if (tracked.Original is not null)
        {
            _byKey[RowKeyOf(tracked)] = tracked;
        }

        _byInstance[tracked.Entity] = tracked;
    }
}
