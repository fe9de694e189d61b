namespace Tandem.Data;

/// <summary>The name of a column.</summary>
public sealed record ColumnName : Identifier
{
    /// <summary>Checks the name.</summary>
    public ColumnName(string value)
        : base(value, "a column") { }

    /// <summary>Checks the name.</summary>
    public static implicit operator ColumnName(string value) => new(value);
}
