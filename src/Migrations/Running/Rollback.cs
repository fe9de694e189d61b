using Dapper;
using FluentMigrator.Expressions;

namespace Tandem.Migrations;

/// <summary>Rolls migrations back, all in one transaction where they allow it, and only if that loses no data.</summary>
internal sealed class Rollback(DdlSession session, MigrationSet set, bool allowDataLoss, UnfinishedChoice? unfinished)
{
    // Counting stops here, since the table may be locked meanwhile.
    private const long MostCounted = 1_000_000;

    private readonly List<(KnownMigration Migration, string What)> _losses = [];

    /// <param name="plan">Newest first.</param>
    public async Task RunAsync(List<MigrationStatus> plan)
    {
        var steps = plan.ConvertAll(StepsOrRefusal);
        var migrations = plan.ConvertAll(status => status.Known!);
        var subject = $"The rollback of {string.Join(", ", migrations)}";
        var isAtomic = migrations
            .Zip(steps)
            .All(one =>
                one.First.IsTransactional || !one.Second.Exists(step => step.NeedsNoTransaction || step.IsOpaque)
            );
        await session.ObserveAsync(subject, isAtomic, async () =>
        {
            // A plan that cannot be one transaction is rehearsed as one, so that a refusal still comes before any change.
            if (isAtomic || !allowDataLoss)
            {
                await CheckedAsync(subject, () => UndoAllAsync(migrations, isRehearsal: !isAtomic), commits: isAtomic);
            }

            foreach (var migration in isAtomic ? [] : migrations)
            {
                session.Outcome = $"Nothing of the rollback of {migration} was kept, but any rollback before it was.";
                await (
                    migration.IsTransactional
                        ? CheckedAsync(subject, () => UndoAllAsync([migration], isRehearsal: false))
                        : UndoInStepsAsync(migration)
                );
            }
        });
    }

    private static TandemException Refusal(string migration, string name, string reason) =>
        new(
            ErrorCodes.MigrationRefused,
            $"{migration} cannot be rolled back: {reason}{Environment.NewLine}To fix forward instead, run `migrate new Revert{string.Concat(name.Where(char.IsLetterOrDigit))}`."
        );

    private List<Step> StepsOrRefusal(MigrationStatus status) =>
        status.Known is null ? throw Refusal(status.ToString(), status.Name, "this build does not have it.")
        : !status.Reversible
            ? throw Refusal(
                status.ToString(),
                status.Name,
                $"it is forward-only, since it does not implement {nameof(ISafelyReversible)}."
            )
        : StepsOf(status.Known);

    private List<Step> StepsOf(KnownMigration migration)
    {
        List<Step> steps;
        try
        {
            steps = session.StepsOf(set, migration, isDown: true);
        }
        catch (Exception exception) when (exception is not Npgsql.NpgsqlException)
        {
            throw Refusal(migration.ToString(), migration.Name, $"its Down fails. {exception.Message}");
        }

        return allowDataLoss || !steps.Exists(step => step.IsOpaque || step.Known?.Backfill is not null)
            ? steps
            : throw Refusal(
                migration.ToString(),
                migration.Name,
                "its Down has raw SQL or a callback, which cannot be checked for data loss. If you have checked it, add --allow-data-loss."
            );
    }

    private Task CheckedAsync(string subject, Func<Task> undo, bool commits = true) =>
        session.InTransactionAsync(subject, commits: commits, work: async () =>
        {
            _losses.Clear();

            // A policy that hides rows from the count then fails it instead.
            await session.ExecuteAsync(allowDataLoss ? "SELECT 1" : "SET LOCAL row_security = off");
            await undo();
            if (_losses is [var (first, _), ..])
            {
                var all = _losses.Select(loss =>
                    loss.Migration == first ? loss.What : $"{loss.What} (in {loss.Migration})"
                );
                throw Refusal(
                    first.ToString(),
                    first.Name,
                    $"it would {string.Join(", and ", all)}. To lose that data, add --allow-data-loss."
                );
            }
        });

    private async Task UndoAllAsync(List<KnownMigration> migrations, bool isRehearsal)
    {
        foreach (var migration in migrations)
        {
            var steps = StepsOf(migration).FindAll(step => !(isRehearsal && step.ConcurrentIndex is not null));
            var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
            await run.RunWholeAsync(steps, step => UndoAsync(migration, isRehearsal ? ForRehearsal(step) : step));
            await session.ExecuteAsync(set.Table.RemoveSql(migration));
        }
    }

    private static Step ForRehearsal(Step step) =>
        step.IsConcurrent ? step with { Sql = step.Sql!.Replace(" CONCURRENTLY", "", StringComparison.Ordinal) } : step;

    private async Task UndoInStepsAsync(KnownMigration migration)
    {
        var run = new MigrationRun(session, set, migration, isDown: true, unfinished);
        await run.RunInStepsAsync(
            StepsOf(migration),
            work => CheckedAsync(migration.ToString(), work),
            step => UndoAsync(migration, step)
        );
        await session.ExecuteAsync(set.Table.RemoveSql(migration));
    }

    // After the first loss nothing more is run. The steps are only looked at, so that the refusal can name all that is at stake.
    private async Task UndoAsync(KnownMigration migration, Step step)
    {
        var (table, columns, verb) = allowDataLoss
            ? default
            : step.Expression switch
            {
                DeleteTableExpression drop => (
                    set.Quoter.QuoteTableName(drop.TableName, drop.SchemaName),
                    [null],
                    "drop"
                ),
                DeleteColumnExpression drop => (
                    set.Quoter.QuoteTableName(drop.TableName, drop.SchemaName),
                    [.. drop.ColumnNames],
                    "drop"
                ),
                AlterColumnExpression alter => (
                    set.Quoter.QuoteTableName(alter.TableName, alter.SchemaName),
                    [alter.Column.Name],
                    "convert"
                ),
                _ => default((string?, string?[]?, string?)),
            };
        var isConversion = step.Expression is AlterColumnExpression;
        var atStake = await AtStakeAsync(table, columns);
        if (
            _losses.Count == 0
            && table is not null
            && (atStake.Count == 0 || isConversion)
            && await TypeOfAsync(table, null) is not null
        )
        {
            // The lock lasts until the commit, so no write can come between this count and the step.
            await session.ExecuteAsync($"LOCK TABLE {table} IN ACCESS EXCLUSIVE MODE");
            atStake = await AtStakeAsync(table, columns);
        }

        if (_losses.Count == 0 && (atStake.Count == 0 || isConversion))
        {
            var before = isConversion && table is not null ? await TypeOfAsync(table, columns![0]) : null;
            var rows = await session.RunAsync(migration.ToString(), step);
            atStake = before is not null && before != await TypeOfAsync(table!, columns![0]) ? atStake : [];
            if (!allowDataLoss && rows > 0 && step.Expression is DeleteDataExpression or UpdateDataExpression)
            {
                _losses.Add((migration, $"delete or overwrite {Count(rows, "row")}"));
            }
        }

        _losses.AddRange(atStake.Select(what => (migration, $"{verb} {what}")));
    }

    private static string Count(long number, string noun) =>
        $"{(number > MostCounted ? "over " : "")}{Numbers.Text(Math.Min(number, MostCounted))} {noun}{(number == 1 ? "" : "s")}";

    private async Task<List<string>> AtStakeAsync(string? table, string?[]? columns)
    {
        List<string> found = [];
        foreach (var column in columns ?? [])
        {
            // Unlike IS NOT NULL, this also counts a composite value that has null fields.
            var condition = column is null ? "true" : $"num_nonnulls({set.Quoter.QuoteColumnName(column)}) = 1";
            if (
                await TypeOfAsync(table!, column) is not null
                && await session.Connection.ExecuteScalarAsync<long>(
                    $"SELECT count(*) FROM (SELECT FROM {table} WHERE {condition} LIMIT {MostCounted + 1}) AS counted",
                    commandTimeout: 0
                )
                    is > 0
                        and var count
            )
            {
                found.Add(
                    column is null
                        ? $"the table {table} with {Count(count, "row")}"
                        : $"the column {set.Quoter.QuoteColumnName(column)} of {table} with {Count(count, "value")}"
                );
            }
        }

        return found;
    }

    /// <summary>Null if there is no such column, or without one no such table.</summary>
    private Task<string?> TypeOfAsync(string table, string? column) =>
        session.Connection.ExecuteScalarAsync<string?>(
            "SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = to_regclass(@table) AND attname = (parse_ident(@column))[1]::name",
            new { table, column = column is null ? "ctid" : set.Quoter.QuoteColumnName(column) }
        );
}
