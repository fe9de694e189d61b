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

    /// <summary>An exclusion constraint is added.</summary>
    ExclusionConstraint,

    /// <summary>A table is rewritten for another reason, as by <c>VACUUM FULL</c> or <c>SET LOGGED</c>.</summary>
    TableRewrite,

    /// <summary>A table is locked or scanned in a way that blocks its writes, where no other rule applies.</summary>
    BlockingLock,

    /// <summary>One statement updates or deletes the rows of a whole table.</summary>
    UnbatchedWrite,

    /// <summary>A table is truncated.</summary>
    Truncate,

    /// <summary>A required column becomes nullable.</summary>
    DropNotNull,

    /// <summary>A column of type <c>json</c> is added.</summary>
    JsonColumn,

    /// <summary>A schema is renamed.</summary>
    RenameSchema,

    /// <summary>An enum's value is renamed.</summary>
    RenameEnumValue,

    /// <summary>A domain gets a constraint.</summary>
    DomainConstraint,

    /// <summary>A migration that runs in a transaction begins or ends one itself.</summary>
    OwnTransaction,

    /// <summary>A statement acts outside the database, as <c>ALTER SYSTEM</c> or <c>CREATE ROLE</c> does.</summary>
    ServerWide,

    /// <summary>The migration fails.</summary>
    CannotRun,
}
