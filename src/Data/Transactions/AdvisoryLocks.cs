using Dapper;
using Npgsql;

namespace Tandem.Data;

internal static class AdvisoryLocks
{
    /// <summary>"Tndm" in ASCII.</summary>
    public const int Space = 0x546E646D;

    /// <summary>
    /// Waits for a lock that lasts until the unit of work ends. PostgreSQL ends the session of a holder that
    /// stays silent for <paramref name="patience"/>, so a frozen node cannot keep the lock.
    /// </summary>
    public static Task LockAsync(this UnitOfWork work, AdvisoryLock name, TimeSpan patience) =>
        work.ExecuteAsync(
            "SELECT set_config('idle_in_transaction_session_timeout', @patience, true), pg_advisory_xact_lock(@Space, @name)",
            new
            {
                Space,
                name = (int)name,
                patience = Numbers.Text((long)patience.TotalMilliseconds),
            }
        );

    /// <summary>Makes one caller's transactions take turns, so that a count of what the caller has created stays true.</summary>
    public static Statement OnCaller(string caller) =>
        new("SELECT pg_advisory_xact_lock($1, hashtext($2))", Space + 1, caller);

    /// <summary>Takes a lock that lasts until the returned connection is disposed. It belongs to a transaction, so it works through PgBouncer too.</summary>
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
            // A blocked waiter has a snapshot, which the holder's CREATE INDEX CONCURRENTLY would wait for in turn. So would
            // the portal of a finished query, until another statement takes its place.
            const string Try =
                "SELECT pg_try_advisory_xact_lock(@Space, @name); SET LOCAL idle_in_transaction_session_timeout = 0";
            await connection.BeginTransactionAsync(cancellationToken);
            for (
                var round = 1;
                !await connection.ExecuteScalarAsync<bool>(Try, new { Space, name = (int)name });
                round++
            )
            {
                (round == 10 ? onWait : null)?.Invoke();
                await Task.Delay(100, cancellationToken);
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
