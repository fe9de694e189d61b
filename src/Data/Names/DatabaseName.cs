namespace Tandem.Data;

/// <summary>The name of a database.</summary>
public sealed record DatabaseName : Identifier
{
    /// <summary>Checks the name.</summary>
    public DatabaseName(string value)
        : base(value, "a database") { }

    /// <summary>Checks the name.</summary>
    public static implicit operator DatabaseName(string value) => new(value);
}
