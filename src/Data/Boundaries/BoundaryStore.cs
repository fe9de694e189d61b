namespace Tandem.Data;

internal static class BoundaryStore
{
    /// <summary>Each node acts on a pattern whenever it finds a new token beside it.</summary>
    public static Task RequestResetAsync(UnitOfWork work, string pattern)
    {
        work.WakeAfterCommit(WakeupTopics.Boundaries);
        return work.ExecuteAsync(
            """
            INSERT INTO tandem.boundary_reset (pattern, token, requested_at) VALUES (@pattern, gen_random_uuid(), now())
            ON CONFLICT (pattern) DO UPDATE SET token = excluded.token, requested_at = excluded.requested_at
            """,
            new { pattern }
        );
    }

    public static Task<List<(string Pattern, Guid Token)>> ReadResetsAsync(ISqlSession session) =>
        session.QueryAsync<(string, Guid)>("SELECT pattern, token FROM tandem.boundary_reset");

    public static Task PruneAsync(ISqlSession session) =>
        session.ExecuteAsync("DELETE FROM tandem.boundary_reset WHERE requested_at < now() - interval '1 hour'");
}
