namespace Tandem.Data;

/// <summary>Reads typed jobs, and writes the details that Tandem keeps beside Hangfire's row of each.</summary>
internal static class JobStore
{
    private const int MaxJobsOfRareTag = 5000;

    private const string ListJobs = """
        SELECT detail.id, kind, detail.queue, priority, unique_key AS uniqueKey,
            detail.concurrency_key AS concurrencyKey, batch_id AS batchId, progress, statename AS state,
            arguments::text, createdat,
            (SELECT run_at FROM tandem.job_queue WHERE job_id = detail.id) AS runAt,
            (SELECT json_agg(
                 json_build_object('name', name, 'reason', reason, 'at', state.createdat, 'data', coalesce(data, '{}'))
                 ORDER BY state.id)
             FROM hangfire.state WHERE jobid = detail.id)::text AS history,
            sealed_args AS sealedArgs, array_to_string(tags, chr(10)) AS tagLines
        FROM tandem.job AS detail
        JOIN hangfire.job USING (id)
        WHERE detail.id < @after
          AND detail.queue LIKE ANY(@readableQueues)
          AND (@queue::text IS NULL OR detail.queue = @queue)
          AND (@kind::text IS NULL OR kind = @kind)
          AND (@state::text IS NULL OR statename = @state)
          AND (@batchId::bigint IS NULL OR batch_id = @batchId)
          AND (@tag::text IS NULL OR tags @> ARRAY[@tag::text])
          AND (@taggedIds::bigint[] IS NULL OR detail.id = ANY(@taggedIds))
          AND (@uniqueKey::text IS NULL OR unique_key = @uniqueKey)
          AND (@traceId::text IS NULL OR trace_id = @traceId)
          AND (@patternId::bigint IS NULL
               OR detail.id = ANY(ARRAY(SELECT job_id FROM tandem.job_error WHERE pattern_id = @patternId)))
          AND (@since::timestamptz IS NULL OR createdat >= @since)
          AND (@until::timestamptz IS NULL OR createdat < @until)
          AND (@includeInternal OR kind NOT LIKE 'tandem.%')
        ORDER BY detail.id DESC
        LIMIT @limit
        """;

    private const string FindJobsByIds = """
        SELECT detail.id, kind, detail.queue, priority, unique_key AS uniqueKey,
            detail.concurrency_key AS concurrencyKey, batch_id AS batchId, progress, statename AS state,
            arguments::text, createdat,
            (SELECT run_at FROM tandem.job_queue WHERE job_id = detail.id) AS runAt,
            (SELECT json_agg(
                 json_build_object('name', name, 'reason', reason, 'at', state.createdat, 'data', coalesce(data, '{}'))
                 ORDER BY state.id)
             FROM hangfire.state WHERE jobid = detail.id)::text AS history,
            sealed_args AS sealedArgs, array_to_string(tags, chr(10)) AS tagLines
        FROM tandem.job AS detail
        JOIN hangfire.job USING (id)
        WHERE detail.id = ANY(@ids)
        """;

    /// <summary>Lists jobs, newest first, of the queues that match one of the patterns.</summary>
    public static async Task<Page<JobRow>> ListAsync(
        ISqlSession session,
        JobFilter filter,
        string[] readableQueues,
        PageRequest page
    )
    {
        var parameters = new
        {
            after = page.AfterNumber ?? long.MaxValue,
            readableQueues = readableQueues.SelectArray(Names.ToLikePattern),
            includeInternal = filter.Queue is not null || filter.Kind is not null,
            queue = filter.Queue,
            kind = filter.Kind,
            state = filter.State,
            batchId = filter.BatchId,
            tag = filter.Tag,
            taggedIds = filter.Tag is null ? null : await FindIfTagIsRareAsync(session, filter.Tag),
            uniqueKey = filter.UniqueKey,
            traceId = filter.TraceId,
            patternId = filter.PatternId,
            since = filter.Since,
            until = filter.Until,
            limit = page.RowsToFetch,
        };
        return await session.PageAsync<JobRow>(page, job => job.Id, ListJobs, parameters);
    }

    public static Task<JobRow?> FindAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<JobRow>(FindJobsByIds, new { ids = new[] { id } });

    public static async Task<List<JobSubject>> FindSubjectsAsync(ISqlSession session, long[] ids)
    {
        if (ids.Length == 0)
        {
            return [];
        }

        return await session.QueryAsync<JobSubject>(
            """
            SELECT kind, queue, arguments::text, sealed_args AS sealedArgs
            FROM hangfire.job
            LEFT JOIN tandem.job AS detail USING (id)
            WHERE id = ANY(@ids)
            """,
            new { ids }
        );
    }

    public static Task<string?> FindSealedArgsAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<string>("SELECT sealed_args FROM tandem.job WHERE id = @id", new { id });

    public static async Task<List<(JobRow Job, long Version)>> FindWithVersionsAsync(ISqlSession session, long[] ids)
    {
        // The versions are read first, so they can be too low but never too high. One that is too low only makes a
        // stream send a job once more.
        var versions = await session.QueryAsync<(long Id, long Version)>(
            "SELECT id, updatecount::bigint FROM hangfire.job WHERE id = ANY(@ids)",
            new { ids }
        );
        var versionsById = versions.ToDictionary();

        var jobs = await session.QueryAsync<JobRow>(FindJobsByIds, new { ids });
        return jobs.ConvertAll(job => (job, versionsById.GetValueOrDefault(job.Id)));
    }

    /// <summary>Does nothing if the worker has lost its claim.</summary>
    public static Task SetProgressAsync(ISqlSession session, long id, Guid claim, string progress)
    {
        var save = Statement.Named(
            """
            WITH saved AS (
                UPDATE tandem.job
                SET progress = (@progress)[1]
                WHERE id = @id AND EXISTS (SELECT FROM tandem.job_queue WHERE job_id = @id AND claim = @claim)
                RETURNING id
            )
            INSERT INTO tandem.log_inbox (kind, name, data)
            SELECT 'job', '', id::text FROM saved
            """,
            new
            {
                id,
                claim,
                progress = DiagnosticTexts.ForText(progress),
            }
        );
        return save.ExecuteAsync(session);
    }

    /// <summary>For a job that starts afresh: forgets its progress, and takes its unique key again if that is free.</summary>
    public static Statement Reset(long id) =>
        Statement.Named(
            """
            WITH job AS (
                UPDATE tandem.job SET progress = NULL WHERE id = @id RETURNING id, unique_key
            )
            INSERT INTO tandem.job_unique (key, job_id)
            SELECT unique_key, id FROM job WHERE unique_key IS NOT NULL
            ON CONFLICT DO NOTHING
            """,
            new { id }
        );

    // The planner takes every tag for a common one, and walks all jobs from the newest until a page is full. So a rare tag's
    // jobs are looked up first. Without MATERIALIZED, the LIMIT would lead to such a walk here too. Null for a common tag.
    private static async Task<long[]?> FindIfTagIsRareAsync(ISqlSession session, string tag)
    {
        var ids = await session.QueryAsync<long>(
            """
            WITH tagged AS MATERIALIZED (SELECT id FROM tandem.job WHERE tags @> ARRAY[@tag::text])
            SELECT id FROM tagged LIMIT @limit
            """,
            new { tag, limit = MaxJobsOfRareTag + 1 }
        );
        return ids.Count <= MaxJobsOfRareTag ? [.. ids] : null;
    }
}
