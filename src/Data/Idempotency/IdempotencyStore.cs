using Npgsql;

namespace Tandem.Data;

/// <summary>
/// A record is inserted when its request starts and commits with the request's work. Until then its
/// uncommitted row is the lock that a repeat waits for, so a crash can leave nothing behind.
/// </summary>
internal static class IdempotencyStore
{
    private const string SetReply =
        "UPDATE tandem.idempotency SET reply = @reply, expires_at = now() + @lifetime::interval WHERE scope = @scope";

    /// <summary>Returns the record of an earlier request, or null when this one is the first.</summary>
    public static async Task<IdempotencyRecord?> BeginAsync(
        UnitOfWork work,
        byte[] scope,
        byte[] request,
        TimeSpan lifetime
    )
    {
        try
        {
            var claimed = await work.ExecuteAsync(
                """
                SET LOCAL lock_timeout = '2s';
                INSERT INTO tandem.idempotency AS kept (scope, request, reply, expires_at)
                VALUES (@scope, @request, '', now() + @lifetime::interval)
                ON CONFLICT (scope) DO UPDATE SET request = excluded.request, reply = '', expires_at = excluded.expires_at
                WHERE kept.expires_at <= now();
                SET LOCAL lock_timeout TO DEFAULT
                """,
                new
                {
                    scope,
                    request,
                    lifetime = Intervals.Of(lifetime),
                }
            );
            return claimed > 0
                ? null
                : await work.FirstOrDefaultAsync<IdempotencyRecord>(
                    "SELECT request, reply FROM tandem.idempotency WHERE scope = @scope",
                    new { scope }
                );
        }
        catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            throw InProgress();
        }
    }

    /// <summary>A handler that rolled back has dropped the record with the rest, so it is made again, unless a repeat has come between.</summary>
    public static async Task CompleteAsync(
        UnitOfWork work,
        byte[] scope,
        byte[] request,
        byte[] reply,
        TimeSpan lifetime
    )
    {
        while (
            await work.ExecuteAsync(
                $"{SetReply} AND reply = ''",
                new
                {
                    scope,
                    reply,
                    lifetime = Intervals.Of(lifetime),
                }
            ) == 0
        )
        {
            if (await BeginAsync(work, scope, request, lifetime) is not null)
            {
                throw InProgress();
            }
        }
    }

    /// <summary>Replaces a committed reply.</summary>
    public static Task AmendAsync(UnitOfWork work, byte[] scope, byte[] reply, TimeSpan lifetime) =>
        work.ExecuteAsync(
            SetReply,
            new
            {
                scope,
                reply,
                lifetime = Intervals.Of(lifetime),
            }
        );

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.idempotency
            WHERE scope = ANY(ARRAY(SELECT scope FROM tandem.idempotency WHERE expires_at <= now() LIMIT @limit FOR UPDATE SKIP LOCKED))
            """,
            new { limit }
        );

    private static TandemException InProgress() =>
        new(ErrorCodes.IdempotencyInProgress, "A request with this Idempotency-Key is still running.");
}
