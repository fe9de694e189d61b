namespace Tandem.Data;

/// <summary>An entity that a session knows, with its values as the database has them. One that is yet to be inserted has none.</summary>
internal sealed record Tracked(EntityMap Map, object Entity, object?[]? Original, long Order, bool IsDeleted = false)
{
    /// <summary>It was read before the current transaction began, which therefore would not notice that it has changed since.</summary>
    public bool IsFromBefore { get; init; }

    public bool NeedsReload => IsFromBefore && Original is not null && !IsDeleted && Changed.Length == 0;

    public EntityColumn[] Changed => Original is null || IsDeleted ? [] : Map.ChangedIn(Entity, Original);

    public EntityInfo Describe()
    {
        var changed = Changed.Column(column => column.Property.Name);
        return new(Entity, IsDeleted ? EntityStatus.Deleted : Original is null ? EntityStatus.Added : changed.Length > 0 ? EntityStatus.Modified : EntityStatus.Unchanged, changed);
    }
}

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

    public Tracked Put(EntityMap map, object entity, object?[]? original, bool isDeleted = false) => Put(new(map, entity, original, ++_order, isDeleted));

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
