namespace Tandem.Migrations;

/// <summary>What <c>migrate check</c> looks for.</summary>
public enum SafetyRule
{
    /// <summary>A table is dropped.</summary>
    DropTable,

    /// <summary>A column is dropped.</summary>
    DropColumn,

    /// <summary>A table is renamed, or moved to another schema.</summary>
    RenameTable,

    /// <summary>A column is renamed.</summary>
    RenameColumn,

    /// <summary>A column's type changes.</summary>
    ChangeType,

    /// <summary>A required column is added without a default.</summary>
    RequiredColumn,

    /// <summary>A column is added whose value must be computed for every row.</summary>
    VolatileDefault,

    /// <summary>A column becomes required.</summary>
    SetNotNull,

    /// <summary>An index is built without <c>CONCURRENTLY</c>.</summary>
    BlockingIndex,

    /// <summary>A foreign key is added and validated in one step.</summary>
    ValidatedForeignKey,

    /// <summary>A check constraint is added and validated in one step.</summary>
    ValidatedCheck,

    /// <summary>A unique constraint or primary key is added.</summary>
    UniqueConstraint,

    /// <summary>A concurrent index build or a backfill runs inside a transaction.</summary>
    ConcurrentInTransaction,

    /// <summary>A name is longer than 63 bytes.</summary>
    LongName,
}
