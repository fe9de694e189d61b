namespace Tandem.Migrations;

/// <summary>What to do with a migration that has stopped inside a step, part of which may have committed.</summary>
internal enum UnfinishedChoice
{
    /// <summary>Run that step again, and go on.</summary>
    Repeat,

    /// <summary>Treat that step as done, and go on.</summary>
    Skip,

    /// <summary>Run the migration from its first step.</summary>
    Restart,
}
