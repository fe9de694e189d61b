namespace Tandem.Data;

/// <summary>The one log of events and changed values, in commit order.</summary>
internal static class LogStore
{
    private const int PageBytes = 1 << 20;
    private const int SequencedAtOnce = 20_000;

    private const string ReadHead = """
        SELECT epoch, greatest((SELECT max(position) FROM tandem.log), events_pruned, values_pruned) AS position,
               events_pruned AS eventsPruned, values_pruned AS valuesPruned
        FROM tandem.log_horizon
        """;

    // The commit must be durable: a crash would otherwise give positions that readers have seen to other entries.
    private const string Sequence = """
        WITH moved AS (
            DELETE FROM tandem.log_inbox WHERE id = ANY(ARRAY(SELECT id FROM tandem.log_inbox ORDER BY id LIMIT $1)) RETURNING *)
        INSERT INTO tandem.log (position, id, occurred_at, kind, name, data)
        SELECT row_number() OVER (ORDER BY id)
                   + (SELECT greatest((SELECT max(position) FROM tandem.log), events_pruned, values_pruned) FROM tandem.log_horizon),
               id, occurred_at, kind, name, data
        FROM moved
        """;

    public static Statement Append(string kind, string[] names, string?[] data) =>
        new("INSERT INTO tandem.log_inbox (kind, name, data) SELECT $1, * FROM unnest($2, $3)", kind, names, data);

    /// <summary>Adds entries that go to the database with the unit's next statement or its commit.</summary>
    public static void Append(UnitOfWork work, string kind, string[] names, string?[] data)
    {
        work.Queue(Append(kind, names, data));
        work.WakeAfterCommit(WakeupTopics.Log | (kind == LogKinds.Event ? WakeupTopics.Events : WakeupTopics.None));
    }

    public static Task<long> AppendEventAsync(UnitOfWork work, string name, string data)
    {
        work.WakeAfterCommit(WakeupTopics.Log | WakeupTopics.Events);
        return work.FirstOrDefaultAsync<long>(
            "INSERT INTO tandem.log_inbox (kind, name, data) VALUES ('event', @name, @data) RETURNING id",
            new { name, data }
        );
    }

    /// <summary>
    /// Gives all committed entries their positions. Ids commit out of order, so a reader that followed them would skip
    /// entries; positions are handed out by one transaction at a time, so each becomes visible after all before it.
    /// The lock is taken and released in one round trip, so a frozen node cannot keep it.
    /// </summary>
    public static async Task SequenceAsync(ConnectionPool pool)
    {
        await using var connection = await pool.OpenAsync();
        int moved;
        do
        {
            await using var batch = Statement.Batch(
                connection,
                Statement.PlanByIndex,
                new("SELECT pg_advisory_xact_lock($1, $2)", AdvisoryLocks.Space, (int)AdvisoryLock.EventSequencer),
                new(Sequence, SequencedAtOnce)
            );
            moved = await batch.ExecuteNonQueryAsync();
        } while (moved == SequencedAtOnce);
    }

    public static async Task<LogHead> HeadAsync(ISqlSession session) =>
        (await session.FirstOrDefaultAsync<LogHead>(ReadHead))!;

    /// <summary>Reads on from a position, about a megabyte at most.</summary>
    /// <param name="session">Where to read.</param>
    /// <param name="after">The last position that the reader knows.</param>
    /// <param name="span">The most positions to look at.</param>
    /// <param name="topics">Patterns for <c>kind:name</c>.</param>
    public static async Task<LogPage> ReadAsync(ISqlSession session, long after, int span, string[] topics)
    {
        using var borrowed = await session.BorrowAsync();
        await using var batch = Statement.Batch(
            borrowed.Connection,
            Statement.PlanByIndex,
            new(
                """
                WITH bound AS MATERIALIZED (SELECT least((SELECT coalesce(max(position), 0) FROM tandem.log), $1 + $2) AS position),
                wanted AS (
                    SELECT *, sum(coalesce(octet_length(data), 0) + 100) OVER (ORDER BY position) - coalesce(octet_length(data), 0) AS before,
                           lead(position) OVER (ORDER BY position) - 1 AS through
                    FROM tandem.log WHERE position > $1 AND position <= (SELECT position FROM bound) AND kind || ':' || name LIKE ANY($3))
                SELECT coalesce(through, bound.position, $1), wanted.position, id, occurred_at, kind, name, data
                FROM bound LEFT JOIN wanted ON before < $4 ORDER BY wanted.position
                """,
                after,
                (long)span,
                topics.SelectArray(Names.ToLike),
                PageBytes
            ),
            new(ReadHead)
        );
        await using var reader = await batch.ExecuteReaderAsync();
        await reader.NextResultAsync();
        var entries = new List<LogEntry>();
        var through = after;
        while (await reader.ReadAsync())
        {
            through = Math.Max(after, reader.GetInt64(0));
            if (!reader.IsDBNull(1))
            {
                entries.Add(
                    new(
                        reader.GetInt64(1),
                        reader.GetInt64(2),
                        reader.GetDateTime(3),
                        reader.GetString(4),
                        reader.GetString(5),
                        reader.TextOrNull(6)
                    )
                );
            }
        }

        await reader.NextResultAsync();
        await reader.ReadAsync();
        var head = new LogHead(reader.GetString(0), reader.GetInt64(1), reader.GetInt64(2), reader.GetInt64(3));

        // The last entries may have been pruned, and nothing can appear below the horizon any more.
        var horizon = Math.Max(head.EventsPruned, head.ValuesPruned);
        return new(
            entries,
            entries.Count == 0 && head.Position == horizon
                ? Math.Max(through, Math.Min(horizon, after + span))
                : through,
            head
        );
    }
}
