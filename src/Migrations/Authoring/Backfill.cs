namespace Tandem.Migrations;

/// <summary>An update that walks a table by its key, so that each portion locks few rows and commits by itself.</summary>
internal sealed record Backfill(TableName Table, ColumnName Key, string Set, string Where, int Portion)
{
    /// <summary>Takes the last key of the portion before, or nothing for the first. Returns this portion's, and how many rows it changed.</summary>
    public string SqlOfPortion(bool isFirst) =>
        $"""
            WITH portion AS MATERIALIZED (SELECT {Key} AS key FROM {Table} {(
                isFirst ? "" : $"WHERE {Key} > $1"
            )} ORDER BY {Key} LIMIT {Numbers.Text(Portion)}),
            changed AS (UPDATE {Table} SET {Set} WHERE {Key} = ANY(ARRAY(SELECT key FROM portion)) AND ({Where}) RETURNING 1)
            SELECT key, (SELECT count(*) FROM changed) FROM portion ORDER BY key DESC LIMIT 1
            """;
}
