namespace Tandem.Migrations;

internal sealed record AppliedMigration(long Version, DateTime? AppliedOn, string? Description, string? Checksum);
