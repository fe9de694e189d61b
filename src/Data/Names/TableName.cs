namespace Tandem.Data;

/// <summary>The name of a table, with or without its schema.</summary>
public sealed record TableName : Identifier
{
    /// <summary>Checks the name.</summary>
    public TableName(string value, SchemaName? schema = null)
        : base(value, "a table") => Schema = schema;

    /// <summary>Null for a table that the search path finds.</summary>
    public SchemaName? Schema { get; }

    private protected override string Quoted => Schema is null ? base.Quoted : $"{Schema}.{base.Quoted}";

    /// <summary>Reads <c>orders</c> or <c>shop.orders</c>.</summary>
    public static implicit operator TableName(string value)
    {
        var parts = value.Split('.', 2);
        return parts.Length == 2 ? new TableName(parts[1], schema: parts[0]) : new TableName(value, schema: null);
    }
}
