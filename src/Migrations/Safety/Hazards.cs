namespace Tandem.Migrations;

/// <summary>What <c>migrate check</c> says about each hazard.</summary>
internal static class Hazards
{
    public const string AddPlainColumn =
        "Add a plain column, without a generation expression or a domain's constraint. Fill it with a trigger and Execute.Backfill.";
    public const string IndexPartitions =
        "Create the index ON ONLY the table, build each partition's concurrently, and add those with ALTER INDEX ... ATTACH PARTITION.";

    private const string ExpandAndContract =
        "Add the new one, write to both, copy the data with Execute.Backfill, move the readers over, "
        + "and then drop the old one.";
    private const string DropLater = "Deploy code that no longer uses it first, and then drop it with a waiver.";
    private const string RunWithoutTransaction = "Put it in a migration of its own, with TransactionBehavior.None.";
    private const string ValidateCheckLater =
        "Add it with Execute.AddCheckNotValid, and call Execute.ValidateConstraint in a later migration.";

    public static Hazard ConcurrentInTransaction() =>
        new(SafetyRule.ConcurrentInTransaction, "CONCURRENTLY cannot run inside a transaction.", RunWithoutTransaction);

    public static Hazard BackfillInTransaction() =>
        new(
            SafetyRule.ConcurrentInTransaction,
            "A backfill inside a transaction keeps all its rows locked.",
            RunWithoutTransaction
        );

    public static Hazard NotInTransaction() =>
        new(
            SafetyRule.ConcurrentInTransaction,
            "PostgreSQL does not run this inside a transaction.",
            RunWithoutTransaction
        );

    public static Hazard OwnTransaction() =>
        new(
            SafetyRule.OwnTransaction,
            "The migration runs in a transaction, and this begins or ends one. After a failure, part of its work would be kept.",
            "Leave BEGIN and COMMIT out, or use TransactionBehavior.None."
        );

    public static Hazard ServerWide() =>
        new(
            SafetyRule.ServerWide,
            "This acts on the whole server or beyond, or needs more rights than a database's owner has. It was not run.",
            "Do it where you set up the server, and not in a migration."
        );

    public static Hazard CannotRun(string cause) =>
        new(SafetyRule.CannotRun, $"It fails: {cause}.", "Mend the migration.");

    public static Hazard DropView(string view) =>
        new(SafetyRule.DropTable, $"Dropping the view {view} breaks the code that is still running.", DropLater);

    public static Hazard Truncate(string table) =>
        new(
            SafetyRule.Truncate,
            $"Truncating {table} loses all its rows.",
            "Delete the rows that must go, in batches."
        );

    public static Hazard RenameSchema(string schema) =>
        new(
            SafetyRule.RenameSchema,
            $"Renaming the schema {schema} breaks the code that is still running.",
            ExpandAndContract
        );

    public static Hazard RenameEnumValue(string value) =>
        new(
            SafetyRule.RenameEnumValue,
            $"Renaming the enum value '{value}' breaks the code that is still running.",
            "Add the new value, have the code accept both, and move the rows with Execute.Backfill."
        );

    public static Hazard DropNotNull(string table, string column) =>
        new(
            SafetyRule.DropNotNull,
            $"A null in {table}.{column} breaks the running code that expects a value.",
            "Deploy code that can read a null there first, and then drop NOT NULL with a waiver."
        );

    public static Hazard JsonColumn(string table, string column) =>
        new(
            SafetyRule.JsonColumn,
            $"The type json has no equality, so {column} breaks each SELECT DISTINCT and UNION over all columns of {table}.",
            "Use jsonb."
        );

    public static Hazard DomainConstraint() =>
        new(
            SafetyRule.DomainConstraint,
            "A domain's constraint is checked under a SHARE lock, which blocks the writes to each table that uses it, "
                + "and a new column of that domain rewrites its table.",
            ValidateCheckLater
        );

    public static Hazard TableRewrite(string table) =>
        new(
            SafetyRule.TableRewrite,
            $"Rewriting {table} blocks its reads and writes.",
            "Fill a new table while the old one is in use. For bloat, use pg_repack, and for a materialized view REFRESH CONCURRENTLY."
        );

    public static Hazard UnbatchedWrite(string table) =>
        new(
            SafetyRule.UnbatchedWrite,
            $"One statement goes through all of {table}, and the rows that it updates or deletes stay locked until the commit.",
            "Work in batches, as Execute.Backfill does, in a migration of its own with TransactionBehavior.None."
        );

    public static Hazard ScanUnderLock(string table) =>
        new(
            SafetyRule.BlockingLock,
            $"All of {table} is read while its writes are blocked.",
            "Do it in a later migration. Before ATTACH PARTITION, validate a check that matches the partition's bounds."
        );

    public static Hazard ExplicitLock(string table) =>
        new(
            SafetyRule.BlockingLock,
            $"Locking {table} blocks its writes until the migration ends.",
            "Leave the lock out. Each statement takes the one that it needs."
        );

    public static Hazard BlockingDetach(string table) =>
        new(
            SafetyRule.BlockingLock,
            $"Detaching a partition blocks the reads and writes of {table}.",
            "Use DETACH PARTITION ... CONCURRENTLY, with TransactionBehavior.None."
        );

    public static Hazard BlockingIndexDrop(string table) =>
        new(
            SafetyRule.BlockingLock,
            $"Dropping an index blocks the reads and writes of {table}.",
            "Use Execute.DropIndexConcurrently, with TransactionBehavior.None."
        );

    public static Hazard BlockingReindex(string table) =>
        new(
            SafetyRule.BlockingIndex,
            $"Rebuilding an index blocks the writes to {table}, and the reads that use it.",
            "Use REINDEX ... CONCURRENTLY, with TransactionBehavior.None."
        );

    public static Hazard ExclusionConstraint(string table, string constraint) =>
        new(
            SafetyRule.ExclusionConstraint,
            $"Building the index of {constraint} blocks the reads and writes of {table}.",
            "PostgreSQL cannot build one concurrently. Fill a new table that has it, or waive this for a small table."
        );

    public static Hazard LongName(string name) =>
        new(
            SafetyRule.LongName,
            $"PostgreSQL cuts the name {name} to 63 bytes.",
            "Give a shorter name. IndexName and ConstraintName make ones that fit."
        );

    public static Hazard DropTable(string table) =>
        new(
            SafetyRule.DropTable,
            $"Dropping the table {table} loses its rows, and breaks the code that is still running.",
            DropLater
        );

    public static Hazard DropColumns(string table, IEnumerable<string> columns) =>
        new(
            SafetyRule.DropColumn,
            $"Dropping {string.Join(", ", columns)} from {table} loses its values, and breaks the code that is still running.",
            DropLater
        );

    public static Hazard RenameTable(string table) =>
        new(
            SafetyRule.RenameTable,
            $"Renaming the table {table} breaks the code that is still running.",
            ExpandAndContract
        );

    public static Hazard MoveTable(string table) =>
        new(
            SafetyRule.RenameTable,
            $"Moving the table {table} breaks the code that is still running.",
            ExpandAndContract
        );

    public static Hazard RenameColumn(string table, string column) =>
        new(
            SafetyRule.RenameColumn,
            $"Renaming {table}.{column} breaks the code that is still running.",
            ExpandAndContract
        );

    public static Hazard VolatileDefault(string table, string column) =>
        new(
            SafetyRule.VolatileDefault,
            $"Computing {column} for every row rewrites {table} under an exclusive lock.",
            "Add the column as nullable and without a default, set the default afterwards, "
                + "and fill the old rows with Execute.Backfill."
        );

    public static Hazard RequiredColumn(string table, string column) =>
        new(
            SafetyRule.RequiredColumn,
            $"{table}.{column} is required but has no default, "
                + "which fails on existing rows and for the code that is still running.",
            "Make it Nullable(), or give it a constant default."
        );

    public static Hazard ChangeType(string table, string column) =>
        new(
            SafetyRule.ChangeType,
            $"Changing the type of {column} rewrites {table} under an exclusive lock.",
            ExpandAndContract
        );

    public static Hazard ChangeTypeWithScan(string table, string column) =>
        new(
            SafetyRule.ChangeType,
            $"Changing the type of {column} rebuilds an index or checks a constraint again, "
                + $"and that scans {table} under an exclusive lock.",
            "Drop that index or constraint first, and add it again in the safe way afterwards."
        );

    public static Hazard SetNotNull(string table, string column) =>
        new(
            SafetyRule.SetNotNull,
            $"SET NOT NULL on {column} scans {table} under an exclusive lock.",
            "Add the check `IS NOT NULL` with Execute.AddCheckNotValid and validate it in a later migration. "
                + "SET NOT NULL then needs no scan."
        );

    public static Hazard BlockingIndex(string table, string index) =>
        new(
            SafetyRule.BlockingIndex,
            $"Building {index} blocks the writes to {table}.",
            "Use Execute.CreateIndexConcurrently, with TransactionBehavior.None."
        );

    public static Hazard UniqueConstraint(string table, string constraint) =>
        new(
            SafetyRule.UniqueConstraint,
            $"Building the index of {constraint} blocks the reads and writes of {table}.",
            "Use Execute.CreateIndexConcurrently with unique: true, and TransactionBehavior.None."
        );

    public static Hazard ValidatedForeignKey(string table, string key, string referencedTable) =>
        new(
            SafetyRule.ValidatedForeignKey,
            $"Adding {key} without NOT VALID blocks the writes to {table} and {referencedTable} while any rows are checked.",
            "Add it with Execute.AddForeignKeyNotValid, and call Execute.ValidateConstraint in a later migration."
        );

    public static Hazard ValidatedCheck(string table) =>
        new(
            SafetyRule.ValidatedCheck,
            $"Validating a new check constraint blocks the reads and writes of {table}.",
            ValidateCheckLater
        );

    public static Hazard ValidatedColumnCheck(string table, string column) =>
        new(
            SafetyRule.ValidatedCheck,
            $"Validating the check of {column} blocks the reads and writes of {table}.",
            ValidateCheckLater
        );

    public static Hazard ValidatedInSameTransaction(string table, string constraint, bool isForeignKey)
    {
        return new Hazard(
            isForeignKey ? SafetyRule.ValidatedForeignKey : SafetyRule.ValidatedCheck,
            $"Validating {constraint} in a transaction that has altered {table} keeps it locked for the whole scan.",
            "Call Execute.ValidateConstraint in a later migration."
        );
    }
}
