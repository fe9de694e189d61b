namespace Tandem.Data;

/// <summary>The periodic clean-up of the job tables.</summary>
internal static class JobPruneStore
{
    // A batch keeps count of its pruned jobs, so that its totals stay the same.
    private const string DeleteExpiredJobs = """
        WITH expired AS (
            DELETE FROM hangfire.job
            WHERE id = ANY(ARRAY(
                SELECT id FROM hangfire.job
                WHERE expireat < now() AND NOT EXISTS (SELECT FROM tandem.job_dependency WHERE parent_id = job.id)
                ORDER BY expireat LIMIT @limit
                FOR UPDATE SKIP LOCKED))
            RETURNING id, statename
        ),
        detail AS (
            DELETE FROM tandem.job USING expired WHERE job.id = expired.id RETURNING batch_id, statename
        ),
        edges AS (
            DELETE FROM tandem.job_dependency USING expired WHERE child_id = expired.id
        ),
        errors AS (
            DELETE FROM tandem.job_error USING expired WHERE job_id = expired.id
        ),
        sweeps AS (
            DELETE FROM tandem.job_sweep USING expired WHERE job_id = expired.id
        ),
        counted AS (
            UPDATE tandem.job_batch
            SET pruned_succeeded = pruned_succeeded + succeeded,
                pruned_failed = pruned_failed + failed,
                pruned_cancelled = pruned_cancelled + cancelled
            FROM (
                SELECT batch_id,
                    count(*) FILTER (WHERE statename = 'Succeeded') AS succeeded,
                    count(*) FILTER (WHERE statename = 'Failed') AS failed,
                    count(*) FILTER (WHERE statename = 'Deleted') AS cancelled
                FROM detail
                WHERE batch_id IS NOT NULL
                GROUP BY 1) AS pruned
            WHERE job_batch.id = pruned.batch_id
        )
        SELECT count(*)::integer FROM expired
        """;

    /// <summary>Deletes expired jobs with their history, and returns how many. One that another still waits for is kept.</summary>
    public static async Task<int> PruneJobsAsync(ISqlSession session, int limit)
    {
        var delete = Statement.Named(DeleteExpiredJobs, new { limit });
        using var borrowed = await session.BorrowAsync();
        await using var batch = Statement.Batch(borrowed.Connection, Statement.PlanByIndex, delete);
        await using var reader = await batch.ExecuteReaderAsync();

        await reader.NextResultAsync();
        await reader.ReadAsync();
        return reader.GetInt32(0);
    }

    public static Task<bool> IsWaitedForAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<bool>(
            "SELECT EXISTS (SELECT FROM tandem.job_dependency WHERE parent_id = @id)",
            new { id }
        );

    /// <summary>Deletes a finished job now. Returns false if it is unfinished, or another job still waits for it.</summary>
    public static async Task<bool> DeleteFinishedAsync(UnitOfWork work, long id)
    {
        // No other job expires this early, so the pruning takes this one.
        var isExpired = await work.FirstOrDefaultAsync<bool>(
            """
            UPDATE hangfire.job SET expireat = '-infinity'
            WHERE id = @id AND statename IN ('Succeeded', 'Failed', 'Deleted')
              AND NOT EXISTS (SELECT FROM tandem.job_dependency WHERE parent_id = @id)
            RETURNING true
            """,
            new { id }
        );
        return isExpired && await PruneJobsAsync(work, limit: 1) == 1;
    }

    /// <summary>
    /// Sums up Hangfire's counters. Hangfire.PostgreSql's own aggregator sums and deletes in two statements, and loses
    /// the rows that commit between them.
    /// </summary>
    public static Task SumCountersAsync(ISqlSession session) =>
        session.ExecuteAsync(
            """
            WITH summed AS (
                DELETE FROM hangfire.counter
                WHERE id = ANY(ARRAY(SELECT id FROM hangfire.counter FOR UPDATE SKIP LOCKED))
                RETURNING *
            )
            INSERT INTO hangfire.aggregatedcounter AS total (key, value, expireat)
            SELECT key, sum(value), max(expireat) FROM summed GROUP BY key ORDER BY key
            ON CONFLICT (key) DO UPDATE
            SET value = total.value + excluded.value, expireat = greatest(total.expireat, excluded.expireat)
            """
        );

    public static Task PruneHangfireKeysAsync(ISqlSession session) =>
        session.ExecuteAsync(
            """
            DELETE FROM hangfire.aggregatedcounter WHERE expireat < now();
            DELETE FROM hangfire.set WHERE expireat < now();
            DELETE FROM hangfire.list WHERE expireat < now();
            DELETE FROM hangfire.hash WHERE expireat < now()
            """
        );

    public static Task PruneQueueStartsAsync(ISqlSession session) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.queue_start
            WHERE started_at < now() - coalesce(
                (SELECT rate_period FROM tandem.queue WHERE name = queue_start.queue), '0')
            """
        );

    public static Task PruneBatchesAsync(ISqlSession session) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.job_batch
            WHERE created_at < now() - interval '1 hour'
              AND NOT EXISTS (SELECT FROM tandem.job WHERE batch_id = job_batch.id)
            """
        );
}
