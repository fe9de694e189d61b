namespace Tandem.Data;

/// <summary>The name of a schema.</summary>
public sealed record SchemaName : Identifier
{
    /// <summary>Checks the name.</summary>
    public SchemaName(string value)
        : base(value, "a schema") { }

    /// <summary>Checks the name.</summary>
    public static implicit operator SchemaName(string value) => new(value);
}
