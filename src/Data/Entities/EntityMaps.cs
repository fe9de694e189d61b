using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Tandem.Data;

/// <summary>A host's entity maps. They are not shared, since they depend on its converters and its tables.</summary>
internal sealed partial class EntityMaps(ValueJson values, ILogger<EntityMaps> logger)
{
    private readonly ConcurrentDictionary<Type, EntityMap> _maps = new();

    public EntityMap Of(Type type) =>
        _maps.GetOrAdd(type, static (type, values) => new EntityMap(type, values), values);

    /// <summary>Before a map's first statement, asks the database which of its members have a column.</summary>
    public async ValueTask BindAsync(EntityMap map, ISqlSession session)
    {
        if (map.IsBound)
        {
            return;
        }

        var tableColumns = await CatalogColumn.ReadAllAsync(session, map.Table);
        if (tableColumns.Count == 0)
        {
            // The statement will report the missing table, and the next one asks again.
            return;
        }

        foreach (var skipped in map.Bind(tableColumns))
        {
            LogSkipped(logger, map.Type.Name, skipped.Member.Name, map.Table, skipped.PlainName);
        }
    }

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "{Entity}.{Property} is neither saved nor loaded, since {Table} has no column {Column} for it. "
            + "Add the column and restart, or mark the property [NotMapped]."
    )]
    private static partial void LogSkipped(
        ILogger logger,
        string entity,
        string property,
        TableName table,
        string column
    );
}
