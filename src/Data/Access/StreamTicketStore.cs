namespace Tandem.Data;

/// <summary>The tickets by which a browser opens a stream. Only their hashes are stored.</summary>
internal static class StreamTicketStore
{
    /// <summary>Returns until when it opens a new stream.</summary>
    public static Task<DateTime> CreateAsync(ISqlSession session, string hash, byte[] caller, TimeSpan lifetime) =>
        session.FirstOrDefaultAsync<DateTime>(
            """
            INSERT INTO tandem.stream_ticket (hash, caller, opens_until, reconnect_until)
            VALUES (@hash, @caller, now() + @lifetime::interval, now() + @lifetime::interval)
            RETURNING opens_until
            """,
            new
            {
                hash,
                caller,
                lifetime = Intervals.ToText(lifetime),
            }
        );

    /// <summary>Returns the ticket's caller, or null if it is unknown or has expired. A use extends its time for reconnects.</summary>
    public static Task<byte[]?> UseAsync(
        ISqlSession session,
        string hash,
        bool isReconnect,
        TimeSpan reconnectWindow
    ) =>
        session.FirstOrDefaultAsync<byte[]>(
            """
            UPDATE tandem.stream_ticket
            SET reconnect_until = now() + @window::interval
            WHERE hash = @hash AND now() < CASE WHEN @isReconnect THEN reconnect_until ELSE opens_until END
            RETURNING caller
            """,
            new
            {
                hash,
                isReconnect,
                window = Intervals.ToText(reconnectWindow),
            }
        );

    // Locked rows are skipped, since another node is extending them, and waiting for it could deadlock.
    public static Task ExtendAsync(ISqlSession session, string[] hashes, TimeSpan reconnectWindow) =>
        session.ExecuteAsync(
            """
            UPDATE tandem.stream_ticket
            SET reconnect_until = now() + @window::interval
            WHERE hash = ANY(ARRAY(SELECT hash FROM tandem.stream_ticket WHERE hash = ANY(@hashes) FOR UPDATE SKIP LOCKED))
            """,
            new { hashes, window = Intervals.ToText(reconnectWindow) }
        );

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.stream_ticket
            WHERE hash = ANY(ARRAY(
                SELECT hash FROM tandem.stream_ticket WHERE reconnect_until < now() LIMIT @limit FOR UPDATE SKIP LOCKED
            ))
            """,
            new { limit }
        );
}
