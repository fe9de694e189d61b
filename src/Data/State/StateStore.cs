namespace Tandem.Data;

/// <summary>Reads documents. One whose time is up is gone at once, although its row is cleared only later.</summary>
internal static class StateStore
{
    /// <summary>True of a document of which hundreds may be held at once.</summary>
    public const string IsSmall = "coalesce(octet_length(value), 0) <= 32 * 1024";

    private const string IsLive = "value IS NOT NULL AND (expires_at IS NULL OR expires_at > statement_timestamp())";

    private const string SelectHistory = """
        WITH live AS (SELECT * FROM tandem.state WHERE key = @key AND (expires_at IS NULL OR expires_at > statement_timestamp()))
        SELECT version, updated_at AS updatedAt, value FROM live WHERE version <= @highest AND version < history_from AND value IS NOT NULL
        UNION ALL
        (SELECT version, updated_at, value FROM tandem.state_history
         WHERE key = @key AND version <= @highest AND version >= (SELECT history_from FROM live) ORDER BY version DESC LIMIT @limit)
        ORDER BY 1 DESC
        """;

    public static async ValueTask<StateRow?> FindAsync(ISqlSession session, string key)
    {
        using var borrowed = await session.BorrowAsync();
        await using var batch = Statement.Batch(
            borrowed.Connection,
            new Statement($"SELECT version, value FROM tandem.state WHERE key = $1 AND {IsLive}", key)
        );
        await using var reader = await batch.ExecuteReaderAsync();
        return await reader.ReadAsync() ? new(key, reader.GetInt64(0), reader.GetString(1)) : null;
    }

    /// <summary>A row or null for each key, in their order. A large document's row comes without its value.</summary>
    public static async Task<IReadOnlyList<StateRow?>> FindSmallAsync(ConnectionPool pool, IReadOnlyList<string> keys)
    {
        var rows = await Statement.QueryAsync<StateRow>(
            pool,
            Statement.PlanByIndex,
            new(
                $"SELECT key, version, CASE WHEN {IsSmall} THEN value END AS value FROM tandem.state WHERE key = ANY($1) AND {IsLive}",
                [keys.ToArray()]
            )
        );
        return keys.SelectArray(rows.ToDictionary(row => row.Key).GetValueOrDefault);
    }

    /// <summary>Finds a document, and gives it its full lifetime again once its slack is used up.</summary>
    public static async Task<StateRow?> FindAndKeepAsync(ISqlSession session, string key, StateRetention keeping) =>
        (
            await Statement.QueryAsync<StateRow>(
                session,
                new Statement(
                    """
                    WITH kept AS (
                        UPDATE tandem.state SET expires_at = statement_timestamp() + $2 WHERE key = (
                            SELECT key FROM tandem.state WHERE key = $1 AND value IS NOT NULL AND expires_at > statement_timestamp() AND expires_at < statement_timestamp() + $2 - $3
                            FOR NO KEY UPDATE SKIP LOCKED))
                    SELECT key, version, value FROM tandem.state WHERE key = $1 AND value IS NOT NULL AND expires_at > statement_timestamp()
                    """,
                    key,
                    Statement.OrNull(Intervals.Exact(keeping.Ttl)),
                    Intervals.Exact(keeping.Slack)
                )
            )
        ).FirstOrDefault();

    public static Task<long> CountAsync(ISqlSession session, string prefix) =>
        session.FirstOrDefaultAsync<long>(
            "SELECT count(*) FROM tandem.state WHERE key >= @prefix AND key <= @prefix || repeat(chr(1114111), 200) AND value IS NOT NULL AND expires_at > statement_timestamp()",
            new { prefix }
        );

    /// <summary>The last version of each key that ever had one, deletions included.</summary>
    public static Task<List<StateRow>> LatestAsync(ISqlSession session, string[] keys) =>
        session.QueryAsync<StateRow>(
            """
            SELECT key, version + (value IS NOT NULL AND (expires_at <= now()) IS TRUE)::integer AS version,
                   CASE WHEN expires_at IS NULL OR expires_at > now() THEN value END AS value
            FROM tandem.state WHERE key = ANY(@keys) AND version > 0
            """,
            new { keys }
        );

    public static Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] keys) =>
        session.QueryAsync<(string, int)>(
            "SELECT key, octet_length(value) FROM tandem.state WHERE key = ANY(@keys) AND value IS NOT NULL",
            new { keys }
        );

    /// <summary>Keys that start with a control character are Tandem's own, and no caller can name them.</summary>
    public static Task<Page<StateSummary>> ListAsync(
        ISqlSession session,
        string prefix,
        string[] readable,
        PageRequest page
    ) =>
        session.PageAsync<StateSummary>(
            page,
            row => row.Key,
            """
            SELECT key, version, updated_at AS updatedAt FROM tandem.state
            WHERE key > @after AND key >= ' ' AND key >= @prefix AND key <= @prefix || repeat(chr(1114111), 200)
              AND value IS NOT NULL AND (expires_at IS NULL OR expires_at > now()) AND key LIKE ANY(@readable)
            ORDER BY key LIMIT @Fetch
            """,
            new
            {
                after = page.AfterText ?? "",
                prefix,
                readable = readable.SelectArray(Names.ToLike),
                page.Fetch,
            }
        );

    public static async Task<StateRow?> FindVersionAsync(ISqlSession session, string key, long version) =>
        await HistoryAsync(session, key, version, 1) is [{ Value: not null } past, ..] && past.Version == version
            ? new(key, version, past.Value)
            : null;

    /// <summary>Newest first.</summary>
    public static Task<List<PastState>> HistoryAsync(ISqlSession session, string key, long highest, int limit) =>
        session.QueryAsync<PastState>(
            SelectHistory,
            new
            {
                key,
                highest,
                limit,
            }
        );

    public static Task<Page<PastState>> HistoryAsync(ISqlSession session, string key, PageRequest page) =>
        session.PageAsync<PastState>(
            page,
            past => past.Version,
            SelectHistory,
            new
            {
                key,
                highest = page.AfterNumber - 1 ?? long.MaxValue,
                limit = page.Fetch,
            }
        );

    /// <summary>Clears the documents whose time is up, with their history, and the history of those that were deleted long ago. A component leaves no row.</summary>
    public static async Task<int> ExpireAsync(ConnectionPool pool, int limit)
    {
        await using var connection = await pool.OpenAsync();
        await using var batch = Statement.Batch(
            connection,
            Statement.PlanByIndex,
            new(
                """
                WITH due AS MATERIALIZED (
                    SELECT key, history_from, value IS NOT NULL AS was_live FROM tandem.state WHERE expires_at <= now()
                    ORDER BY expires_at LIMIT $1 FOR NO KEY UPDATE SKIP LOCKED),
                history AS (DELETE FROM tandem.state_history AS past USING due WHERE past.key = due.key AND past.version >= due.history_from),
                logged AS (INSERT INTO tandem.log_inbox (kind, name) SELECT CASE WHEN key < ' ' THEN 'component' ELSE 'state' END, key FROM due WHERE was_live),
                forgotten AS (DELETE FROM tandem.state USING due WHERE state.key = due.key AND due.key < ' ' AND NOT was_live)
                UPDATE tandem.state SET
                    value = NULL, expires_at = CASE WHEN due.key < ' ' THEN now() + interval '1 day' END, updated_at = now(),
                    version = version + was_live::integer, history_from = version + was_live::integer + 1
                FROM due WHERE state.key = due.key AND (due.key >= ' ' OR was_live)
                """,
                limit
            )
        );
        return await batch.ExecuteNonQueryAsync();
    }
}
