namespace Tandem.Data;

/// <summary>The edges from parent jobs to the children that wait for them.</summary>
/// <remarks>
/// An edge is marked <c>unchecked</c> when it is new, and again when its parent finishes. <see cref="CheckAsync"/> locks
/// the parent, so either it sees the parent finished, or the transaction that finishes the parent sees the edge and
/// marks it. Enqueuing locks nothing, and so cannot hold up a worker.
/// </remarks>
internal static class DependencyStore
{
    // The last statement finds a parent that does not exist. A job of the same insert counts only if it comes before
    // its child, which rules out cycles.
    private const string InsertEdges = """
        INSERT INTO tandem.job_dependency (parent_id, child_id)
        SELECT * FROM unnest(@parents, @children);

        INSERT INTO hangfire.set (key, value, score)
        SELECT DISTINCT 'awaiting', child::text, extract(epoch FROM now())
        FROM unnest(@children) AS child;

        SELECT parent
        FROM unnest(@parents, @children) AS edge (parent, child)
        WHERE parent = child
           OR NOT EXISTS (SELECT FROM hangfire.job WHERE id = parent)
           OR (parent = ANY(@children) AND parent > child)
        LIMIT 1
        """;

    // An edge whose parent is being written is skipped, and stays unchecked for a later round.
    // A parent that no longer exists counts as cancelled.
    private const string CheckEdges = """
        WITH edge AS MATERIALIZED (
            SELECT parent_id, child_id FROM tandem.job_dependency WHERE unchecked ORDER BY parent_id LIMIT @limit
        ),
        parent AS MATERIALIZED (
            SELECT id, statename FROM hangfire.job
            WHERE id = ANY(ARRAY(SELECT parent_id FROM edge))
            FOR SHARE SKIP LOCKED
        ),
        seen AS MATERIALIZED (
            SELECT parent_id, child_id, statename FROM edge JOIN parent ON parent.id = parent_id
            UNION ALL
            SELECT parent_id, child_id, 'Deleted' FROM edge
            WHERE NOT EXISTS (SELECT FROM hangfire.job WHERE id = parent_id)
        ),
        waiting AS (
            UPDATE tandem.job_dependency AS stored
            SET unchecked = false
            FROM seen
            WHERE (stored.parent_id, stored.child_id) = (seen.parent_id, seen.child_id)
              AND coalesce(statename, '') NOT IN ('Succeeded', 'Deleted')
        ),
        done AS (
            DELETE FROM tandem.job_dependency AS stored
            USING seen
            WHERE (stored.parent_id, stored.child_id) = (seen.parent_id, seen.child_id)
              AND statename IN ('Succeeded', 'Deleted')
        )
        SELECT parent_id AS parentId, child_id AS childId,
            statename IS NOT DISTINCT FROM 'Deleted' AS isParentCancelled,
            coalesce(statename, '') IN ('Succeeded', 'Deleted') AS isResolved
        FROM seen
        """;

    private const string LockDecidedJobs = """
        SELECT job.id, detail.queue, (state.data ->> 'NotBefore')::timestamptz - now() AS delay,
            child.cancelled_parent AS cancelledParent
        FROM unnest(@childIds, @cancelledParents) AS child (id, cancelled_parent)
        JOIN hangfire.job ON job.id = child.id
        JOIN tandem.job AS detail ON detail.id = job.id
        JOIN hangfire.state ON state.id = job.stateid
        WHERE job.statename = 'Awaiting'
          AND (child.cancelled_parent IS NOT NULL
               OR NOT EXISTS (SELECT FROM tandem.job_dependency WHERE child_id = job.id))
        ORDER BY job.id
        FOR NO KEY UPDATE OF job
        """;

    public static async Task AddAsync(UnitOfWork work, IReadOnlyList<(long Parent, long Child)> edges)
    {
        if (edges.Count == 0)
        {
            return;
        }

        var parents = edges.SelectArray(edge => edge.Parent);
        var children = edges.SelectArray(edge => edge.Child);
        var missingParent = await work.FirstOrDefaultAsync<long?>(InsertEdges, new { parents, children });
        if (missingParent is not null)
        {
            throw FieldErrors.Single(
                "after",
                $"There is no job '{missingParent}'. A finished job is forgotten after its retention."
            );
        }
    }

    /// <summary>Checks some of the unchecked edges, and locks and returns the jobs that need not wait any longer.</summary>
    public static async Task<(int CheckedEdges, List<DecidedJob> Decided)> CheckAsync(UnitOfWork work, int limit)
    {
        var edges = await work.QueryAsync<CheckedEdge>(CheckEdges, new { limit });
        var resolvedByChild = edges.Where(edge => edge.IsResolved).GroupBy(edge => edge.ChildId).ToList();
        if (resolvedByChild.Count == 0)
        {
            return (edges.Count, []);
        }

        var childIds = resolvedByChild.SelectArray(group => group.Key);
        var cancelledParents = resolvedByChild.SelectArray(FindCancelledParent);
        var decided = await work.QueryAsync<DecidedJob>(LockDecidedJobs, new { childIds, cancelledParents });
        return (edges.Count, decided);
    }

    private static long? FindCancelledParent(IEnumerable<CheckedEdge> edges) =>
        edges.Where(edge => edge.IsParentCancelled).Max(edge => (long?)edge.ParentId);

    // An edge is resolved once its parent has succeeded or been cancelled. A failed parent may still be retried by hand.
    private sealed record CheckedEdge(long ParentId, long ChildId, bool IsParentCancelled, bool IsResolved);
}
