using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using FluentMigrator;
using FluentMigrator.Expressions;
using FluentMigrator.Model;

namespace Tandem.Migrations;

/// <summary>Reads migrations without a database. All of them are read, to learn the columns; only the wanted ones are judged.</summary>
internal sealed partial class SafetyCheck
{
    private const string Expand =
        "Add the new one, write to both, copy the data with Execute.Backfill, move the readers over, and then drop the old one.";
    private const string DropLater = "Deploy code that no longer uses it first, and then drop it with a waiver.";
    private const string ValidateLater = "Add it with {0}, and call Execute.ValidateConstraint in a later migration.";

    private readonly Dictionary<(string Table, string Column), ColumnDefinition> _columns = [];
    private readonly HashSet<string> _newTables = [];
    private readonly HashSet<string> _newConstraints = [];
    private readonly List<(SafetyRule Rule, string Problem, string Alternative)> _found = [];

    public static SafetyReport Run(MigrationSet set, Func<KnownMigration, bool> isWanted)
    {
        var check = new SafetyCheck();
        var report = new SafetyReport(set.Migrations.Count(isWanted), [], []);
        foreach (var migration in set.Migrations)
        {
            var steps = TryRead(set, migration);
            check.Judge(migration, steps ?? []);
            var waivers = migration
                .Type.GetCustomAttributes<WaiveAttribute>()
                .Where(waiver => !string.IsNullOrWhiteSpace(waiver.Reason))
                .ToList();
            if (isWanted(migration))
            {
                report.Findings.AddRange(
                    check
                        ._found.Distinct()
                        .Select(found => new Finding(
                            migration.Version!.Value,
                            migration.Name,
                            found.Rule,
                            found.Problem,
                            found.Alternative,
                            waivers.Find(waiver => waiver.Rule == found.Rule)?.Reason
                        ))
                );
                report.Unchecked.AddRange(steps?.Exists(step => step.IsOpaque) == false ? [] : [migration.ToString()]);
            }
        }

        return report;
    }

    // A migration that asks what exists is judged by both of its answers.
    private static List<Step>? TryRead(MigrationSet set, KnownMigration migration)
    {
        try
        {
            return
            [
                .. set.StepsOf(migration, everythingExists: false)
                    .Concat(set.StepsOf(migration, everythingExists: true))
                    .DistinctBy(step => step.Sql),
            ];
        }
        catch (Exception exception) when (exception is not FluentMigrator.Runner.Exceptions.InvalidMigrationException)
        {
            return null;
        }
    }

    private static string NameOf(string? schema, string table) =>
        string.IsNullOrEmpty(schema) || schema == "public" ? table : $"{schema}.{table}";

    // These change only the catalogue.
    private static bool KeepsStorage(ColumnDefinition old, ColumnDefinition next) =>
        (old.Type, old.CustomType, old.CollationName) == (next.Type, next.CustomType, next.CollationName)
        && (
            (old.Size, old.Precision) == (next.Size, next.Precision)
            || (
                old.Type is System.Data.DbType.String or System.Data.DbType.AnsiString
                && (next.Size ?? int.MaxValue) >= (old.Size ?? int.MaxValue)
            )
        );

    [GeneratedRegex(
        @"\b(?:random|gen_random_\w+|uuid_generate_v[14]\w*|uuidv[47]|clock_timestamp|timeofday|nextval)\s*\(|serial|\bAS\s+IDENTITY\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Volatile();

    [GeneratedRegex("""'[^']*'|"(?<name>[^"]+)"|(?<name>\w+)""")]
    private static partial Regex Name();

    private void Judge(KnownMigration migration, List<Step> steps)
    {
        _found.Clear();
        _newTables.Clear();
        _newConstraints.Clear();
        foreach (var step in steps)
        {
            if (migration.IsTransactional && step.NeedsNoTransaction)
            {
                _found.Add(
                    (
                        SafetyRule.ConcurrentInTransaction,
                        step.IsConcurrent
                            ? "CONCURRENTLY cannot run inside a transaction."
                            : "A backfill inside a transaction keeps all its rows locked.",
                        "Put it in a migration of its own, with TransactionBehavior.None."
                    )
                );
            }

            foreach (
                var name in Name()
                    .Matches(step.IsOpaque ? "" : step.Sql!)
                    .Select(match => match.Groups["name"].Value)
                    .Distinct()
                    .Where(name => Encoding.UTF8.GetByteCount(name) > Identifier.LongestBytes)
            )
            {
                _found.Add(
                    (
                        SafetyRule.LongName,
                        $"PostgreSQL cuts the name {name} to 63 bytes.",
                        "Give a shorter name. IndexName and ConstraintName make ones that fit."
                    )
                );
            }

            Judge(step, migration.IsTransactional);
        }
    }

    private void Judge(Step step, bool isTransactional)
    {
        switch (step.Expression)
        {
            case CreateTableExpression create:
                _newTables.Add(NameOf(create.SchemaName, create.TableName));
                create
                    .Columns.ToList()
                    .ForEach(column => _columns[(NameOf(create.SchemaName, create.TableName), column.Name)] = column);
                break;
            case DeleteTableExpression drop:
                Flag(
                    drop.SchemaName,
                    drop.TableName,
                    SafetyRule.DropTable,
                    "Dropping the table {0} loses its rows, and breaks the code that is still running.",
                    DropLater
                );
                break;
            case DeleteColumnExpression drop:
                Flag(
                    drop.SchemaName,
                    drop.TableName,
                    SafetyRule.DropColumn,
                    $"Dropping {string.Join(", ", drop.ColumnNames)} from {{0}} loses its values, and breaks the code that is still running.",
                    DropLater
                );
                break;
            case RenameTableExpression rename:
                Flag(
                    rename.SchemaName,
                    rename.OldName,
                    SafetyRule.RenameTable,
                    "Renaming the table {0} breaks the code that is still running.",
                    Expand
                );
                _ =
                    _newTables.Contains(NameOf(rename.SchemaName, rename.OldName))
                    && _newTables.Add(NameOf(rename.SchemaName, rename.NewName));
                break;
            case AlterSchemaExpression move:
                Flag(
                    move.SourceSchemaName,
                    move.TableName,
                    SafetyRule.RenameTable,
                    "Moving the table {0} breaks the code that is still running.",
                    Expand
                );
                break;
            case RenameColumnExpression rename:
                Flag(
                    rename.SchemaName,
                    rename.TableName,
                    SafetyRule.RenameColumn,
                    $"Renaming {{0}}.{rename.OldName} breaks the code that is still running.",
                    Expand
                );
                break;
            case CreateColumnExpression add:
                JudgeNew(add.SchemaName, add.TableName, add.Column);
                break;
            case AlterColumnExpression alter:
                JudgeChanged(alter.SchemaName, alter.TableName, alter.Column);
                break;
            case CreateIndexExpression { Index: var index } when !step.IsConcurrent:
                Flag(
                    index.SchemaName,
                    index.TableName,
                    SafetyRule.BlockingIndex,
                    $"Building {index.Name} blocks the writes to {{0}}.",
                    "Use Execute.CreateIndexConcurrently, with TransactionBehavior.None."
                );
                break;
            case CreateForeignKeyExpression { ForeignKey: var key }:
                Flag(
                    key.ForeignTableSchema,
                    key.ForeignTable,
                    SafetyRule.ValidatedForeignKey,
                    $"Validating {key.Name} blocks the writes to {{0}} and {key.PrimaryTable}.",
                    Later("Execute.AddForeignKeyNotValid")
                );
                break;
            case CreateConstraintExpression { Constraint: var constraint }:
                FlagUnique(constraint.SchemaName, constraint.TableName, constraint.ConstraintName);
                break;
            case PerformDBOperationExpression when step.Known is { Adds: { } name }:
                _newConstraints.Add(name);
                break;
            case PerformDBOperationExpression
                when isTransactional
                    && step.Known is { Validates: var (name, table) }
                    && _newConstraints.Contains(name):
                Flag(
                    table.Schema?.Value,
                    table.Value,
                    name.StartsWith("fk_", StringComparison.Ordinal)
                        ? SafetyRule.ValidatedForeignKey
                        : SafetyRule.ValidatedCheck,
                    $"Validating {name} in the transaction that adds it keeps {{0}} locked for the whole scan.",
                    "Call Execute.ValidateConstraint in a later migration."
                );
                break;
            case ExecuteSqlScriptExpressionBase:
                JudgeRaw(step.Sql!);
                break;
        }
    }

    private static string Later(string helper) => ValidateLater.Replace("{0}", helper, StringComparison.Ordinal);

    // FluentMigrator has no syntax for a check constraint, so this one thing is looked for in raw SQL.
    private void JudgeRaw(string sql)
    {
        foreach (
            var match in SqlText
                .Normalize(sql)
                .Split(';')
                .Where(statement => !statement.Contains("NOT VALID", StringComparison.OrdinalIgnoreCase))
                .Select(statement => AddedCheck().Match(statement))
                .Where(match => match.Success)
        )
        {
            Flag(
                match.Groups["schema"].Value,
                match.Groups["table"].Value,
                SafetyRule.ValidatedCheck,
                "Validating a new check constraint blocks the reads and writes of {0}.",
                Later("Execute.AddCheckNotValid")
            );
        }
    }

    [GeneratedRegex(
        """^ ?ALTER TABLE (?:IF EXISTS )?(?:ONLY )?(?:"?(?<schema>\w+)"?\.)?"?(?<table>\w+)"? ADD (?:CONSTRAINT \S+ )?CHECK\b""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AddedCheck();

    private void JudgeNew(string? schema, string table, ColumnDefinition column)
    {
        _columns[(NameOf(schema, table), column.Name)] = column;
        var raw = $"{(column.DefaultValue as RawSql)?.Value} {column.CustomType}";
        if (
            column.IsIdentity
            || column.Expression is not null
            || column.DefaultValue is SystemMethods.NewGuid or SystemMethods.NewSequentialId
            || Volatile().IsMatch(raw)
        )
        {
            Flag(
                schema,
                table,
                SafetyRule.VolatileDefault,
                $"Computing {column.Name} for every row rewrites {{0}} under an exclusive lock.",
                "Add the column as nullable and without a default, set the default afterwards, and fill the old rows with Execute.Backfill."
            );
        }
        else if (column.IsNullable != true && column.DefaultValue is ColumnDefinition.UndefinedDefaultValue or null)
        {
            Flag(
                schema,
                table,
                SafetyRule.RequiredColumn,
                $"{{0}}.{column.Name} is required but has no default, which fails on existing rows and for the code that is still running.",
                "Make it Nullable(), or give it a constant default."
            );
        }

        if (column.IsPrimaryKey)
        {
            FlagUnique(schema, table, "its primary key");
        }

        if (raw.Contains("CHECK", StringComparison.OrdinalIgnoreCase))
        {
            Flag(
                schema,
                table,
                SafetyRule.ValidatedCheck,
                $"Validating the check of {column.Name} blocks the reads and writes of {{0}}.",
                Later("Execute.AddCheckNotValid")
            );
        }
    }

    private void JudgeChanged(string? schema, string table, ColumnDefinition column)
    {
        var old = _columns.GetValueOrDefault((NameOf(schema, table), column.Name));
        if (old is null || !KeepsStorage(old, column))
        {
            Flag(
                schema,
                table,
                SafetyRule.ChangeType,
                $"Changing the type of {column.Name} rewrites {{0}} under an exclusive lock.",
                Expand
            );
        }

        if (column.IsNullable == false && (old is null || old.IsNullable == true))
        {
            Flag(
                schema,
                table,
                SafetyRule.SetNotNull,
                $"SET NOT NULL on {column.Name} scans {{0}} under an exclusive lock.",
                "Add the check `IS NOT NULL` with Execute.AddCheckNotValid and validate it in a later migration. SET NOT NULL then needs no scan, and can be waived."
            );
        }

        column.IsNullable ??= old?.IsNullable ?? true;
        _columns[(NameOf(schema, table), column.Name)] = column;
    }

    private void FlagUnique(string? schema, string table, string name) =>
        Flag(
            schema,
            table,
            SafetyRule.UniqueConstraint,
            $"Building the index of {name} blocks the reads and writes of {{0}}.",
            "Use Execute.CreateIndexConcurrently with unique: true, and TransactionBehavior.None."
        );

    // Nobody can be using a table that this migration has created.
    private void Flag(string? schema, string table, SafetyRule rule, string problem, string alternative)
    {
        if (!_newTables.Contains(NameOf(schema, table)))
        {
            _found.Add((rule, problem.Replace("{0}", NameOf(schema, table), StringComparison.Ordinal), alternative));
        }
    }
}
