using System.Diagnostics;
using Dapper;
using FluentMigrator.Expressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Runs migrations' steps on a connection of their own. A statement that waits for a lock makes every later query on that
/// table wait too, so it gives up quickly and is tried again. What may have committed is never tried again: it waits.
/// </summary>
internal sealed class DdlSession(
    Database database,
    NpgsqlConnection connection,
    MigrationSettings settings,
    Action<string> report,
    CancellationToken cancellationToken
)
{
    // Ends the statement of a runner that has been killed. Only some platforms can do that.
    private const string WatchClient =
        "DO $$ BEGIN SET LOCAL client_connection_check_interval = '1s'; EXCEPTION WHEN OTHERS THEN NULL; END $$";

    private NpgsqlTransaction? _transaction;
    private MigrationProgress? _onlooker;

    public NpgsqlConnection Connection => connection;

    public bool IsBehindPooler => database.IsBehindPooler;

    /// <summary>Whether a step has ended the latest transaction by itself, so that a rollback cannot undo it.</summary>
    public bool HasLeftTransaction { get; private set; }

    /// <summary>What a failure at this moment would leave behind, as its message says it.</summary>
    public string Outcome { get; set; } = "";

    private TimeSpan LongestWait => settings.LockPatience + settings.LockTimeout;

    public void Report(string line) => report(line);

    public List<Step> StepsOf(MigrationSet set, KnownMigration migration, bool isDown = false) =>
        set.StepsOf(migration, connection, database.DirectConnectionString, isDown);

    /// <summary>Watches some work, and names it in the message of its failure.</summary>
    public async Task ObserveAsync(string subject, bool isAtomic, Func<Task> work)
    {
        await using var onlooker = new MigrationProgress(database.Reserved, subject, report);
        _onlooker = onlooker;
        Outcome = isAtomic
            ? "Nothing of it was kept."
            : "It runs outside a transaction, so its earlier steps were kept.";
        try
        {
            await work();
        }
        catch (Exception exception) when (exception is not (TandemException or OperationCanceledException))
        {
            var message = $"{subject} failed in {database.Address}: {CauseOf(exception)}. {Outcome}";
            throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
        }
    }

    /// <summary>Runs something in one transaction, from the start again whenever it cannot get a lock.</summary>
    public Task InTransactionAsync(string subject, Func<Task> work, bool commits = true) =>
        RetryAsync(subject, async timeout =>
        {
            await using var transaction = _transaction = await connection.BeginTransactionAsync(cancellationToken);
            try
            {
                await PrepareAsync(timeout, isLocal: true);
                await ExecuteAsync(WatchClient);
                await work();

                // COMMIT of a transaction in which a callback has swallowed an error would roll back in silence.
                await ExecuteAsync("SELECT 1");
                if (HasLeftTransaction)
                {
                    // A step may have begun another transaction, which the object no longer stands for.
                    await ExecuteAsync("COMMIT");
                }
                else if (commits)
                {
                    await transaction.CommitAsync(CancellationToken.None);
                }
            }
            finally
            {
                _transaction = null;
            }
        });

    /// <summary>Runs a step in the open transaction. Returns the number of rows that it changed, or -1.</summary>
    public async Task<int> RunAsync(string subject, Step step)
    {
        if (step.IsConcurrent)
        {
            var message =
                $"{subject} uses CONCURRENTLY inside a transaction. "
                + "Give its [Migration] attribute TransactionBehavior.None.";
            throw new TandemException(ErrorCodes.MigrationRefused, message);
        }

        if (step.MayEndTransaction && !HasLeftTransaction)
        {
            return await ExecuteWatchingTransactionAsync(step);
        }

        return await ExecuteAsync(step);
    }

    /// <summary>Runs a step that <see cref="Step.IsRepeatable"/>, outside a transaction.</summary>
    public async Task RunRepeatableAsync(string subject, Step step)
    {
        if (step.Known?.Backfill is { } backfill)
        {
            await BackfillAsync(subject, backfill);
            return;
        }

        // A concurrent build blocks neither reads nor writes while it waits, and giving up would leave an invalid index.
        await RetryAsync(subject, async timeout =>
        {
            await PrepareSessionAsync(step.IsConcurrent ? TimeSpan.Zero : timeout);
            if (step.ConcurrentIndex is { } build && await IsBuiltAsync(subject, step, build.Index, build.Table))
            {
                return;
            }

            await ExecuteAsync(step);
        });
        await ResetSessionAsync();
    }

    /// <summary>Runs a step that may commit as it goes. It cannot be tried again, so it waits for its locks.</summary>
    public async Task RunOnceAsync(Step step)
    {
        await PrepareSessionAsync(step.IsConcurrent ? TimeSpan.Zero : LongestWait);
        await ExecuteAsync(step);
        await ResetSessionAsync();
    }

    /// <summary>Whether a step has left a transaction open. Only inside one does <c>now()</c> stand still.</summary>
    public async Task<bool> IsInTransactionAsync() => await TransactionStartAsync() == await TransactionStartAsync();

    /// <summary>Ends whatever transaction a failed step has left, even in a run that was cancelled.</summary>
    public Task RollbackAsync() => connection.ExecuteAsync("ROLLBACK");

    public async Task<int> ExecuteAsync(string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteNonQueryAsync(cancellationToken);
    }

    private static bool IsLockFailure(Exception exception) =>
        DatabaseErrors.SqlStateOf(exception)
            is PostgresErrorCodes.LockNotAvailable
                or PostgresErrorCodes.DeadlockDetected;

    private string CauseOf(Exception exception)
    {
        if (exception.GetBaseException() is not PostgresException refusal)
        {
            return exception.Message.TrimEnd('.', '\r', '\n');
        }

        var cause = $"{refusal.MessageText} (SQLSTATE {refusal.SqlState})";
        if (IsLockFailure(exception))
        {
            return $"{cause}. It was blocked by {_onlooker!.Blocker}, "
                + "and waits no longer than Tandem:Migrations:LockPatience";
        }

        return cause;
    }

    private Task<DateTime> TransactionStartAsync() => connection.ExecuteScalarAsync<DateTime>("SELECT now()");

    /// <summary>Runs a step, and finds out whether it has ended the transaction, whether it succeeds or not.</summary>
    private async Task<int> ExecuteWatchingTransactionAsync(Step step)
    {
        // The short timeout ends with the transaction. What comes after an early COMMIT gets the long one.
        var shortTimeout = await connection.ExecuteScalarAsync<string>("SHOW lock_timeout");
        await PrepareSessionAsync(LongestWait);
        await connection.ExecuteAsync("SELECT set_config('lock_timeout', @shortTimeout, true)", new { shortTimeout });

        var started = await TransactionStartAsync();
        await ExecuteAsync("SAVEPOINT tandem_step");
        int rows;
        try
        {
            rows = await ExecuteAsync(step);
            HasLeftTransaction = await TransactionStartAsync() != started;
        }
        catch (Exception)
        {
            HasLeftTransaction = !await TryReturnToSavepointAsync();
            throw;
        }

        if (!HasLeftTransaction)
        {
            await ExecuteAsync("RELEASE SAVEPOINT tandem_step");
        }

        return rows;
    }

    // A savepoint lives as long as its transaction, so reaching it proves that nothing has committed.
    private async Task<bool> TryReturnToSavepointAsync()
    {
        try
        {
            await connection.ExecuteAsync("ROLLBACK TO SAVEPOINT tandem_step");
            return true;
        }
        catch (Exception exception) when (exception is NpgsqlException or InvalidOperationException)
        {
            return false;
        }
    }

    // Behind a pooler, a session's settings would stay with some backend and reach the app's queries instead of the step.
    private async Task PrepareSessionAsync(TimeSpan lockTimeout)
    {
        if (!IsBehindPooler)
        {
            await PrepareAsync(lockTimeout, isLocal: false);
        }
    }

    private async Task ResetSessionAsync() => await ExecuteAsync("RESET lock_timeout; RESET statement_timeout");

    private async Task<int> ExecuteAsync(Step step)
    {
        if (step.Sql is null)
        {
            ((PerformDBOperationExpression)step.Expression).Operation(connection, _transaction);
        }

        return step.Sql is null ? -1 : await ExecuteAsync(step.Sql);
    }

    private async Task PrepareAsync(TimeSpan lockTimeout, bool isLocal) =>
        _onlooker!.Backend = await connection.ExecuteScalarAsync<int>(
            "SELECT pg_backend_pid(), set_config('lock_timeout', @timeout, @isLocal), set_config('statement_timeout', '0', @isLocal)",
            new { timeout = Numbers.Text((long)lockTimeout.TotalMilliseconds), isLocal }
        );

    private async Task RetryAsync(string subject, Func<TimeSpan, Task> attempt)
    {
        var watch = Stopwatch.StartNew();
        for (var failures = 1; ; failures++)
        {
            HasLeftTransaction = false;
            try
            {
                // Autovacuum makes way for a waiter only after deadlock_timeout, which is a second.
                await attempt(settings.LockTimeout + TimeSpan.FromSeconds(_onlooker!.IsBlockedByVacuum ? 1.2 : 0));
                return;
            }
            catch (Exception exception) when (IsLockFailure(exception) && !HasLeftTransaction)
            {
                var blocked = $"{subject} is blocked by {_onlooker!.Blocker}";
                if (watch.Elapsed >= settings.LockPatience)
                {
                    var message =
                        $"{blocked}, and was given up after {failures} attempts. "
                        + $"End that transaction, or raise Tandem:Migrations:LockPatience. {Outcome}";
                    throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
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
            new { index, table }
        );
        if (isValid && !await IsSameAsync(name!, step, table))
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"{subject} builds the index {name}, but another index has that name. Drop that one first, or name this one in SQL of your own."
            );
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
            new { existing }
        );
    }

    private async Task BackfillAsync(string subject, Backfill backfill)
    {
        var last = (object?)null;
        var rows = 0L;
        var isDone = false;
        while (!isDone)
        {
            // The commit itself may fail and be tried again, so a portion counts only after it.
            (object Last, long Rows)? portion = null;
            await InTransactionAsync(subject, async () =>
            {
                await using var batch = Statement.Batch(
                    connection,
                    last is null
                        ? new Statement(backfill.SqlOfPortion(isFirst: true))
                        : new(backfill.SqlOfPortion(isFirst: false), last)
                );
                batch.Timeout = 0;
                await using var reader = await batch.ExecuteReaderAsync(cancellationToken);
                portion = await reader.ReadAsync(cancellationToken) ? (reader.GetValue(0), reader.GetInt64(1)) : null;
            });
            last = portion?.Last;
            rows = rows + (portion?.Rows ?? 0);
            isDone = portion is null;
            _onlooker!.Progress = $"{Numbers.Text(rows)} rows filled";
        }
    }
}
