namespace Tandem.Data;

/// <summary>A session's entities, by instance and by key.</summary>
internal sealed class IdentityMap
{
    private readonly Dictionary<object, Tracked> _byInstance = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(EntityMap Map, object Key), Tracked> _byKey = [];
    private long _order;

    /// <summary>In the order in which they were last added, written or deleted.</summary>
    public List<Tracked> All => [.. _byInstance.Values.OrderBy(tracked => tracked.Order)];

    /// <summary>Whether any is yet to be inserted.</summary>
    public bool HasAdded => _byInstance.Count > _byKey.Count;

    public Tracked? Find(object entity) => _byInstance.GetValueOrDefault(entity);

    public Tracked? Find(EntityMap map, object key) => _byKey.GetValueOrDefault((map, key));

    /// <summary>Returns the instance that the session has for this row, which is the given one if it had none.</summary>
    public T Adopt<T>(EntityMap map, T loaded)
        where T : class
    {
        var known = Find(map, map.Key.Get(loaded)!);
        if (known is { NeedsReload: false })
        {
            return (T)known.Entity;
        }

        var values = map.ValuesOf(loaded);
        return (T)Put(map, known is null ? loaded : map.Fill(known.Entity, values), values).Entity;
    }

    public void MarkFromBefore() => All.ForEach(tracked => Put(tracked with { IsFromBefore = true }));

    public Tracked Put(EntityMap map, object entity, object?[]? original, bool isDeleted = false) =>
        Put(new(map, entity, original, ++_order, isDeleted));

    public void Remove(object entity)
    {
        if (_byInstance.Remove(entity, out var tracked) && tracked.Original is { } original)
        {
            _byKey.Remove((tracked.Map, original[tracked.Map.Key.Index]!));
        }
    }

    public void Clear()
    {
        _byInstance.Clear();
        _byKey.Clear();
    }

    /// <summary>Returns a way back to these entities and the values that they have now, which must all be written.</summary>
    public Action Mark()
    {
        var kept = All;
        return () =>
        {
            Clear();
            foreach (var tracked in kept)
            {
                Put(tracked).Map.Fill(tracked.Entity, tracked.Original!);
                (tracked.Entity as IRaisesEvents)?.Events.Clear();
            }
        };
    }

    private Tracked Put(Tracked tracked)
    {
        if (tracked.Original is { } original)
        {
            _byKey[(tracked.Map, original[tracked.Map.Key.Index]!)] = tracked;
        }

        return _byInstance[tracked.Entity] = tracked;
    }
}
