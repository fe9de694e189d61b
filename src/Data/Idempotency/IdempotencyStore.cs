using Npgsql;

namespace Tandem.Data;

/// <summary>The records of requests that have an Idempotency-Key.</summary>
/// <remarks>
/// A record is inserted when its request starts and commits with the request's work. Until then its uncommitted row is
/// the lock that a repeat waits for, so a crash can leave nothing behind. The column <c>scope</c> is the hash of the
/// caller and the key, and <c>reply</c> is empty until the request has one.
/// </remarks>
internal static class IdempotencyStore
{
    /// <summary>Returns the record of an earlier request, or null when this one is the first.</summary>
    public static async Task<IdempotencyRecord?> BeginAsync(
        UnitOfWork work,
        byte[] keyHash,
        byte[] requestHash,
        TimeSpan lifetime
    )
    {
        try
        {
            // An expired record is overwritten, as if it were not there.
            var written = await work.ExecuteAsync(
                """
                SET LOCAL lock_timeout = '2s';
                INSERT INTO tandem.idempotency AS existing (scope, request, reply, expires_at)
                VALUES (@keyHash, @requestHash, '', now() + @lifetime::interval)
                ON CONFLICT (scope) DO UPDATE
                SET request = excluded.request, reply = '', expires_at = excluded.expires_at
                WHERE existing.expires_at <= now();
                SET LOCAL lock_timeout TO DEFAULT
                """,
                new
                {
                    keyHash,
                    requestHash,
                    lifetime = Intervals.ToText(lifetime),
                }
            );
            if (written > 0)
            {
                return null;
            }

            return await work.FirstOrDefaultAsync<IdempotencyRecord>(
                "SELECT request AS requestHash, reply FROM tandem.idempotency WHERE scope = @keyHash",
                new { keyHash }
            );
        }
        catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            throw StillRunning();
        }
    }

    /// <summary>Stores the reply of a request that has begun.</summary>
    public static async Task CompleteAsync(
        UnitOfWork work,
        byte[] keyHash,
        byte[] requestHash,
        byte[] reply,
        TimeSpan lifetime
    )
    {
        while (!await TrySetFirstReplyAsync(work, keyHash, reply, lifetime))
        {
            // The handler has rolled back and gone on, which dropped the record. It is inserted again, unless a
            // repeat of the request has taken the key in the meantime.
            var earlier = await BeginAsync(work, keyHash, requestHash, lifetime);
            if (earlier is not null)
            {
                throw StillRunning();
            }
        }
    }

    /// <summary>Replaces a committed reply.</summary>
    public static Task AmendAsync(UnitOfWork work, byte[] keyHash, byte[] reply, TimeSpan lifetime) =>
        work.ExecuteAsync(
            """
            UPDATE tandem.idempotency
            SET reply = @reply, expires_at = now() + @lifetime::interval
            WHERE scope = @keyHash
            """,
            new
            {
                keyHash,
                reply,
                lifetime = Intervals.ToText(lifetime),
            }
        );

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.idempotency
            WHERE scope = ANY(ARRAY(
                SELECT scope FROM tandem.idempotency
                WHERE expires_at <= now()
                LIMIT @limit
                FOR UPDATE SKIP LOCKED
            ))
            """,
            new { limit }
        );

    private static async Task<bool> TrySetFirstReplyAsync(
        UnitOfWork work,
        byte[] keyHash,
        byte[] reply,
        TimeSpan lifetime
    )
    {
        var updated = await work.ExecuteAsync(
            """
            UPDATE tandem.idempotency
            SET reply = @reply, expires_at = now() + @lifetime::interval
            WHERE scope = @keyHash AND reply = ''
            """,
            new
            {
                keyHash,
                reply,
                lifetime = Intervals.ToText(lifetime),
            }
        );
        return updated != 0;
    }

    private static TandemException StillRunning() =>
        new(ErrorCodes.IdempotencyInProgress, "A request with this Idempotency-Key is still running.");
}
