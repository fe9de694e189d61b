namespace Tandem.Migrations;

/// <summary>A foreign key or a check constraint at one moment.</summary>
internal sealed class Constraint
{
    public long Id { get; init; }

    public long TableId { get; init; }

    public string Name { get; init; } = "";

    public bool IsValidated { get; init; }

    /// <summary>Null for a check.</summary>
    public string? ReferencedTable { get; init; }
}
