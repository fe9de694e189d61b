namespace Tandem.Migrations;

/// <summary>A row of a version table, with its checksum if one is stored.</summary>
internal sealed record AppliedMigration(long Version, DateTime? AppliedOn, string? Description, string? Checksum);
