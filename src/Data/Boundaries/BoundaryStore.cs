namespace Tandem.Data;

/// <summary>Carries requests to close circuits to every node, since each node has circuits of its own.</summary>
internal static class BoundaryStore
{
    /// <summary>Gives the pattern a new token. A node that sees a new token closes the circuits that match.</summary>
    public static Task RequestResetAsync(UnitOfWork work, string pattern)
    {
        work.WakeAfterCommit(WakeupTopics.Boundaries);
        return work.ExecuteAsync(
            """
            INSERT INTO tandem.boundary_reset (pattern, token, requested_at)
            VALUES (@pattern, gen_random_uuid(), now())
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
