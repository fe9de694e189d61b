namespace Tandem.Data;

/// <summary>The name of a constraint.</summary>
public sealed record ConstraintName : Identifier
{
    /// <summary>Checks the name.</summary>
    public ConstraintName(string value)
        : base(value, "a constraint") { }

    /// <summary>Checks the name.</summary>
    public static implicit operator ConstraintName(string value) => new(value);

    /// <summary><c>fk_table_columns</c>.</summary>
    public static ConstraintName ForeignKey(TableName table, params IEnumerable<ColumnName> columns) =>
        ConventionalName("fk", table, columns.Select(column => column.Value));

    /// <summary><c>ck_table_what</c>.</summary>
    public static ConstraintName Check(TableName table, string what) => ConventionalName("ck", table, [what]);
}
