namespace Tandem.Data;

/// <summary>A column as PostgreSQL's catalog describes it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type or its domain's, without the length, to which a cast would cut a text.</param>
/// <param name="IsRequired">Whether it is NOT NULL.</param>
/// <param name="IsGenerated">Whether the database computes it.</param>
/// <param name="HasSequence">Whether it is an identity or a serial.</param>
internal sealed record CatalogColumn(string Name, string Type, bool IsRequired, bool IsGenerated, bool HasSequence)
{
    private const string ReadAllSql = """
        SELECT attname::text AS "Name",
               format_type(coalesce(nullif(typbasetype, 0), atttypid), -1) AS "Type",
               attnotnull AS "IsRequired",
               attgenerated <> '' AS "IsGenerated",
               pg_get_serial_sequence(@table, attname::text) IS NOT NULL AS "HasSequence"
        FROM pg_attribute
        JOIN pg_type ON pg_type.oid = atttypid
        WHERE attrelid = to_regclass(@table) AND attnum > 0 AND NOT attisdropped
        """;

    public bool IsJson => Type is "json" or "jsonb";

    public bool IsText => Type is "text" or "character varying" or "bpchar";

    public bool IsArray => Type.EndsWith("[]", StringComparison.Ordinal);

    public static Task<List<CatalogColumn>> ReadAllAsync(ISqlSession session, TableName table) =>
        session.QueryAsync<CatalogColumn>(ReadAllSql, new { table = table.ToString() });
}
