using System.Diagnostics;
using Dapper;
using FluentMigrator.Expressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Runs migrations' steps on a connection of their own. A statement that waits for a lock makes every later query on that
/// table wait too, so it gives up quickly and is tried again.
/// </summary>
internal sealed class DdlSession(Database database, NpgsqlConnection connection, MigrationSettings settings, Action<string> report, CancellationToken cancellationToken)
{
    // Ends the statement of a runner that has been killed. Only some platforms can do that.
    private const string WatchClient = "DO $$ BEGIN SET LOCAL client_connection_check_interval = '1s'; EXCEPTION WHEN OTHERS THEN NULL; END $$";

    private NpgsqlTransaction? _transaction;
    private Onlooker? _onlooker;

    public NpgsqlConnection Connection => connection;

    public List<Step> StepsOf(MigrationSet set, KnownMigration migration, bool isDown = false) => set.StepsOf(migration, connection, database.DirectConnectionString, isDown);

    /// <summary>Watches some work, and names it in the message of its failure.</summary>
    public async Task ObserveAsync(string subject, bool isAtomic, Func<Task> work)
    {
        await using var onlooker = new Onlooker(database.Reserved, subject, report);
        _onlooker = onlooker;
        try
        {
            await work();
        }
        catch (Exception exception) when (exception is not (TandemException or OperationCanceledException))
        {
            var cause = exception.GetBaseException() is PostgresException refusal ? $"{refusal.MessageText} (SQLSTATE {refusal.SqlState})" : exception.Message.TrimEnd('.', '\r', '\n');
            var outcome = isAtomic ? "Nothing of it was kept." : "It runs outside a transaction, so its earlier steps were kept, and will run again.";
            throw new TandemException(ErrorCodes.MigrationBroke, $"{subject} failed in {database.Address}: {cause}. {outcome}", exception);
        }
    }

    /// <summary>Runs something in one transaction, from the start again whenever it cannot get a lock.</summary>
    public Task InTransactionAsync(string subject, Func<Task> work, bool commits = true) => RetryAsync(subject, async timeout =>
    {
        await using var transaction = _transaction = await connection.BeginTransactionAsync(cancellationToken);
        try
        {
            await PrepareAsync(timeout, isLocal: true);
            await ExecuteAsync(WatchClient);
            await work();

            // COMMIT of a transaction in which a callback has swallowed an error would roll back in silence.
            await ExecuteAsync("SELECT 1");
            await (commits ? transaction.CommitAsync(CancellationToken.None) : Task.CompletedTask);
        }
        finally
        {
            _transaction = null;
        }
    });

    /// <summary>Returns the number of rows that the step changed, or -1.</summary>
    public async Task<int> RunAsync(string subject, Step step)
    {
        var rows = -1;
        if (_transaction is not null)
        {
            return step.IsConcurrent
                ? throw new TandemException(ErrorCodes.MigrationRefused, $"{subject} uses CONCURRENTLY inside a transaction. Give its [Migration] attribute TransactionBehavior.None.")
                : await ExecuteAsync(step);
        }

        if (step.Known?.Backfill is { } backfill)
        {
            return await BackfillAsync(subject, backfill);
        }

        // Behind a pooler, a session's settings would stay with some backend and reach the app's queries instead of the step.
        var hasSession = !database.IsBehindPooler;
        if (!hasSession && !step.IsConcurrent)
        {
            await InTransactionAsync(subject, async () => rows = await ExecuteAsync(step));
            return rows;
        }

        // A concurrent build blocks neither reads nor writes while it waits, and giving up would leave an invalid index.
        await RetryAsync(subject, async timeout =>
        {
            await (hasSession ? PrepareAsync(step.IsConcurrent ? TimeSpan.Zero : timeout, isLocal: false) : Task.CompletedTask);
            rows = step.ConcurrentIndex is var (index, table) && await IsBuiltAsync(subject, step, index, table) ? -1 : await ExecuteAsync(step);
        });
        await ExecuteAsync("RESET lock_timeout; RESET statement_timeout");
        return rows;
    }

    public async Task<int> ExecuteAsync(string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteNonQueryAsync(cancellationToken);
    }

    private async Task<int> ExecuteAsync(Step step)
    {
        if (step.Sql is null)
        {
            ((PerformDBOperationExpression)step.Expression).Operation(connection, _transaction);
        }

        return step.Sql is null ? -1 : await ExecuteAsync(step.Sql);
    }

    private async Task PrepareAsync(TimeSpan lockTimeout, bool isLocal) => _onlooker!.Backend = await connection.ExecuteScalarAsync<int>(
        "SELECT pg_backend_pid(), set_config('lock_timeout', @timeout, @isLocal), set_config('statement_timeout', '0', @isLocal)",
        new { timeout = Numbers.Text((long)lockTimeout.TotalMilliseconds), isLocal });

    private async Task RetryAsync(string subject, Func<TimeSpan, Task> attempt)
    {
        var watch = Stopwatch.StartNew();
        for (var failures = 1; ; failures++)
        {
            try
            {
                // Autovacuum makes way for a waiter only after deadlock_timeout, which is a second.
                await attempt(settings.LockTimeout + TimeSpan.FromSeconds(_onlooker!.IsBlockedByVacuum ? 1.2 : 0));
                return;
            }
            catch (Exception exception) when (DatabaseErrors.SqlStateOf(exception) is PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected)
            {
                var blocked = $"{subject} is blocked by {_onlooker!.Blocker}";
                if (watch.Elapsed >= settings.LockPatience)
                {
                    throw new TandemException(ErrorCodes.MigrationBroke, $"{blocked}, and was given up after {failures} attempts. End that transaction, or raise Tandem:Migrations:LockPatience.", exception);
                }

                report($"{blocked}. It will be tried again.");
                await Task.Delay(Math.Min(500 * failures, 3000), cancellationToken);
            }
        }
    }

    /// <summary>A failed concurrent build leaves an invalid index, which is dropped here. One that was finished just before a crash is kept.</summary>
    private async Task<bool> IsBuiltAsync(string subject, Step step, string index, string table)
    {
        var (name, isValid) = await connection.QueryFirstOrDefaultAsync<(string?, bool)>(
            "SELECT indexrelid::regclass::text, indisvalid FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = to_regclass(@table) AND relname = (parse_ident(@index))[1]::name",
            new { index, table });
        if (isValid && !await IsSameAsync(name!, step, table))
        {
            throw new TandemException(ErrorCodes.MigrationRefused, $"{subject} builds the index {name}, but another index has that name. Drop that one first, or name this one in SQL of your own.");
        }

        if (name is not null)
        {
            report(isValid ? $"The index {name} exists already." : $"The index {name} is invalid, and is built again.");
            await (isValid ? Task.CompletedTask : ExecuteAsync($"DROP INDEX CONCURRENTLY {name}"));
        }

        return isValid;
    }

    // Only PostgreSQL can tell whether two spellings mean one index, so the step's is built on an empty copy of the table.
    private async Task<bool> IsSameAsync(string existing, Step step, string table)
    {
        await using var undone = await connection.BeginTransactionAsync(cancellationToken);
        await ExecuteAsync($"CREATE TEMPORARY TABLE tandem_likeness (LIKE {table})");
        await ExecuteAsync(step.IndexOn("pg_temp.tandem_likeness"));
        return await connection.ExecuteScalarAsync<bool>(
            """
            SELECT count(DISTINCT (indisunique, substring(pg_get_indexdef(indexrelid) FROM ' USING .*'))) = 1
            FROM pg_index WHERE indexrelid = @existing::regclass OR indrelid = 'pg_temp.tandem_likeness'::regclass
            """,
            new { existing });
    }

    private async Task<int> BackfillAsync(string subject, Backfill backfill)
    {
        var (last, rows, isDone) = ((object?)null, 0L, false);
        while (!isDone)
        {
            // The commit itself may fail and be tried again, so a portion counts only after it.
            (object Last, long Rows)? portion = null;
            await InTransactionAsync(subject, async () =>
            {
                await using var batch = Statement.Batch(connection, last is null ? new Statement(backfill.SqlOfPortion(isFirst: true)) : new(backfill.SqlOfPortion(isFirst: false), last));
                batch.Timeout = 0;
                await using var reader = await batch.ExecuteReaderAsync(cancellationToken);
                portion = await reader.ReadAsync(cancellationToken) ? (reader.GetValue(0), reader.GetInt64(1)) : null;
            });
            (last, rows, isDone) = (portion?.Last, rows + (portion?.Rows ?? 0), portion is null);
            _onlooker!.Progress = $"{Numbers.Text(rows)} rows filled";
        }

        return (int)Math.Min(rows, int.MaxValue);
    }
}
