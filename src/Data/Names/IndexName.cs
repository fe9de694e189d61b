namespace Tandem.Data;

/// <summary>The name of an index.</summary>
public sealed record IndexName : Identifier
{
    /// <summary>Checks the name.</summary>
    public IndexName(string value)
        : base(value, "an index") { }

    /// <summary>Checks the name.</summary>
    public static implicit operator IndexName(string value) => new(value);

    /// <summary><c>idx_table_columns</c>.</summary>
    public static IndexName For(TableName table, params IEnumerable<ColumnName> columns) =>
        ConventionalName("idx", table, columns.Select(column => column.Value));

    /// <summary><c>uk_table_columns</c>.</summary>
    public static IndexName Unique(TableName table, params IEnumerable<ColumnName> columns) =>
        ConventionalName("uk", table, columns.Select(column => column.Value));
}
