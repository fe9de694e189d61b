namespace Tandem.Data;

/// <summary>The API keys, of which only hashes are stored. A key is usable until it is revoked or expires.</summary>
internal static class ApiKeyStore
{
    /// <summary>Returns null if <paramref name="expiresAt"/> has passed.</summary>
    public static Task<ApiKeyRow?> CreateAsync(
        ISqlSession session,
        string name,
        byte[] hash,
        string[] permissions,
        DateTime? expiresAt,
        int? rateLimit = null,
        TimeSpan? ratePeriod = null
    ) =>
        session.FirstOrDefaultAsync<ApiKeyRow>(
            """
            INSERT INTO tandem.api_key (name, hash, permissions, expires_at, rate_limit, rate_period)
            SELECT @name, @hash, @permissions, @expiresAt::timestamptz, @rateLimit::integer, @ratePeriod::interval
            WHERE @expiresAt::timestamptz IS NULL OR @expiresAt::timestamptz > now()
            RETURNING id, name, permissions, created_at AS createdAt, expires_at AS expiresAt,
                rate_limit AS rateLimit, rate_period AS ratePeriod
            """,
            new
            {
                name,
                hash,
                permissions,
                expiresAt,
                rateLimit,
                ratePeriod = ratePeriod is { } period ? Intervals.ToText(period) : null,
            }
        );

    public static Task<ApiKeyRow?> FindUsableAsync(ISqlSession session, byte[] hash) =>
        session.FirstOrDefaultAsync<ApiKeyRow>(
            """
            SELECT id, name, permissions, created_at AS createdAt, expires_at AS expiresAt,
                rate_limit AS rateLimit, rate_period AS ratePeriod
            FROM tandem.api_key
            WHERE hash = @hash AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
            """,
            new { hash }
        );

    public static Task<List<byte[]>> FilterUsableAsync(ISqlSession session, byte[][] hashes) =>
        session.QueryAsync<byte[]>(
            """
            SELECT hash
            FROM tandem.api_key
            WHERE hash = ANY(@hashes) AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
            """,
            new { hashes }
        );

    public static Task<bool> HasUsableAdminAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<bool>(
            """
            SELECT EXISTS (
                SELECT FROM tandem.api_key
                WHERE 'admin' = ANY(permissions) AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
            )
            """
        );

    public static Task<Page<ApiKeyRow>> ListAsync(ISqlSession session, PageRequest page) =>
        session.PageAsync<ApiKeyRow>(
            page,
            key => key.Id,
            """
            SELECT id, name, permissions, created_at AS createdAt, expires_at AS expiresAt,
                rate_limit AS rateLimit, rate_period AS ratePeriod
            FROM tandem.api_key
            WHERE revoked_at IS NULL AND id > @after
            ORDER BY id
            LIMIT @rowLimit
            """,
            new { after = page.AfterNumber ?? 0, rowLimit = page.RowsToFetch }
        );

    /// <summary>Returns false if there is no such key, or it has been revoked already.</summary>
    public static async Task<bool> RevokeAsync(UnitOfWork work, long id)
    {
        work.WakeAfterCommit(WakeupTopics.ApiKeys);
        var revoked = await work.ExecuteAsync(
            "UPDATE tandem.api_key SET revoked_at = now() WHERE id = @id AND revoked_at IS NULL",
            new { id }
        );
        return revoked > 0;
    }
}
