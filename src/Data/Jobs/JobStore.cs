namespace Tandem.Data;

/// <summary>What callers read about jobs and batches.</summary>
internal static class JobStore
{
    private const string SelectJobs = """
        SELECT detail.id, kind, detail.queue, priority, unique_key AS uniqueKey, detail.concurrency_key AS concurrencyKey, batch_id AS batchId,
               progress, statename AS state, arguments::text, createdat, (SELECT run_at FROM tandem.job_queue WHERE job_id = detail.id) AS runAt,
               (SELECT json_agg(json_build_object('name', name, 'reason', reason, 'at', state.createdat, 'data', coalesce(data, '{}')) ORDER BY state.id)
                FROM hangfire.state WHERE jobid = detail.id)::text AS history, sealed_args AS sealedArgs
        FROM tandem.job AS detail JOIN hangfire.job USING (id)
        """;

    public static Task<Page<JobRow>> ListAsync(
        ISqlSession session,
        JobFilter filter,
        string[] readableQueues,
        PageRequest page
    ) =>
        session.PageAsync<JobRow>(
            page,
            job => job.Id,
            $"""
            {SelectJobs}
            WHERE detail.id BETWEEN @lowest AND @highest AND detail.queue LIKE ANY(@readable)
              AND (@Queue::text IS NULL OR detail.queue = @Queue) AND (@Kind::text IS NULL OR kind = @Kind)
              AND (@State::text IS NULL OR statename = @State) AND (@BatchId::bigint IS NULL OR batch_id = @BatchId)
              AND (@withOwn OR kind NOT LIKE 'tandem.%')
            ORDER BY detail.id DESC LIMIT @Fetch
            """,
            new
            {
                lowest = filter.Id ?? 0,
                highest = filter.Id ?? page.AfterNumber - 1 ?? long.MaxValue,
                readable = readableQueues.SelectArray(Names.ToLike),
                withOwn = filter is not { Id: null, Queue: null, Kind: null },
                filter.Queue,
                filter.Kind,
                filter.State,
                filter.BatchId,
                page.Fetch,
            }
        );

    public static async Task<JobRow?> FindAsync(ISqlSession session, long id) =>
        (await ListAsync(session, new(Id: id), ["*"], new(Limit: 1))).Items is [var job] ? job : null;

    public static async Task<List<JobSubject>> FindSubjectsAsync(ISqlSession session, long[] ids)
    {
        if (ids.Length == 0)
        {
            return [];
        }

        return await session.QueryAsync<JobSubject>(
            "SELECT kind, queue, arguments::text, sealed_args AS sealedArgs FROM hangfire.job LEFT JOIN tandem.job AS detail USING (id) WHERE id = ANY(@ids)",
            new { ids }
        );
    }

    public static Task<string?> FindSealedArgsAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<string>("SELECT sealed_args FROM tandem.job WHERE id = @id", new { id });

    /// <summary>The jobs with the versions of their states.</summary>
    public static async Task<List<(JobRow Job, long Version)>> FindAllAsync(ISqlSession session, long[] ids)
    {
        // Read first: a version that is too low only lets a frame through that says nothing new.
        var versions = (
            await session.QueryAsync<(long, long)>(
                "SELECT id, updatecount::bigint FROM hangfire.job WHERE id = ANY(@ids)",
                new { ids }
            )
        ).ToDictionary();
        return (await session.QueryAsync<JobRow>($"{SelectJobs} WHERE detail.id = ANY(@ids)", new { ids })).ConvertAll(
            job => (job, versions.GetValueOrDefault(job.Id))
        );
    }

    /// <summary>One log entry for any number of jobs, which keeps the workers' merged writes cheap.</summary>
    public static Statement NoteChange(IEnumerable<long> ids) =>
        LogStore.Append(LogKinds.Job, [""], [string.Join(',', ids)]);

    public static Task SetProgressAsync(ISqlSession session, long id, Guid claim, string progress) =>
        session.ExecuteAsync(
            """
            WITH saved AS (
                UPDATE tandem.job SET progress = @progress WHERE id = @id AND EXISTS (SELECT FROM tandem.job_queue WHERE job_id = @id AND claim = @claim) RETURNING id)
            INSERT INTO tandem.log_inbox (kind, name, data) SELECT 'job', '', id::text FROM saved
            """,
            new
            {
                id,
                claim,
                progress,
            }
        );

    /// <summary>For a job that starts afresh: forgets its progress, and takes its unique key again if that is free.</summary>
    public static Statement Reset(long id) =>
        new(
            """
            WITH job AS (UPDATE tandem.job SET progress = NULL WHERE id = $1 RETURNING id, unique_key)
            INSERT INTO tandem.job_unique (key, job_id) SELECT unique_key, id FROM job WHERE unique_key IS NOT NULL ON CONFLICT DO NOTHING
            """,
            id
        );

    public static Task<long> CreateBatchAsync(UnitOfWork work) =>
        work.FirstOrDefaultAsync<long>("INSERT INTO tandem.job_batch DEFAULT VALUES RETURNING id");

    public static Task DeleteBatchAsync(UnitOfWork work, long id) =>
        work.ExecuteAsync("DELETE FROM tandem.job_batch WHERE id = @id", new { id });

    public static Task<List<long>> ListBatchJobsAsync(ISqlSession session, long id) =>
        session.QueryAsync<long>("SELECT id FROM tandem.job WHERE batch_id = @id ORDER BY id", new { id });

    public static Task SetFollowUpAsync(UnitOfWork work, long batchId, long jobId) =>
        work.ExecuteAsync(
            "UPDATE tandem.job_batch SET then_job_id = @jobId WHERE id = @batchId",
            new { batchId, jobId }
        );

    public static Task<BatchRow?> FindBatchAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<BatchRow>(
            "SELECT id, then_job_id AS thenJobId, created_at AS createdAt FROM tandem.job_batch WHERE id = @id",
            new { id }
        );

    /// <summary>Jobs that have been pruned still count, without their queue.</summary>
    public static Task<List<(string? Queue, string State, long Jobs)>> CountBatchAsync(ISqlSession session, long id) =>
        session.QueryAsync<(string?, string, long)>(
            """
            SELECT queue, statename, count(*) FROM tandem.job AS detail JOIN hangfire.job USING (id) WHERE batch_id = @id GROUP BY 1, 2
            UNION ALL
            SELECT NULL, state, jobs FROM tandem.job_batch,
                LATERAL (VALUES ('Succeeded', pruned_succeeded), ('Failed', pruned_failed), ('Deleted', pruned_cancelled)) AS pruned (state, jobs)
            WHERE id = @id
            """,
            new { id }
        );
}
