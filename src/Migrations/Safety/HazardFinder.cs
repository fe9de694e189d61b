using System.Data;
using System.Text;
using System.Text.RegularExpressions;
using FluentMigrator;
using FluentMigrator.Expressions;
using FluentMigrator.Model;

namespace Tandem.Migrations;

/// <summary>
/// Holds migrations' steps against the safety rules. Give it a set's migrations oldest first: it remembers their
/// columns, to tell which later changes rewrite a table.
/// </summary>
internal sealed partial class HazardFinder
{
    private readonly Dictionary<(string Table, string Column), ColumnDefinition> _columns = [];

    // These are about the current migration alone.
    private readonly HashSet<string> _newTables = [];
    private readonly HashSet<string> _newConstraints = [];
    private readonly List<Hazard> _hazards = [];
    private string? _statement;

    public List<Hazard> Find(MigrationDefinition migration, List<Step> steps)
    {
        _hazards.Clear();
        _newTables.Clear();
        _newConstraints.Clear();
        foreach (var step in steps)
        {
            _statement = step.IsCallback ? null : StatementWords.Show(step.Sql);
            if (migration.IsTransactional && step.MustRunOutsideTransaction)
            {
                Add(step.IsConcurrent ? Hazards.ConcurrentInTransaction() : Hazards.BackfillInTransaction());
            }

            if (!step.IsOpaque)
            {
                CheckNameLengths(step.Sql!);
            }

            CheckExpression(step, migration.IsTransactional);
        }

        return [.. _hazards.DistinctBy(hazard => hazard.Description)];
    }

    private void CheckNameLengths(string sql)
    {
        foreach (Match match in NameOrString().Matches(sql))
        {
            var name = match.Groups["name"].Value;
            if (Encoding.UTF8.GetByteCount(name) > Identifier.MaxBytes)
            {
                Add(Hazards.LongName(name));
            }
        }
    }

    private void CheckExpression(Step step, bool isTransactional)
    {
        switch (step.Expression)
        {
            case CreateTableExpression create:
                RememberNewTable(create);
                break;
            case DeleteTableExpression drop:
                Flag(drop.SchemaName, drop.TableName, Hazards.DropTable);
                break;
            case DeleteColumnExpression drop:
                Flag(drop.SchemaName, drop.TableName, table => Hazards.DropColumns(table, drop.ColumnNames));
                break;
            case RenameTableExpression rename:
                CheckRenamedTable(rename);
                break;
            case AlterSchemaExpression move:
                Flag(move.SourceSchemaName, move.TableName, Hazards.MoveTable);
                break;
            case RenameColumnExpression rename:
                Flag(rename.SchemaName, rename.TableName, table => Hazards.RenameColumn(table, rename.OldName));
                break;
            case CreateColumnExpression add:
                CheckNewColumn(add.SchemaName, add.TableName, add.Column);
                break;
            case AlterColumnExpression alter:
                CheckAlteredColumn(alter.SchemaName, alter.TableName, alter.Column);
                break;
            case CreateIndexExpression { Index: { } index } when !step.IsConcurrent:
                Flag(index.SchemaName, index.TableName, table => Hazards.BlockingIndex(table, index.Name));
                break;
            case CreateForeignKeyExpression { ForeignKey: { } key }:
                Flag(key.ForeignTableSchema, key.ForeignTable, table =>
                    Hazards.ValidatedForeignKey(table, key.Name, key.PrimaryTable)
                );
                break;
            case CreateConstraintExpression { Constraint: { } constraint }:
                Flag(constraint.SchemaName, constraint.TableName, table =>
                    Hazards.UniqueConstraint(table, constraint.ConstraintName)
                );
                break;
            case PerformDBOperationExpression when step.Helper is { } helper:
                CheckHelper(helper, isTransactional);
                break;
            case ExecuteSqlScriptExpressionBase:
                CheckRawSql(step.Sql!);
                break;
        }
    }

    private void RememberNewTable(CreateTableExpression create)
    {
        var table = QualifiedName(create.SchemaName, create.TableName);
        _newTables.Add(table);
        foreach (var column in create.Columns)
        {
            _columns[(table, column.Name)] = column;
        }
    }

    private void CheckRenamedTable(RenameTableExpression rename)
    {
        Flag(rename.SchemaName, rename.OldName, Hazards.RenameTable);
        if (_newTables.Contains(QualifiedName(rename.SchemaName, rename.OldName)))
        {
            _newTables.Add(QualifiedName(rename.SchemaName, rename.NewName));
        }
    }

    private void CheckNewColumn(string? schema, string tableName, ColumnDefinition column)
    {
        _columns[(QualifiedName(schema, tableName), column.Name)] = column;

        var rawSql = $"{(column.DefaultValue as RawSql)?.Value} {column.CustomType}";
        var isComputedPerRow =
            column.IsIdentity
            || column.Expression is not null
            || column.DefaultValue is SystemMethods.NewGuid or SystemMethods.NewSequentialId
            || VolatileValue().IsMatch(rawSql);
        var lacksDefault = column.DefaultValue is ColumnDefinition.UndefinedDefaultValue or null;
        if (isComputedPerRow)
        {
            Flag(schema, tableName, table => Hazards.VolatileDefault(table, column.Name));
        }
        else if (column.IsNullable != true && lacksDefault)
        {
            Flag(schema, tableName, table => Hazards.RequiredColumn(table, column.Name));
        }

        if (column.IsPrimaryKey)
        {
            Flag(schema, tableName, table => Hazards.UniqueConstraint(table, "its primary key"));
        }

        if (rawSql.Contains("CHECK", StringComparison.OrdinalIgnoreCase))
        {
            Flag(schema, tableName, table => Hazards.ValidatedColumnCheck(table, column.Name));
        }
    }

    private void CheckAlteredColumn(string? schema, string tableName, ColumnDefinition column)
    {
        var key = (QualifiedName(schema, tableName), column.Name);
        var previous = _columns.GetValueOrDefault(key);
        if (previous is null || NeedsRewrite(previous, column))
        {
            Flag(schema, tableName, table => Hazards.ChangeType(table, column.Name));
        }

        var mayHoldNulls = previous is null || previous.IsNullable == true;
        if (column.IsNullable == false && mayHoldNulls)
        {
            Flag(schema, tableName, table => Hazards.SetNotNull(table, column.Name));
        }

        // A change that says nothing about nulls leaves the column as nullable as it was.
        column.IsNullable ??= previous?.IsNullable ?? true;
        _columns[key] = column;
    }

    private void CheckHelper(HelperStatement helper, bool isTransactional)
    {
        if (helper.AddedConstraint is { } added)
        {
            _newConstraints.Add(added);
            return;
        }

        if (isTransactional && helper.ValidatedConstraint is { } validated && _newConstraints.Contains(validated.Name))
        {
            Flag(validated.Table.Schema?.Value, validated.Table.Value, table =>
                Hazards.ValidatedInSameTransaction(
                    table,
                    validated.Name,
                    isForeignKey: validated.Name.StartsWith("fk_", StringComparison.Ordinal)
                )
            );
        }
    }

    // FluentMigrator has no syntax for a check constraint, so this one thing is looked for in raw SQL.
    private void CheckRawSql(string sql)
    {
        foreach (var statement in SqlText.Normalize(sql).Split(';'))
        {
            if (statement.Contains("NOT VALID", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var match = AddedCheck().Match(statement);
            if (match.Success)
            {
                Flag(match.Groups["schema"].Value, match.Groups["table"].Value, Hazards.ValidatedCheck);
            }
        }
    }

    /// <summary>
    /// Notes a hazard to a table, unless this migration has created it: then nobody can be using it yet.
    /// </summary>
    private void Flag(string? schema, string tableName, Func<string, Hazard> hazardTo)
    {
        var table = QualifiedName(schema, tableName);
        if (!_newTables.Contains(table))
        {
            Add(hazardTo(table));
        }
    }

    private void Add(Hazard hazard) => _hazards.Add(hazard with { Statement = _statement });

    private static string QualifiedName(string? schema, string table) =>
        string.IsNullOrEmpty(schema) || schema == "public" ? table : $"{schema}.{table}";

    private static bool NeedsRewrite(ColumnDefinition before, ColumnDefinition after)
    {
        if (
            before.Type != after.Type
            || before.CustomType != after.CustomType
            || before.CollationName != after.CollationName
        )
        {
            return true;
        }

        if (before.Size == after.Size && before.Precision == after.Precision)
        {
            return false;
        }

        // Raising a string's length limit, or a number's digits before the point, changes only the catalogue.
        var isString = before.Type is DbType.String or DbType.AnsiString;
        var keepsScale = before.Type == DbType.Decimal && before.Precision == after.Precision && after.Size is not null;
        var isShortened = (after.Size ?? int.MaxValue) < (before.Size ?? int.MaxValue);
        return !(isString || keepsScale) || isShortened;
    }

    [GeneratedRegex(
        @"\b(?:random|gen_random_\w+|uuid_generate_v[14]\w*|uuidv[47]|clock_timestamp|timeofday|nextval)\s*\("
            + @"|serial|\bAS\s+IDENTITY\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex VolatileValue();

    // A string is matched whole, so that the words in it are not taken for names.
    [GeneratedRegex("""'[^']*'|"(?<name>[^"]+)"|(?<name>\w+)""")]
    private static partial Regex NameOrString();

    [GeneratedRegex(
        """^ ?ALTER TABLE (?:IF EXISTS )?(?:ONLY )?(?:"?(?<schema>\w+)"?\.)?"?(?<table>\w+)"? """
            + @"ADD (?:CONSTRAINT \S+ )?CHECK\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AddedCheck();
}
