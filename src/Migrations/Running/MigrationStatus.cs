using System.Text.Json.Serialization;

namespace Tandem.Migrations;

/// <summary>A migration as this build and the database know it. The commands print it as JSON.</summary>
internal sealed record MigrationStatus(
    string Scope,
    long Version,
    string Name,
    MigrationState State,
    bool Reversible,
    DateTime? AppliedAt
)
{
    /// <summary>Null for Hangfire's schema, and for a migration that this build does not have.</summary>
    [JsonIgnore]
    public MigrationDefinition? Definition { get; init; }

    /// <summary>The checksum of this build's migration, which may differ from the stored one.</summary>
    [JsonIgnore]
    public string? Checksum { get; init; }

    /// <summary>It was applied by a runner that keeps no checksums.</summary>
    [JsonIgnore]
    public bool LacksChecksum { get; init; }

    [JsonIgnore]
    public bool IsPending => State is MigrationState.Pending or MigrationState.OutOfOrder;

    [JsonIgnore]
    public bool IsApplied => State is MigrationState.Applied or MigrationState.Edited or MigrationState.Unknown;

    /// <summary>A run of it has stopped, and part of it may have been kept.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Unfinished { get; init; }

    public override string ToString() => $"{Numbers.Format(Version)} {Name}";
}
