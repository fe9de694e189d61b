namespace Tandem.Data;

/// <summary>
/// The edges from parents to waiting jobs. An edge is unchecked when it is new, and again when its parent finishes.
/// The checker locks the parent, so it either sees the parent finished, or the finishing transaction sees the edge.
/// Whoever enqueues locks nothing, and so cannot hold up a worker.
/// </summary>
internal static class DependencyStore
{
    public static async Task AddAsync(UnitOfWork work, IReadOnlyList<(long Parent, long Child)> edges)
    {
        if (edges.Count == 0)
        {
            return;
        }

        var missing = await work.FirstOrDefaultAsync<long?>(
            """
            INSERT INTO tandem.job_dependency (parent_id, child_id) SELECT * FROM unnest(@parents, @children);
            INSERT INTO hangfire.set (key, value, score) SELECT DISTINCT 'awaiting', child::text, extract(epoch FROM now()) FROM unnest(@children) AS child;
            SELECT parent FROM unnest(@parents, @children) AS edge (parent, child)
            WHERE parent = child OR NOT EXISTS (SELECT FROM hangfire.job WHERE id = parent) OR (parent = ANY(@children) AND parent > child) LIMIT 1
            """,
            new { parents = edges.SelectArray(edge => edge.Parent), children = edges.SelectArray(edge => edge.Child) }
        );
        if (missing is not null)
        {
            throw FieldErrors.Single(
                "after",
                $"There is no job '{missing}'. A finished job is forgotten after its retention."
            );
        }
    }

    /// <summary>Checks a portion of the unchecked edges. The jobs that it returns are locked.</summary>
    public static async Task<(int Checked, List<DecidedJob> Decided)> CheckAsync(UnitOfWork work, int limit)
    {
        // An edge whose parent is being written is skipped: that writer, or the next round, comes back to it.
        var edges = await work.QueryAsync<(long Parent, long Child, bool Cancelled, bool Decided)>(
            """
            WITH edge AS MATERIALIZED (SELECT parent_id, child_id FROM tandem.job_dependency WHERE unchecked ORDER BY parent_id LIMIT @limit),
            parent AS MATERIALIZED (SELECT id, statename FROM hangfire.job WHERE id = ANY(ARRAY(SELECT parent_id FROM edge)) FOR SHARE SKIP LOCKED),
            seen AS MATERIALIZED (
                SELECT parent_id, child_id, statename FROM edge JOIN parent ON parent.id = parent_id
                UNION ALL
                SELECT parent_id, child_id, 'Deleted' FROM edge WHERE NOT EXISTS (SELECT FROM hangfire.job WHERE id = parent_id)),
            waiting AS (
                UPDATE tandem.job_dependency AS kept SET unchecked = false FROM seen
                WHERE (kept.parent_id, kept.child_id) = (seen.parent_id, seen.child_id) AND coalesce(statename, '') NOT IN ('Succeeded', 'Deleted')),
            done AS (
                DELETE FROM tandem.job_dependency AS kept USING seen
                WHERE (kept.parent_id, kept.child_id) = (seen.parent_id, seen.child_id) AND statename IN ('Succeeded', 'Deleted'))
            SELECT parent_id, child_id, statename IS NOT DISTINCT FROM 'Deleted', coalesce(statename, '') IN ('Succeeded', 'Deleted') FROM seen
            """,
            new { limit }
        );
        var children = edges.Where(edge => edge.Decided).GroupBy(edge => edge.Child).ToList();
        var decided =
            children.Count == 0
                ? []
                : await work.QueryAsync<DecidedJob>(
                    """
                    SELECT job.id, detail.queue, (state.data ->> 'NotBefore')::timestamptz - now() AS delay, child.cancelled_parent AS cancelledParent
                    FROM unnest(@ids, @cancelledParents) AS child (id, cancelled_parent)
                    JOIN hangfire.job ON job.id = child.id
                    JOIN tandem.job AS detail ON detail.id = job.id
                    JOIN hangfire.state ON state.id = job.stateid
                    WHERE job.statename = 'Awaiting' AND (child.cancelled_parent IS NOT NULL OR NOT EXISTS (SELECT FROM tandem.job_dependency WHERE child_id = job.id))
                    ORDER BY job.id FOR NO KEY UPDATE OF job
                    """,
                    new
                    {
                        ids = children.SelectArray(child => child.Key),
                        cancelledParents = children.SelectArray(child =>
                            child.Where(edge => edge.Cancelled).Max(edge => (long?)edge.Parent)
                        ),
                    }
                );
        return (edges.Count, decided);
    }
}
