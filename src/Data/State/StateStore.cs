namespace Tandem.Data;

/// <summary>Reads documents, and clears expired ones. An expired document counts as deleted even before that.</summary>
/// <remarks>
/// Keys that start with a control character, and so sort before a space, belong to components. No caller can name them.
/// A prefix followed by 200 of the encoding's last character sorts after every key that has it. That character is
/// number 1114111 in UTF8, and 255 in an encoding of single bytes.
/// </remarks>
internal static class StateStore
{
    // The first branch gives the current version of a document that keeps no history.
    private const string HistorySql = """
        WITH live AS (
            SELECT * FROM tandem.state
            WHERE key = @key AND (expires_at IS NULL OR expires_at > statement_timestamp()))
        SELECT version, updated_at AS updatedAt, value
        FROM live
        WHERE version <= @maxVersion AND version < history_from AND value IS NOT NULL
        UNION ALL
        (SELECT version, updated_at, value
         FROM tandem.state_history
         WHERE key = @key AND version <= @maxVersion AND version >= (SELECT history_from FROM live)
         ORDER BY version DESC
         LIMIT @limit)
        ORDER BY 1 DESC
        """;

    public static async ValueTask<StateRow?> FindAsync(ISqlSession session, string key)
    {
        var find = Statement.Named(
            """
            SELECT version, value
            FROM tandem.state
            WHERE key = @key AND value IS NOT NULL AND (expires_at IS NULL OR expires_at > statement_timestamp())
            """,
            new { key }
        );

        using var borrowed = await session.BorrowAsync();
        await using var batch = Statement.Batch(borrowed.Connection, find);
        await using var reader = await batch.ExecuteReaderAsync();
        if (!await reader.ReadAsync())
        {
            return null;
        }

        return new StateRow(key, reader.GetInt64(0), reader.GetString(1));
    }

    /// <summary>
    /// A row or null for each key, in their order. The row of a document over 32 KB comes without its value, since
    /// hundreds of rows are held at once.
    /// </summary>
    public static async Task<IReadOnlyList<StateRow?>> FindSmallAsync(ConnectionPool pool, IReadOnlyList<string> keys)
    {
        var find = Statement.Named(
            """
            SELECT key, version, CASE WHEN coalesce(octet_length(value), 0) <= @LargeDocumentBytes THEN value END AS value
            FROM tandem.state
            WHERE key = ANY(@keys) AND value IS NOT NULL AND (expires_at IS NULL OR expires_at > statement_timestamp())
            """,
            new { keys = keys.ToArray(), GroupStore.LargeDocumentBytes }
        );

        var rows = await Statement.QueryAsync<StateRow>(pool, Statement.PlanByIndex, find);
        var rowsByKey = rows.ToDictionary(row => row.Key);
        return keys.SelectArray(rowsByKey.GetValueOrDefault);
    }

    /// <summary>Finds a document that has an expiry, and renews its full lifetime once its slack is used up.</summary>
    public static async Task<StateRow?> FindAndRenewAsync(ISqlSession session, string key, StateRetention retention)
    {
        var findAndRenew = Statement.Named(
            """
            WITH kept AS (
                UPDATE tandem.state SET expires_at = statement_timestamp() + @ttl
                WHERE key = (
                    SELECT key FROM tandem.state
                    WHERE key = @key AND value IS NOT NULL
                      AND expires_at > statement_timestamp() AND expires_at < statement_timestamp() + @ttl - @slack
                    FOR NO KEY UPDATE SKIP LOCKED))
            SELECT key, version, value
            FROM tandem.state
            WHERE key = @key AND value IS NOT NULL AND expires_at > statement_timestamp()
            """,
            new
            {
                key,
                ttl = Intervals.ToNpgsql(retention.Ttl),
                slack = Intervals.ToNpgsql(retention.Slack),
            }
        );

        var rows = await Statement.QueryAsync<StateRow>(session, findAndRenew);
        return rows.FirstOrDefault();
    }

    /// <summary>Does the same for a document that the unit has locked, together with its commit.</summary>
    public static void Renew(UnitOfWork work, string key, StateRetention retention)
    {
        var renew = Statement.Named(
            """
            UPDATE tandem.state SET expires_at = statement_timestamp() + @ttl
            WHERE key = @key AND value IS NOT NULL
              AND expires_at > statement_timestamp() AND expires_at < statement_timestamp() + @ttl - @slack
            """,
            new
            {
                key,
                ttl = Intervals.ToNpgsql(retention.Ttl),
                slack = Intervals.ToNpgsql(retention.Slack),
            }
        );
        work.Writes.Buffer<StatementBuffer>().Rows.Add(renew);
    }

    /// <summary>Counts the documents under a prefix that have an expiry and have not reached it.</summary>
    public static Task<long> CountAsync(ISqlSession session, string prefix) =>
        session.FirstOrDefaultAsync<long>(
            """
            SELECT count(*)
            FROM tandem.state
            WHERE key >= @prefix
              AND key <= @prefix || repeat(chr(CASE getdatabaseencoding() WHEN 'UTF8' THEN 1114111 ELSE 255 END), 200)
              AND value IS NOT NULL AND expires_at > statement_timestamp()
            """,
            new { prefix }
        );

    /// <summary>The last version of each key that ever had one. A delete or an expiry counts as a version.</summary>
    public static Task<List<StateRow>> ReadLatestAsync(ISqlSession session, string[] keys) =>
        session.QueryAsync<StateRow>(
            """
            SELECT key,
                   version + (value IS NOT NULL AND (expires_at <= now()) IS TRUE)::integer AS version,
                   CASE WHEN expires_at IS NULL OR expires_at > now() THEN value END AS value
            FROM tandem.state
            WHERE key = ANY(@keys) AND version > 0
            """,
            new { keys }
        );

    public static Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] keys) =>
        session.QueryAsync<(string, int)>(
            "SELECT key, octet_length(value) FROM tandem.state WHERE key = ANY(@keys) AND value IS NOT NULL",
            new { keys }
        );

    /// <summary>The documents under a prefix whose keys match one of the patterns. Components are left out.</summary>
    public static async Task<Page<StateSummary>> ListAsync(
        ISqlSession session,
        string prefix,
        string[] readablePatterns,
        bool withValues,
        PageRequest page
    )
    {
        var rows = await session.PageAsync<ListedRow>(
            page,
            row => row.Key,
            """
            SELECT key, version, updated_at AS updatedAt, CASE WHEN @withValues THEN value::text END AS value
            FROM tandem.state
            WHERE key > @after AND key >= ' ' AND key >= @prefix
              AND key <= @prefix || repeat(chr(CASE getdatabaseencoding() WHEN 'UTF8' THEN 1114111 ELSE 255 END), 200)
              AND value IS NOT NULL AND (expires_at IS NULL OR expires_at > now())
              AND key LIKE ANY(@readable)
            ORDER BY key
            LIMIT @limit
            """,
            new
            {
                after = page.AfterText ?? "",
                prefix,
                readable = readablePatterns.SelectArray(Names.ToLikePattern),
                withValues,
                limit = page.RowsToFetch,
            }
        );
        return rows.Select(row => new StateSummary(row.Key, row.Version, row.UpdatedAt)
        {
            Value = row.Value is null ? default : TandemJson.ParseElement(row.Value),
        });
    }

    /// <summary>Null if the version is no longer kept, or was a delete.</summary>
    public static async Task<StateRow?> FindVersionAsync(ISqlSession session, string key, long version)
    {
        var history = await HistoryAsync(session, key, maxVersion: version, limit: 1);
        var past = history.FirstOrDefault();
        if (past?.Value is null || past.Version != version)
        {
            return null;
        }

        return new StateRow(key, version, past.Value);
    }

    /// <summary>The kept versions, newest first.</summary>
    public static Task<List<PastState>> HistoryAsync(ISqlSession session, string key, long maxVersion, int limit) =>
        session.QueryAsync<PastState>(
            HistorySql,
            new
            {
                key,
                maxVersion,
                limit,
            }
        );

    /// <summary>A page of the kept versions, newest first.</summary>
    public static Task<Page<PastState>> HistoryAsync(ISqlSession session, string key, PageRequest page)
    {
        var maxVersion = page.AfterNumber is { } lastSeen ? lastSeen - 1 : long.MaxValue;
        return session.PageAsync<PastState>(
            page,
            past => past.Version,
            HistorySql,
            new
            {
                key,
                maxVersion,
                limit = page.RowsToFetch,
            }
        );
    }

    /// <summary>
    /// Clears the expired documents with their history, and the history of those that were deleted long ago. A document
    /// keeps its row, for the version number. A component's row is deleted when it expires again, a day later.
    /// </summary>
    public static async Task<int> ExpireAsync(ConnectionPool pool, int limit)
    {
        var expire = Statement.Named(
            """
            WITH due AS MATERIALIZED (
                SELECT key, history_from, value IS NOT NULL AS was_live
                FROM tandem.state
                WHERE expires_at <= now() AND NOT tandem.is_reserved(key)
                ORDER BY expires_at
                LIMIT @limit
                FOR UPDATE SKIP LOCKED),
            history AS (
                DELETE FROM tandem.state_history AS past USING due
                WHERE past.key = due.key AND past.version >= due.history_from),
            logged AS (
                INSERT INTO tandem.log_inbox (kind, name)
                SELECT CASE WHEN key < ' ' THEN 'component' ELSE 'state' END, key FROM due WHERE was_live),
            forgotten AS (
                DELETE FROM tandem.state USING due
                WHERE state.key = due.key AND due.key < ' ' AND NOT was_live)
            UPDATE tandem.state
            SET value = NULL,
                expires_at = CASE WHEN due.key < ' ' THEN now() + interval '1 day' END,
                updated_at = now(),
                version = version + was_live::integer,
                history_from = version + was_live::integer + 1
            FROM due
            WHERE state.key = due.key AND (due.key >= ' ' OR was_live)
            """,
            new { limit }
        );

        using var borrowed = await pool.BorrowAsync();
        await using var batch = Statement.Batch(borrowed.Connection, Statement.PlanByIndex, expire);
        return await batch.ExecuteNonQueryAsync();
    }

    private sealed record ListedRow(string Key, long Version, DateTime UpdatedAt, string? Value);
}
