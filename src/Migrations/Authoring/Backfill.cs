namespace Tandem.Migrations;

/// <summary>An update that walks a table by its key, so that each batch locks few rows and commits by itself.</summary>
internal sealed record Backfill(TableName Table, ColumnName Key, string Set, string Where, int BatchSize)
{
    /// <summary>
    /// The statement that updates one batch. Except for the first batch, its <c>$1</c> is the last key of the batch
    /// before. It returns this batch's last key and how many rows it changed, or no row at the end of the table.
    /// </summary>
    public string BatchSql(bool isFirst)
    {
        var afterLastKey = isFirst ? "" : $"WHERE {Key} > $1";
        var limit = Numbers.Format(BatchSize);
        return $"""
            WITH portion AS MATERIALIZED (SELECT {Key} AS key FROM {Table} {afterLastKey} ORDER BY {Key} LIMIT {limit}),
            changed AS (UPDATE {Table} SET {Set} WHERE {Key} = ANY(ARRAY(SELECT key FROM portion)) AND ({Where}) RETURNING 1)
            SELECT key, (SELECT count(*) FROM changed) FROM portion ORDER BY key DESC LIMIT 1
            """;
    }
}
