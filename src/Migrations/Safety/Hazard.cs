namespace Tandem.Migrations;

/// <summary>A breach of a safety rule: what it does to a live database, and the safe way to do the same.</summary>
internal sealed record Hazard(SafetyRule Rule, string Description, string Alternative)
{
    /// <summary>The statement that does it, fit to be shown.</summary>
    public string? Statement { get; init; }

    /// <summary>A name that is gone. If a view has it at the end of the migration, nothing breaks.</summary>
    public string? UnlessViewNamed { get; init; }
}
