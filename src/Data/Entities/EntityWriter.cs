using Npgsql;

namespace Tandem.Data;

/// <summary>The statements that write single entities and many.</summary>
internal sealed class EntityWriter(UnitOfWork work, ClusterCache cache, TimeProvider time, UndoLog undo)
{
    public async Task InsertAsync(EntityMap map, object entity)
    {
        var columns = Array.FindAll(Prepare(map, entity, Now()), column => !TakesDefault(column, entity));
        var values =
            columns.Length == 0
                ? "DEFAULT VALUES"
                : $"({string.Join(", ", columns.Select(column => column.Name))}) VALUES ({string.Join(", ", columns.Select((column, index) => $"${index + 1}{column.Cast}"))})";
        await WriteAsync(
            map,
            entity,
            $"INSERT INTO {map.Table} {values}",
            columns.SelectArray(column => column.ParameterOf(column.Get(entity)))
        );
    }

    public async Task UpdateAsync(EntityMap map, object entity, EntityColumn[] changed)
    {
        if (changed.Contains(map.Key))
        {
            throw new InvalidOperationException(
                $"The key of a {map.Type.Name} has been changed. Delete it and add another instead."
            );
        }

        List<(EntityColumn Column, object? Value)> values =
        [
            .. changed.Where(column => column != map.Version).Select(column => (column, column.Get(entity))),
        ];
        values.AddRange(
            map.UpdatedAt is { } stamp && !changed.Contains(stamp) && !map.Generated.Contains(stamp)
                ? [(stamp, Now())]
                : []
        );
        var assignments = values
            .Select((value, index) => $"{value.Column.Name} = ${index + 1}{value.Column.Cast}")
            .Concat(map.Version is { Name: var version } ? [$"{version} = {version} + 1"] : []);
        await WriteAsync(
            map,
            entity,
            $"UPDATE {map.Table} SET {string.Join(", ", assignments)} {Where(map, values.Count)}",
            [.. values.Select(value => value.Column.ParameterOf(value.Value)), .. Identity(map, entity)]
        );
    }

    public Task DeleteAsync(EntityMap map, object entity) =>
        WriteAsync(map, entity, $"DELETE FROM {map.Table} {Where(map, 0)}", Identity(map, entity));

    /// <summary>Binary COPY, in the columns' own types.</summary>
    public async Task<long> CopyAsync<T>(EntityMap map, IEnumerable<T> entities, CancellationToken cancellationToken)
        where T : class
    {
        using var each = entities.GetEnumerator();
        if (!each.MoveNext())
        {
            return 0;
        }

        var now = Now();
        var hasKeys = map.HasKey(each.Current);
        var columns = Prepare(map, each.Current, now);
        var list = string.Join(", ", columns.Select(column => column.Name));
        var connection = await work.GetConnectionAsync(cancellationToken);
        string[] types;
        await using (var probe = new NpgsqlCommand($"SELECT {list} FROM {map.Table} LIMIT 0", connection))
        await using (var reader = await probe.ExecuteReaderAsync(cancellationToken))
        {
            types = [.. columns.Select((_, index) => reader.GetPostgresType(index).DisplayName)];
        }

        await using var importer = await connection.BeginBinaryImportAsync(
            $"COPY {map.Table} ({list}) FROM STDIN (FORMAT binary)",
            cancellationToken
        );
        do
        {
            var entity = each.Current;
            Stamp(map, entity, now);
            await (
                map.IsKeyGenerated && map.HasKey(entity) != hasKeys
                    ? throw new ArgumentException("Either all of the entities have a key, or none.", nameof(entities))
                    : importer.StartRowAsync(cancellationToken)
            );
            for (var index = 0; index < columns.Length; index++)
            {
                await columns[index].WriteAsync(importer, entity, types[index]);
            }
        } while (each.MoveNext());

        Invalidate(map, null);
        return (long)await importer.CompleteAsync(cancellationToken);
    }

    /// <summary>One row's cached find, or without a key all of the table's.</summary>
    public void Invalidate(EntityMap map, object? key)
    {
        if (map.CacheLifetime is not null)
        {
            cache.Invalidate(work, key is null ? map.CacheTag : map.CacheTagOf(key));
        }
    }

    // PostgreSQL keeps microseconds.
    public DateTimeOffset Now() =>
        time.GetUtcNow() is var now ? now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond)) : default;

    private static EntityColumn[] Prepare(EntityMap map, object entity, DateTimeOffset now)
    {
        Stamp(map, entity, now);
        return Array.FindAll(map.Stored, column =>
            column == map.Key ? !map.IsKeyGenerated || map.HasKey(entity) : !map.Generated.Contains(column)
        );
    }

    // A column that refuses NULL may have a default for a property that was never set.
    private static bool TakesDefault(EntityColumn column, object entity) =>
        column is ConvertedColumn { CatalogColumn.IsRequired: true } && column.Get(entity) is null;

    private static void Stamp(EntityMap map, object entity, DateTimeOffset now)
    {
        foreach (var column in map.Timestamps)
        {
            if ((DateTimeOffset)column.Get(entity)! == default)
            {
                column.Set(entity, now);
            }
        }

        if (!map.IsKeyGenerated && map.Key.ValueType == typeof(Guid) && !map.HasKey(entity))
        {
            map.Key.Set(entity, Guid.CreateVersion7(now));
        }
    }

    private static string Where(EntityMap map, int before) =>
        $"WHERE {map.Key.Name} = ${before + 1}{map.Key.Cast}{(map.Version is null ? "" : $" AND {map.Version.Name} = ${before + 2}")}";

    // The entity's own version counts, not the loaded one, so that one from a form or a request is checked too.
    private static object[] Identity(EntityMap map, object entity) =>
        [
            .. new[] { map.Key, map.Version }
                .OfType<EntityColumn>()
                .Select(column => column.ParameterOf(column.Get(entity))),
        ];

    /// <summary>Reads back what the database decides.</summary>
    private async Task WriteAsync(EntityMap map, object entity, string sql, object[] values)
    {
        EntityColumn[] decided =
        [
            map.Key,
            .. map.Generated,
            .. new[] { map.Version, map.UpdatedAt }.OfType<EntityColumn>().Except(map.Generated),
        ];
        var returning = EntityMap.ListOf(decided);
        await using var batch = Statement.Batch(
            await work.GetConnectionAsync(),
            new Statement($"{sql} RETURNING {returning}", values)
        );
        await using var reader = await batch.ExecuteReaderAsync();
        var parse = map.ParserFor(reader, decided);
        var written = await reader.ReadAsync()
            ? parse(reader)
            : throw new TandemException(
                ErrorCodes.EntityConflict,
                $"The {map.Type.Name} {map.Key.Get(entity)} has been changed or deleted since it was read."
            ).WithData("id", map.Key.Get(entity));
        undo.Note(entity, decided);
        Array.ForEach(decided, column => column.Set(entity, column.Get(written)));
        Invalidate(map, map.Key.Get(entity));
    }
}
