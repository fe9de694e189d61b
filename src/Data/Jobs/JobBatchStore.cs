namespace Tandem.Data;

/// <summary>Batches of jobs, and their follow-ups.</summary>
internal static class JobBatchStore
{
    public static Task<long> CreateAsync(UnitOfWork work) =>
        work.FirstOrDefaultAsync<long>("INSERT INTO tandem.job_batch DEFAULT VALUES RETURNING id");

    public static Task DeleteAsync(UnitOfWork work, long id) =>
        work.ExecuteAsync("DELETE FROM tandem.job_batch WHERE id = @id", new { id });

    public static Task SetFollowUpAsync(UnitOfWork work, long batchId, long jobId) =>
        work.ExecuteAsync(
            "UPDATE tandem.job_batch SET then_job_id = @jobId WHERE id = @batchId",
            new { batchId, jobId }
        );

    public static Task<BatchRow?> FindAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<BatchRow>(
            "SELECT id, then_job_id AS thenJobId, created_at AS createdAt FROM tandem.job_batch WHERE id = @id",
            new { id }
        );

    public static Task<List<long>> ListJobIdsAsync(ISqlSession session, long id) =>
        session.QueryAsync<long>("SELECT id FROM tandem.job WHERE batch_id = @id ORDER BY id", new { id });

    /// <summary>Jobs that have been pruned still count, without their queue.</summary>
    public static Task<List<JobCount>> CountJobsAsync(ISqlSession session, long id) =>
        session.QueryAsync<JobCount>(
            """
            SELECT queue, statename AS state, count(*) AS jobs
            FROM tandem.job AS detail
            JOIN hangfire.job USING (id)
            WHERE batch_id = @id
            GROUP BY 1, 2
            UNION ALL
            SELECT NULL, state, jobs
            FROM tandem.job_batch, LATERAL (
                VALUES ('Succeeded', pruned_succeeded), ('Failed', pruned_failed), ('Deleted', pruned_cancelled)
            ) AS pruned (state, jobs)
            WHERE id = @id
            """,
            new { id }
        );
}
