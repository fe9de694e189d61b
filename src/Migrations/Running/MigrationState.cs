namespace Tandem.Migrations;

/// <summary>How a migration of this build compares with what the database has recorded.</summary>
internal enum MigrationState
{
    Applied,
    Pending,

    /// <summary>Applied, and changed since.</summary>
    Edited,

    /// <summary>Pending, although a later one has been applied.</summary>
    OutOfOrder,

    /// <summary>Applied by another build.</summary>
    Unknown,

    /// <summary>Not applied, and excluded for now by a constraint.</summary>
    Skipped,

    /// <summary>Not applied, and left out because FluentMigrator's runner never saw it. See <see cref="Adoption"/>.</summary>
    Internal,
}
