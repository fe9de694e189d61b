using System.Diagnostics;
using Dapper;
using FluentMigrator.Expressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Runs migrations' steps on a connection of their own. A statement that waits for a lock makes every later query on
/// that table wait too, so it gives up quickly and is tried again. A step that may have committed part of its work is
/// never tried again. It waits longer for its locks instead.
/// </summary>
internal sealed class DdlSession(
    Database database,
    NpgsqlConnection connection,
    MigrationSettings settings,
    SessionDefaults defaults,
    Action<string> report,
    CancellationToken cancellationToken
)
{
    // Ends the statement of a runner that has been killed. Only some platforms can do that.
    private const string EndWhenClientIsGone =
        "DO $$ BEGIN SET LOCAL client_connection_check_interval = '1s'; EXCEPTION WHEN OTHERS THEN NULL; END $$";

    private const int RetryDelayStepMs = 500;
    private const int MaxRetryDelayMs = 3000;

    // Autovacuum makes way for a waiter only after deadlock_timeout, which is a second.
    private static readonly TimeSpan ExtraWaitForVacuum = TimeSpan.FromSeconds(1.2);

    // To PostgreSQL, a timeout of zero means none.
    private static readonly TimeSpan NoLockTimeout = TimeSpan.Zero;

    private SessionDefaults _defaults = defaults;
    private NpgsqlTransaction? _transaction;
    private TimeSpan _transactionLockTimeout;
    private MigrationProgress? _progress;

    public NpgsqlConnection Connection => connection;

    public bool IsBehindPooler => database.IsBehindPooler;

    /// <summary>Whether a step has ended the latest transaction by itself, so that a rollback cannot undo it.</summary>
    public bool HasLeftTransaction { get; private set; }

    /// <summary>What a failure at this moment would leave behind, as its message says it.</summary>
    public string FailureOutcome { get; set; } = "";

    /// <summary>What a failure at this moment is said to be of.</summary>
    public string FailureSubject { get; set; } = "";

    /// <summary>How long a step's SQL may run. Null for no limit.</summary>
    public TimeSpan? StepTimeout { get; set; }

    private TimeSpan MaxLockWait => settings.LockPatience + settings.LockTimeout;

    public void Report(string line) => report(line);

    public List<Step> StepsOf(MigrationSet set, MigrationDefinition migration, bool isDown = false) =>
        set.StepsOf(migration, connection, database.DirectConnectionString, isDown);

    /// <summary>Watches some work, and names it in the message of its failure.</summary>
    public async Task ObserveAsync(string subject, bool isAtomic, Func<Task> work)
    {
        await using var progress = new MigrationProgress(database.Reserved, subject, report);
        _progress = progress;
        FailureSubject = subject;
        FailureOutcome = isAtomic
            ? "Nothing of it was kept."
            : "It runs outside a transaction, so its earlier steps were kept.";

        try
        {
            await work();
        }
        catch (Exception exception) when (exception is not (TandemException or OperationCanceledException))
        {
            var message = $"{FailureSubject} failed in {database.Address}: {CauseOf(exception)}. {FailureOutcome}";
            throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
        }
    }

    /// <summary>Runs something in one transaction, from the start again whenever it cannot get a lock.</summary>
    public Task InTransactionAsync(string subject, Func<Task> work, bool commits = true) =>
        RetryWhileBlockedAsync(subject, lockTimeout => AttemptTransactionAsync(work, lockTimeout, commits));

    /// <summary>Runs a step in the open transaction.</summary>
    public async Task RunAsync(string subject, Step step)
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
            await ExecuteWatchingTransactionAsync(step);
            return;
        }

        await ExecuteStepAsync(step);
    }

    /// <summary>Runs a step that <see cref="Step.IsRepeatable"/>, outside a transaction.</summary>
    public async Task RunRepeatableAsync(string subject, Step step)
    {
        if (step.Helper?.Backfill is { } backfill)
        {
            await Backfiller.RunAsync(this, subject, backfill, ShowFilledRows, cancellationToken);
            return;
        }

        // A concurrent build blocks neither reads nor writes while it waits, and giving up would leave an invalid
        // index.
        await RetryWhileBlockedAsync(subject, async lockTimeout =>
        {
            await SetSessionTimeoutsAsync(step.IsConcurrent ? NoLockTimeout : lockTimeout);
            var isBuilt = await LeftoverIndex.KeepOrDropAsync(this, subject, step, cancellationToken);
            if (!isBuilt)
            {
                await ExecuteStepAsync(step);
            }
        });
        await ResetSessionTimeoutsAsync();
    }

    /// <summary>Runs a step that may commit as it goes. It cannot be tried again, so it waits for its locks.</summary>
    public async Task RunOnceAsync(Step step)
    {
        await SetSessionTimeoutsAsync(step.IsConcurrent ? NoLockTimeout : MaxLockWait);
        await ExecuteStepAsync(step);
        await ResetSessionTimeoutsAsync();
    }

    /// <summary>Whether a step has left a transaction open. Only inside one does <c>now()</c> stand still.</summary>
    public async Task<bool> IsInTransactionAsync()
    {
        var first = await TransactionStartAsync();
        var second = await TransactionStartAsync();
        return first == second;
    }

    /// <summary>Ends whatever transaction a failed step has left, even in a run that was cancelled.</summary>
    public Task RollbackAsync() => connection.ExecuteAsync("ROLLBACK");

    public Task ExecuteAsync(string sql) => SqlRunner.RunAsync(connection, sql, timeout: null, cancellationToken);

    /// <summary>Undoes what a migration has set, such as a search path or a role.</summary>
    public async Task RestoreDefaultsAsync()
    {
        await _defaults.RestoreAsync(connection);
        if (_transaction is not null && !HasLeftTransaction)
        {
            await SetUpTransactionAsync();
        }
    }

    /// <summary>Makes what has been set so far hold for the rest of the run.</summary>
    public async Task KeepSettingsAsync() => _defaults = await SessionDefaults.ReadAsync(connection, IsBehindPooler);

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
            return $"{cause}. It was blocked by {_progress!.Blocker}, "
                + "and waits no longer than Tandem:Migrations:LockPatience";
        }

        return cause;
    }

    private Task<DateTime> TransactionStartAsync() => connection.ExecuteScalarAsync<DateTime>("SELECT now()");

    private async Task AttemptTransactionAsync(Func<Task> work, TimeSpan lockTimeout, bool commits)
    {
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        _transaction = transaction;
        _transactionLockTimeout = lockTimeout;
        try
        {
            await SetUpTransactionAsync();
            await work();

            // If a callback has swallowed an error, COMMIT would roll back in silence. This statement fails instead.
            await ExecuteAsync("SELECT 1");
            if (HasLeftTransaction)
            {
                // A step may have begun another transaction, of which the NpgsqlTransaction knows nothing.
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
    }

    private async Task SetUpTransactionAsync()
    {
        await SetTimeoutsAsync(_transactionLockTimeout, isLocal: true);
        await ExecuteAsync(EndWhenClientIsGone);
    }

    /// <summary>Runs a step, and finds out whether it has ended the transaction, whether it succeeds or not.</summary>
    private async Task ExecuteWatchingTransactionAsync(Step step)
    {
        // The short timeout ends with the transaction. What comes after an early COMMIT gets the long one.
        var shortTimeout = await connection.ExecuteScalarAsync<string>("SHOW lock_timeout");
        await SetSessionTimeoutsAsync(MaxLockWait);
        await connection.ExecuteAsync("SELECT set_config('lock_timeout', @shortTimeout, true)", new { shortTimeout });

        var started = await TransactionStartAsync();
        await ExecuteAsync("SAVEPOINT tandem_step");
        try
        {
            await ExecuteStepAsync(step);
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

    // Behind a pooler, a session's settings would stay with some backend and reach the app's queries instead of the
    // step.
    private async Task SetSessionTimeoutsAsync(TimeSpan lockTimeout)
    {
        if (!IsBehindPooler)
        {
            await SetTimeoutsAsync(lockTimeout, isLocal: false);
        }
    }

    private async Task ResetSessionTimeoutsAsync() => await ExecuteAsync("RESET lock_timeout; RESET statement_timeout");

    private async Task ExecuteStepAsync(Step step)
    {
        if (!step.IsCallback)
        {
            await SqlRunner.RunAsync(connection, step.Sql, StepTimeout, cancellationToken);
            return;
        }

        var callback = (PerformDBOperationExpression)step.Expression;
        callback.Operation(connection, _transaction);
    }

    // The backend's process id is read every time, since behind a pooler each transaction may have another backend.
    private async Task SetTimeoutsAsync(TimeSpan lockTimeout, bool isLocal)
    {
        _progress!.BackendPid = await connection.ExecuteScalarAsync<int>(
            """
            SELECT pg_backend_pid(),
                   set_config('lock_timeout', @timeout, @isLocal),
                   set_config('statement_timeout', '0', @isLocal)
            """,
            new { timeout = Numbers.Format((long)lockTimeout.TotalMilliseconds), isLocal }
        );
    }

    private async Task RetryWhileBlockedAsync(string subject, Func<TimeSpan, Task> attempt)
    {
        var stopwatch = Stopwatch.StartNew();
        for (var attempts = 1; ; attempts++)
        {
            HasLeftTransaction = false;
            var extraWait = _progress!.IsBlockedByVacuum ? ExtraWaitForVacuum : TimeSpan.Zero;
            try
            {
                await attempt(settings.LockTimeout + extraWait);
                return;
            }
            catch (Exception exception) when (IsLockFailure(exception) && !HasLeftTransaction)
            {
                var blocked = $"{subject} is blocked by {_progress.Blocker}";
                if (stopwatch.Elapsed >= settings.LockPatience)
                {
                    var message =
                        $"{blocked}, and was given up after {attempts} attempts. "
                        + $"End that transaction, or raise Tandem:Migrations:LockPatience. {FailureOutcome}";
                    throw new TandemException(ErrorCodes.MigrationBroke, message, exception);
                }

                report($"{blocked}. It will be tried again.");
                await Task.Delay(Math.Min(RetryDelayStepMs * attempts, MaxRetryDelayMs), cancellationToken);
            }
        }
    }

    private void ShowFilledRows(long rows) => _progress!.Detail = $"{Numbers.Format(rows)} rows filled";
}
