using Npgsql;

namespace Tandem.Data;

/// <summary>Builds and runs the statements that insert, update and delete entities.</summary>
internal sealed class EntityWriter(UnitOfWork work, ClusterCache cache, TimeProvider time, UndoLog undo)
{
    public async Task InsertAsync(EntityMap map, object entity)
    {
        FillUnsetValues(map, entity, Now());
        var columns = Array.FindAll(InsertedColumns(map, entity), column => !TakesDefault(column, entity));

        var sql = $"INSERT INTO {map.Table} DEFAULT VALUES";
        if (columns.Length > 0)
        {
            var placeholders = columns.Select((column, index) => $"${index + 1}{column.Cast}");
            sql = $"INSERT INTO {map.Table} ({NamesOf(columns)}) VALUES ({string.Join(", ", placeholders)})";
        }

        var parameters = columns.SelectArray(column => column.ParameterOf(column.Get(entity)));
        await WriteRowAsync(map, entity, sql, parameters);
    }

    public async Task UpdateAsync(EntityMap map, object entity, EntityColumn[] changed)
    {
        if (changed.Contains(map.Key))
        {
            throw new InvalidOperationException(
                $"The key of a {map.Type.Name} has been changed. Delete it and add another instead."
            );
        }

        List<string> assignments = [];
        List<object> parameters = [];
        foreach (var column in changed.Where(column => column != map.Version))
        {
            Assign(column, column.Get(entity));
        }

        if (map.UpdatedAt is { } updatedAt && !changed.Contains(updatedAt) && !map.Generated.Contains(updatedAt))
        {
            Assign(updatedAt, Now());
        }

        if (map.Version is { } version)
        {
            assignments.Add($"{version.Name} = {version.Name} + 1");
        }

        var condition = MatchRow(map, entity, parameters);
        var sql = $"UPDATE {map.Table} SET {string.Join(", ", assignments)} WHERE {condition}";
        await WriteRowAsync(map, entity, sql, [.. parameters]);

        void Assign(EntityColumn column, object? value)
        {
            parameters.Add(column.ParameterOf(value));
            assignments.Add($"{column.Name} = ${parameters.Count}{column.Cast}");
        }
    }

    public Task DeleteAsync(EntityMap map, object entity)
    {
        List<object> parameters = [];
        var condition = MatchRow(map, entity, parameters);
        return WriteRowAsync(map, entity, $"DELETE FROM {map.Table} WHERE {condition}", [.. parameters]);
    }

    /// <summary>Inserts with a binary COPY. The first entity decides whether the keys are sent or generated.</summary>
    public async Task<long> CopyAsync<T>(EntityMap map, IEnumerable<T> entities, CancellationToken cancellationToken)
        where T : class
    {
        using var enumerator = entities.GetEnumerator();
        if (!enumerator.MoveNext())
        {
            return 0;
        }

        var now = Now();
        var first = enumerator.Current;
        var hasKeys = map.HasKey(first);
        FillUnsetValues(map, first, now);
        var columns = InsertedColumns(map, first);

        var connection = await work.GetConnectionAsync(cancellationToken);
        var databaseTypes = await ReadDatabaseTypesAsync(connection, map, columns, cancellationToken);
        var sql = $"COPY {map.Table} ({NamesOf(columns)}) FROM STDIN (FORMAT binary)";
        await using var importer = await connection.BeginBinaryImportAsync(sql, cancellationToken);
        do
        {
            var entity = enumerator.Current;
            FillUnsetValues(map, entity, now);
            if (map.IsKeyGenerated && map.HasKey(entity) != hasKeys)
            {
                throw new ArgumentException("Either all of the entities have a key, or none.", nameof(entities));
            }

            await importer.StartRowAsync(cancellationToken);
            for (var index = 0; index < columns.Length; index++)
            {
                await columns[index].WriteAsync(importer, entity, databaseTypes[index]);
            }
        } while (enumerator.MoveNext());

        InvalidateCache(map, key: null);
        return (long)await importer.CompleteAsync(cancellationToken);
    }

    /// <summary>Invalidates one row's cached find, or without a key all of the table's.</summary>
    public void InvalidateCache(EntityMap map, object? key)
    {
        if (map.CacheLifetime is not null)
        {
            cache.Invalidate(work, key is null ? map.CacheTag : map.CacheTagOf(key));
        }
    }

    /// <summary>Cut to microseconds, as PostgreSQL keeps it, so that an entity equals its row.</summary>
    public DateTimeOffset Now()
    {
        var now = time.GetUtcNow();
        return now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond));
    }

    private static string NamesOf(EntityColumn[] columns) => string.Join(", ", columns.Select(column => column.Name));

    private static EntityColumn[] InsertedColumns(EntityMap map, object entity)
    {
        var sendsKey = !map.IsKeyGenerated || map.HasKey(entity);
        return Array.FindAll(map.StoredColumns, column =>
            column == map.Key ? sendsKey : !map.Generated.Contains(column)
        );
    }

    // A column that refuses NULL may have a default for a property that was never set.
    private static bool TakesDefault(EntityColumn column, object entity) =>
        column is ConvertedColumn { CatalogColumn.IsRequired: true } && column.Get(entity) is null;

    /// <summary>Gives a new entity its timestamps and its <see cref="Guid"/> key, unless it has them.</summary>
    private static void FillUnsetValues(EntityMap map, object entity, DateTimeOffset now)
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

    /// <summary>Returns the condition that finds the entity's row, and adds its values to the parameters.</summary>
    private static string MatchRow(EntityMap map, object entity, List<object> parameters)
    {
        parameters.Add(map.Key.ParameterOf(map.Key.Get(entity)));
        var condition = $"{map.Key.Name} = ${parameters.Count}{map.Key.Cast}";
        if (map.Version is not { } version)
        {
            return condition;
        }

        // The entity's own version counts, not the loaded one, so that one from a form or a request is checked too.
        parameters.Add(version.ParameterOf(version.Get(entity)));
        return $"{condition} AND {version.Name} = ${parameters.Count}";
    }

    // A binary COPY converts nothing, so each value must be sent in its column's own type.
    private static async Task<string[]> ReadDatabaseTypesAsync(
        NpgsqlConnection connection,
        EntityMap map,
        EntityColumn[] columns,
        CancellationToken cancellationToken
    )
    {
        await using var probe = new NpgsqlCommand($"SELECT {NamesOf(columns)} FROM {map.Table} LIMIT 0", connection);
        await using var reader = await probe.ExecuteReaderAsync(cancellationToken);
        return [.. columns.Select((_, index) => reader.GetPostgresType(index).DisplayName)];
    }

    /// <summary>The columns whose values the statement or the database decides, not the entity.</summary>
    private static EntityColumn[] ReturnedColumns(EntityMap map)
    {
        EntityColumn?[] maintained = [map.Version, map.UpdatedAt];
        return [map.Key, .. map.Generated, .. maintained.OfType<EntityColumn>().Except(map.Generated)];
    }

    /// <summary>Runs a statement that must reach one row, and copies what it returns to the entity.</summary>
    private async Task WriteRowAsync(EntityMap map, object entity, string sql, object[] parameters)
    {
        var returned = ReturnedColumns(map);
        var statement = new Statement($"{sql} RETURNING {EntityParser.SelectListOf(returned)}", parameters);
        await using var batch = Statement.Batch(await work.GetConnectionAsync(), statement);
        await using var reader = await batch.ExecuteReaderAsync();

        var parser = new EntityParser(map.Type, returned, reader);
        if (!await reader.ReadAsync())
        {
            var key = map.Key.Get(entity);
            var message = $"The {map.Type.Name} {key} has been changed or deleted since it was read.";
            throw new TandemException(ErrorCodes.EntityConflict, message).WithData("id", key);
        }

        var row = parser.ParseRow();
        undo.KeepValues(entity, returned);
        foreach (var column in returned)
        {
            column.Set(entity, column.Get(row));
        }

        InvalidateCache(map, map.Key.Get(entity));
    }
}
