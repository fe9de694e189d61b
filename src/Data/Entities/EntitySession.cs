using System.Linq.Expressions;

namespace Tandem.Data;

/// <summary>
/// Loads and writes entities in the scope's <see cref="UnitOfWork"/>. It has one instance for each row, and writes the
/// columns that have changed before the commit and before each query. A rollback makes it forget all of them.
/// </summary>
public sealed class EntitySession : IChangeTracker
{
    private readonly UnitOfWork _work;
    private readonly Database _database;
    private readonly ClusterCache _cache;
    private readonly EntityMaps _maps;
    private readonly Action<object> _publish;
    private readonly IdentityMap _entities = new();
    private readonly UndoLog _undo = new();
    private readonly List<object> _raised = [];

    // Their rows have gone, but they may still raise an event.
    private readonly List<IRaisesEvents> _deleted = [];

    internal EntitySession(
        UnitOfWork work,
        Database database,
        ClusterCache cache,
        EntityMaps maps,
        TimeProvider time,
        Action<object> publish
    )
    {
        _maps = maps;
        _work = work;
        _database = database;
        _cache = cache;
        _publish = publish;
        Writer = new(work, cache, time, _undo);
        work.Tracker = this;
    }

    /// <summary>Every entity that the session knows, with what it will do about it.</summary>
    public IReadOnlyList<EntityInfo> Entries => _entities.All.ConvertAll(tracked => tracked.Describe());

    internal EntityWriter Writer { get; }

    internal EntityMaps Maps => _maps;

    internal UnitOfWork Work => _work;

    // Reading opens no transaction, but sees the one that is open.
    internal ISqlSession Reader => _work.HasWork ? _work : _database;

    /// <summary>The entity with this key, or null. One that the session has already costs no query.</summary>
    public async Task<T?> FindAsync<T>(object id)
        where T : class
    {
        var map = await BindAsync(typeof(T));
        var key = map.KeyFrom(id);
        if (_entities.HasAdded)
        {
            await FlushAsync();
        }

        if (_entities.Find(map, key) is { NeedsReload: false } known)
        {
            return known.IsDeleted ? null : (T)known.Entity;
        }

        // A transaction may see rows that others do not, so it neither reads nor fills the cache.
        var loaded =
            map.CacheLifetime is null || _work.HasWork
                ? await LoadAsync<T>(map, key)
                : await FindCachedAsync<T>(map, key);
        return loaded is null ? null : _entities.Adopt(map, loaded);
    }

    /// <summary>The first entity that meets a condition, or null.</summary>
    public Task<T?> FindByAsync<T>(Expression<Func<T, bool>> condition)
        where T : class => Query<T>().Where(condition).FirstOrDefaultAsync();

    /// <summary>Starts a query for all entities of a type.</summary>
    public EntityQuery<T> Query<T>()
        where T : class => new(this);

    /// <summary>Has a new entity inserted with the next flush.</summary>
    public void Add(object entity)
    {
        var known = _entities.Find(entity);
        _entities.Put(_maps.Of(entity.GetType()), entity, known?.Original);
    }

    /// <summary>Inserts the entity, or updates the row with its key, now. Afterwards it has its generated values, and is the session's instance for that row.</summary>
    public async Task SaveAsync<T>(T entity)
        where T : class
    {
        var map = await BindAsync(typeof(T));
        if (_entities.Find(entity) is null && await StoredAsync(map, entity) is { } stored)
        {
            var unset = map.UnsetTimestampsOf(entity);
            _undo.Note(entity, unset);
            Array.ForEach(unset, column => column.Set(entity, stored.Original![column.Index]));
            _entities.Remove(stored.Entity);
            _entities.Put(map, entity, stored.Original);
        }

        Add(entity);
        await FlushAsync();
    }

    /// <summary>Copies a detached entity's values to the session's instance of it, or to a new one that will be inserted, and returns that.</summary>
    public async Task<T> MergeAsync<T>(T detached)
        where T : class
    {
        var map = await BindAsync(typeof(T));
        var known = _entities.Find(detached) ?? await StoredAsync(map, detached);
        var values = map.ValuesOf(detached);
        Array.ForEach(map.UnsetTimestampsOf(detached), column =>
            values[column.Index] = known?.Original?[column.Index] ?? values[column.Index]
        );
        var merged = map.Fill(known?.Entity, values);
        Add(merged);
        return (T)merged;
    }

    /// <summary>Has an entity deleted with the next flush.</summary>
    public void Delete(object entity)
    {
        var map = _maps.Of(entity.GetType());
        var known = _entities.Find(entity);
        Detach(known is null ? _entities.Find(map, map.Key.Get(entity)!)?.Entity ?? entity : entity);
        if (known is not { Original: null })
        {
            _entities.Put(map, entity, known?.Original ?? map.ValuesOf(entity), isDeleted: true);
        }
    }

    /// <summary>Inserts any number of entities with one <c>COPY</c>. They do not join the session, and get no generated values.</summary>
    public async Task<long> InsertAllAsync<T>(IEnumerable<T> entities, CancellationToken cancellationToken = default)
        where T : class
    {
        await FlushAsync();
        return await Writer.CopyAsync(await BindAsync(typeof(T)), entities, cancellationToken);
    }

    /// <summary>Forgets an entity, with the changes that have not been written.</summary>
    public void Detach(object entity) => _entities.Remove(entity);

    /// <summary>Forgets all entities, with the changes that have not been written.</summary>
    public void Clear()
    {
        _entities.Clear();
        _deleted.Clear();
    }

    /// <summary>What the session will do about an entity.</summary>
    public EntityInfo EntryOf(object entity) =>
        _entities.Find(entity)?.Describe() ?? new(entity, EntityStatus.Detached, []);

    /// <summary>Writes the changes now, without committing: inserts, then updates, then deletes, each in the order of the calls.</summary>
    public Task FlushAsync() => WriteAsync();

    async Task<bool> IChangeTracker.FlushAsync()
    {
        var hasWritten = await WriteAsync();
        _entities.All.ForEach(tracked => TakeEvents(tracked.Entity));
        _deleted.ForEach(TakeEvents);
        var events = _raised.ToList();
        ForgetEvents();
        events.ForEach(_publish);
        return hasWritten || events.Count > 0;
    }

    Action IChangeTracker.Mark() => _undo.Mark() + _entities.Mark() + ForgetEvents;

    void IChangeTracker.OnBegun() => _entities.MarkFromBefore();

    void IChangeTracker.OnEnded(bool isCommitted)
    {
        _undo.OnEnded(isCommitted);
        if (!isCommitted)
        {
            ForgetEvents();
            Clear();
        }
    }

    /// <summary>A type's map, ready for a statement.</summary>
    internal async ValueTask<EntityMap> BindAsync(Type type)
    {
        var map = _maps.Of(type);
        await _maps.BindAsync(map, Reader);
        return map;
    }

    internal List<T> Adopt<T>(EntityMap map, List<T> loaded)
        where T : class => loaded.ConvertAll(entity => _entities.Adopt(map, entity));

    /// <summary>After a statement that changed many rows: gives the session's entities their new values, and forgets those that are gone.</summary>
    internal async Task RefreshAsync<T>(EntityMap map)
        where T : class
    {
        var known = _entities.All.FindAll(tracked => tracked.Map == map);
        var keys = known.ConvertAll(tracked => map.Key.Get(tracked.Entity));
        var fresh =
            known.Count == 0
                ? []
                : (
                    await map.QueryAsync<T>(
                        _work,
                        new Statement(
                            $"SELECT {map.SelectList} FROM {map.Table} WHERE {map.Key.Name} = ANY($1)",
                            [SqlTranslator.ArrayOf(keys)!]
                        )
                    )
                ).ToDictionary(entity => map.Key.Get(entity)!, map.ValuesOf);
        foreach (var (tracked, key) in known.Zip(keys))
        {
            Detach(tracked.Entity);
            _ = fresh.TryGetValue(key!, out var values)
                ? _entities.Put(map, map.Fill(tracked.Entity, values), values)
                : null;
        }
    }

    private async Task<bool> WriteAsync()
    {
        var due = _entities.All.FindAll(tracked =>
            tracked.Original is null || tracked.IsDeleted || tracked.Changed.Length > 0
        );
        foreach (
            var (map, entity, original, _, isDeleted) in due.OrderBy(tracked =>
                tracked.IsDeleted ? 2
                : tracked.Original is null ? 0
                : 1
            )
        )
        {
            await _maps.BindAsync(map, Reader);
            await (
                isDeleted ? Writer.DeleteAsync(map, entity)
                : original is null ? Writer.InsertAsync(map, entity)
                : Writer.UpdateAsync(map, entity, map.ChangedIn(entity, original))
            );
            TakeEvents(entity);
            Detach(entity);
            if (!isDeleted)
            {
                _entities.Put(map, entity, map.ValuesOf(entity));
            }
            else if (entity is IRaisesEvents source)
            {
                _deleted.Add(source);
            }
        }

        return due.Count > 0;
    }

    // A written entity's events must reach the commit even if the session forgets the entity before.
    private void TakeEvents(object entity)
    {
        if (entity is IRaisesEvents { Events: { Count: > 0 } events })
        {
            List<object> taken = [.. events];
            events.Clear();
            _raised.AddRange(taken);
            _undo.Note(entity, () =>
            {
                List<object> all = [.. taken, .. events];
                events.Clear();
                all.ForEach(events.Add);
            });
        }
    }

    private void ForgetEvents()
    {
        _raised.Clear();
        _deleted.Clear();
    }

    // Past the cache, since what is written depends on it. A generated key without its row means that the row has been deleted.
    private async Task<Tracked?> StoredAsync<T>(EntityMap map, T entity)
        where T : class
    {
        if (!map.HasKey(entity))
        {
            return null;
        }

        var key = map.Key.Get(entity)!;
        return _entities.Find(map, key) is { NeedsReload: false } known
            ? known
            : (
                await LoadAsync<T>(map, key) is { } loaded ? _entities.Find(_entities.Adopt(map, loaded))
                : map.IsKeyGenerated
                    ? throw new TandemException(
                        ErrorCodes.EntityConflict,
                        $"The {map.Type.Name} {key} has been deleted since it was read."
                    ).WithData("id", key)
                : null
            );
    }

    private async Task<T?> LoadAsync<T>(EntityMap map, object key)
        where T : class =>
        await map.QueryAsync<T>(Reader, new Statement(map.FindSql, EntityColumn.ToParameter(key))) is [var found]
            ? found
            : null;

    private async Task<T?> FindCachedAsync<T>(EntityMap map, object key)
        where T : class
    {
        if (!_cache.TryGet<object?[]?>((map, key), out var values))
        {
            var loadedAt = _cache.Now;
            values = await LoadAsync<T>(map, key) is { } loaded ? map.ValuesOf(loaded) : null;
            var bytes = values?.Sum(value => 32L + (2 * ((value as string)?.Length ?? (value as Array)?.Length ?? 0)))
                ?? 0;
            _cache.Set(
                (map, key),
                values,
                loadedAt,
                [map.CacheTag, map.CacheTagOf(key)],
                map.CacheLifetime!.Value,
                bytes
            );
        }

        return values is null ? null : (T)map.Fill(null, values);
    }
}
