using Dapper;
using FluentMigrator.Expressions;

namespace Tandem.Migrations;

/// <summary>
/// Runs a rollback's steps in the open transaction, and notes the data that they lose. After the first loss it runs no
/// more steps. It only looks at them, so that the refusal can name all that is at stake.
/// </summary>
internal sealed class DataLossGuard(DdlSession session, MigrationSet set, bool allowDataLoss)
{
    // Counting stops here, since the table may be locked meanwhile.
    private const long MaxCountedRows = 1_000_000;

    // Every table has this system column, so it exists exactly if the table does.
    private const string SystemColumn = "ctid";

    private readonly List<Loss> _losses = [];

    /// <summary>If there are any, the transaction must not commit.</summary>
    public IReadOnlyList<Loss> Losses => _losses;

    /// <summary>Call it at the start of each transaction.</summary>
    public async Task BeginAsync()
    {
        _losses.Clear();

        // With row security off, a policy that would hide rows from a count makes that count fail instead.
        await session.ExecuteAsync(allowDataLoss ? "SELECT 1" : "SET LOCAL row_security = off");
    }

    public Task RunAsync(MigrationDefinition migration, Step step)
    {
        if (allowDataLoss)
        {
            return session.RunAsync(migration.ToString(), step);
        }

        return step.Expression switch
        {
            DeleteTableExpression drop => RunDropAsync(migration, step, TargetOf(drop)),
            DeleteColumnExpression drop => RunDropAsync(migration, step, TargetOf(drop)),
            AlterColumnExpression alter => RunConversionAsync(migration, step, TargetOf(alter)),
            _ => RunOtherAsync(migration, step),
        };
    }

    private static string Quantity(long count, string noun)
    {
        if (count > MaxCountedRows)
        {
            return $"over {Numbers.Format(MaxCountedRows)} {noun}s";
        }

        return count == 1 ? $"1 {noun}" : $"{Numbers.Format(count)} {noun}s";
    }

    private async Task RunDropAsync(MigrationDefinition migration, Step step, Target target)
    {
        // The first count takes no exclusive lock, so a rollback that will be refused anyway blocks nobody.
        var atStake = await DescribeDataAsync(target);
        if (_losses.Count == 0 && atStake.Count == 0 && await LockIfExistsAsync(target.Table))
        {
            atStake = await DescribeDataAsync(target);
        }

        AddLosses(migration, "drop", atStake);
        if (_losses.Count == 0)
        {
            await session.RunAsync(migration.ToString(), step);
        }
    }

    private async Task RunConversionAsync(MigrationDefinition migration, Step step, Target target)
    {
        var atStake = await DescribeDataAsync(target);
        if (_losses.Count > 0)
        {
            AddLosses(migration, "convert", atStake);
            return;
        }

        if (await LockIfExistsAsync(target.Table))
        {
            atStake = await DescribeDataAsync(target);
        }

        // The step may change only a default or nullability. Running it shows whether the type changes too.
        var column = target.Columns![0];
        var typeBefore = await FindColumnTypeAsync(target.Table, column);
        await session.RunAsync(migration.ToString(), step);
        if (typeBefore is not null && typeBefore != await FindColumnTypeAsync(target.Table, column))
        {
            AddLosses(migration, "convert", atStake);
        }
    }

    private async Task RunOtherAsync(MigrationDefinition migration, Step step)
    {
        if (_losses.Count > 0)
        {
            return;
        }

        var changedRows = await session.RunAsync(migration.ToString(), step);
        if (changedRows > 0 && step.Expression is DeleteDataExpression or UpdateDataExpression)
        {
            _losses.Add(new Loss(migration, $"delete or overwrite {Quantity(changedRows, "row")}"));
        }
    }

    private void AddLosses(MigrationDefinition migration, string verb, List<string> atStake) =>
        _losses.AddRange(atStake.Select(data => new Loss(migration, $"{verb} {data}")));

    // The lock lasts until the commit, so no write can come between the next count and the step.
    private async Task<bool> LockIfExistsAsync(string table)
    {
        if (await FindColumnTypeAsync(table, SystemColumn) is null)
        {
            return false;
        }

        await session.ExecuteAsync($"LOCK TABLE {table} IN ACCESS EXCLUSIVE MODE");
        return true;
    }

    /// <summary>Names the table, or each of the columns, that holds data.</summary>
    private async Task<List<string>> DescribeDataAsync(Target target)
    {
        var table = target.Table;
        if (target.Columns is null)
        {
            var rows = await CountIfExistsAsync(table, SystemColumn, condition: "true");
            return rows == 0 ? [] : [$"the table {table} with {Quantity(rows, "row")}"];
        }

        List<string> descriptions = [];
        foreach (var column in target.Columns)
        {
            // Unlike IS NOT NULL, this also counts a composite value that has null fields.
            var values = await CountIfExistsAsync(table, column, condition: $"num_nonnulls({column}) = 1");
            if (values > 0)
            {
                descriptions.Add($"the column {column} of {table} with {Quantity(values, "value")}");
            }
        }

        return descriptions;
    }

    private async Task<long> CountIfExistsAsync(string table, string column, string condition)
    {
        if (await FindColumnTypeAsync(table, column) is null)
        {
            return 0;
        }

        return await session.Connection.ExecuteScalarAsync<long>(
            $"SELECT count(*) FROM (SELECT FROM {table} WHERE {condition} LIMIT {MaxCountedRows + 1}) AS counted",
            commandTimeout: 0
        );
    }

    /// <summary>Null if there is no such table or column.</summary>
    private Task<string?> FindColumnTypeAsync(string table, string column) =>
        session.Connection.ExecuteScalarAsync<string?>(
            """
            SELECT format_type(atttypid, atttypmod)
            FROM pg_attribute
            WHERE attrelid = to_regclass(@table) AND attname = (parse_ident(@column))[1]::name
            """,
            new { table, column }
        );

    private Target TargetOf(DeleteTableExpression drop) =>
        new(set.Quoter.QuoteTableName(drop.TableName, drop.SchemaName), Columns: null);

    private Target TargetOf(DeleteColumnExpression drop) =>
        new(
            set.Quoter.QuoteTableName(drop.TableName, drop.SchemaName),
            [.. drop.ColumnNames.Select(set.Quoter.QuoteColumnName)]
        );

    private Target TargetOf(AlterColumnExpression alter) =>
        new(
            set.Quoter.QuoteTableName(alter.TableName, alter.SchemaName),
            [set.Quoter.QuoteColumnName(alter.Column.Name)]
        );

    /// <summary>Data that a migration's rollback loses. The description follows the words "it would".</summary>
    internal sealed record Loss(MigrationDefinition Migration, string Description);

    /// <summary>The quoted names of what a step drops or converts. Without columns, it is the whole table.</summary>
    private sealed record Target(string Table, string[]? Columns);
}
