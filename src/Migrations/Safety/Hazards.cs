namespace Tandem.Migrations;

/// <summary>What <c>migrate check</c> says about each hazard.</summary>
internal static class Hazards
{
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

    public static Hazard SetNotNull(string table, string column) =>
        new(
            SafetyRule.SetNotNull,
            $"SET NOT NULL on {column} scans {table} under an exclusive lock.",
            "Add the check `IS NOT NULL` with Execute.AddCheckNotValid and validate it in a later migration. "
                + "SET NOT NULL then needs no scan, and can be waived."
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
            $"Validating {key} blocks the writes to {table} and {referencedTable}.",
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

    public static Hazard ValidatedInSameTransaction(string table, string constraint)
    {
        var isForeignKey = constraint.StartsWith("fk_", StringComparison.Ordinal);
        return new Hazard(
            isForeignKey ? SafetyRule.ValidatedForeignKey : SafetyRule.ValidatedCheck,
            $"Validating {constraint} in the transaction that adds it keeps {table} locked for the whole scan.",
            "Call Execute.ValidateConstraint in a later migration."
        );
    }
}
