using Dapper;
using Npgsql;

namespace Tandem.Data;

/// <summary>Takes PostgreSQL's advisory locks, by which nodes exclude each other.</summary>
internal static class AdvisoryLocks
{
    private const int AttemptsBeforeNotice = 10;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Waits for a lock that lasts until the unit of work ends. PostgreSQL ends the session of a holder that
    /// stays silent for <paramref name="idleTimeout"/>, so a frozen node cannot keep the lock.
    /// </summary>
    public static Task LockAsync(this UnitOfWork work, AdvisoryLock name, TimeSpan idleTimeout) =>
        work.ExecuteAsync(
            """
            SELECT set_config('idle_in_transaction_session_timeout', @idleTimeoutMs, true),
                   pg_advisory_xact_lock(@space, @name)
            """,
            new
            {
                space = LockSpaces.Named,
                name = (int)name,
                idleTimeoutMs = Numbers.Format((long)idleTimeout.TotalMilliseconds),
            }
        );

    /// <summary>Makes the changes of one definition take turns, even of one that has no row yet.</summary>
    public static Task LockDefinitionAsync(this UnitOfWork work, string name) =>
        work.ExecuteAsync(
            "SELECT pg_advisory_xact_lock(@space, hashtext(@name))",
            new { space = LockSpaces.Definitions, name }
        );

    /// <summary>
    /// Makes one caller's transactions take turns, so that a count of what the caller has created stays true.
    /// </summary>
    public static Statement LockCallerStatement(string caller) =>
        Statement.Named(
            "SELECT pg_advisory_xact_lock(@space, hashtext(@caller))",
            new { space = LockSpaces.Callers, caller }
        );

    /// <summary>
    /// Takes a lock that lasts until the returned connection is disposed. It belongs to a transaction, so it works
    /// through PgBouncer too. <paramref name="onWait"/> is called once, if the wait has lasted about a second.
    /// </summary>
    public static async Task<NpgsqlConnection> HoldAsync(
        Database database,
        AdvisoryLock name,
        CancellationToken cancellationToken,
        Action? onWait = null
    )
    {
        var connection = await database.Unpooled.OpenAsync(cancellationToken);
        try
        {
            await connection.BeginTransactionAsync(cancellationToken);

            // This polls instead of blocking. A blocked query holds a snapshot, and the lock holder's
            // CREATE INDEX CONCURRENTLY waits for all snapshots, so the two would wait for each other.
            var failedAttempts = 0;
            while (!await TryLockAsync(connection, name))
            {
                failedAttempts++;
                if (failedAttempts == AttemptsBeforeNotice)
                {
                    onWait?.Invoke();
                }

                await Task.Delay(RetryDelay, cancellationToken);
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    // The SET must come last: a finished query's portal keeps its snapshot until another statement takes its place.
    private static Task<bool> TryLockAsync(NpgsqlConnection connection, AdvisoryLock name) =>
        connection.ExecuteScalarAsync<bool>(
            """
            SELECT pg_try_advisory_xact_lock(@space, @name);
            SET LOCAL idle_in_transaction_session_timeout = 0
            """,
            new { space = LockSpaces.Named, name = (int)name }
        );
}
