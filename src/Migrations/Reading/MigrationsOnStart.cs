namespace Tandem.Migrations;

/// <summary>What a starting node does about pending migrations.</summary>
internal enum MigrationsOnStart
{
    /// <summary>It applies them.</summary>
    Apply,

    /// <summary>It refuses to start.</summary>
    Verify,
}
