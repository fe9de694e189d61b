namespace Tandem.Data;

/// <summary>The settings and contents of queues. A queue exists once it has a job or a setting.</summary>
internal static class QueueStore
{
    public static Task<List<string>> NamesAsync(ISqlSession session) =>
        session.QueryAsync<string>(
            """
            WITH RECURSIVE used (name) AS (
                SELECT min(queue) FROM tandem.job
                UNION ALL
                SELECT (SELECT min(queue) FROM tandem.job WHERE queue > used.name) FROM used WHERE name IS NOT NULL),
            ready (name) AS (
                SELECT min(queue) FROM tandem.job_queue WHERE admitted AND run_at IS NULL AND claim IS NULL
                UNION ALL
                SELECT (SELECT min(queue) FROM tandem.job_queue WHERE queue > ready.name AND admitted AND run_at IS NULL AND claim IS NULL) FROM ready WHERE name IS NOT NULL)
            SELECT name FROM used WHERE name IS NOT NULL
            UNION SELECT name FROM ready WHERE name IS NOT NULL
            UNION SELECT queue FROM tandem.job_queue WHERE claim IS NOT NULL
            UNION SELECT name FROM tandem.queue
            """
        );

    public static Task<List<QueueRow>> SettingsAsync(ISqlSession session, string[] names) =>
        session.QueryAsync<QueueRow>(
            """
            SELECT given.name, coalesce(paused, false) AS paused, concurrency, coalesce(per_key_concurrency, 1) AS perKeyConcurrency, rate_limit AS rateLimit, rate_period AS ratePeriod
            FROM unnest(@names) WITH ORDINALITY AS given (name, place) LEFT JOIN tandem.queue ON queue.name = given.name ORDER BY place
            """,
            new { names }
        );

    /// <summary>Plain Hangfire jobs are counted while they are in the queue.</summary>
    public static Task<List<(string Queue, string State, long Jobs)>> CountAsync(ISqlSession session, string[] names) =>
        session.QueryAsync<(string, string, long)>(
            """
            SELECT queue, statename, count(*)
            FROM (SELECT id, queue FROM tandem.job WHERE queue = ANY(@names)
                  UNION ALL
                  SELECT job_id, queue FROM tandem.job_queue WHERE queue = ANY(@names) AND NOT EXISTS (SELECT FROM tandem.job WHERE id = job_id)) AS member
            JOIN hangfire.job USING (id) WHERE statename IS NOT NULL GROUP BY 1, 2
            """,
            new { names }
        );

    public static Task SetPausedAsync(UnitOfWork work, string name, bool paused)
    {
        work.WakeAfterCommit(WakeupTopics.ReadyJobs);
        return work.ExecuteAsync(
            "INSERT INTO tandem.queue (name, paused) VALUES (@name, @paused) ON CONFLICT (name) DO UPDATE SET paused = @paused",
            new { name, paused }
        );
    }

    /// <summary>Replaces the limits. Slots of concurrency keys that are not in use are dealt again under the new limit.</summary>
    public static Task SetLimitsAsync(UnitOfWork work, QueueRow queue)
    {
        work.WakeAfterCommit(WakeupTopics.ReadyJobs | WakeupTopics.HeldJobs);
        return work.ExecuteAsync(
            """
            SELECT pg_advisory_xact_lock(@Space, @admission);
            INSERT INTO tandem.queue (name, concurrency, per_key_concurrency, rate_limit, rate_period)
            VALUES (@Name, @Concurrency, @PerKeyConcurrency, @RateLimit, @ratePeriod::interval)
            ON CONFLICT (name) DO UPDATE
            SET concurrency = excluded.concurrency, per_key_concurrency = excluded.per_key_concurrency, rate_limit = excluded.rate_limit, rate_period = excluded.rate_period;
            UPDATE tandem.job_queue SET admitted = false
            WHERE job_id = ANY(ARRAY(
                SELECT job_id FROM tandem.job_queue
                WHERE queue = @Name AND admitted AND concurrency_key IS NOT NULL AND claim IS NULL AND run_at IS NULL FOR UPDATE SKIP LOCKED));
            INSERT INTO tandem.key_change (queue, concurrency_key)
            SELECT DISTINCT queue, concurrency_key FROM tandem.job_queue WHERE queue = @Name AND NOT admitted AND run_at IS NULL
            """,
            new
            {
                AdvisoryLocks.Space,
                admission = (int)AdvisoryLock.KeyAdmission,
                queue.Name,
                queue.Concurrency,
                queue.PerKeyConcurrency,
                queue.RateLimit,
                ratePeriod = Intervals.Of(queue.RatePeriod),
            }
        );
    }

    public static (long Waiting, long Claimed) Lengths(ISqlSession session, string queue) =>
        session.Query<(long, long)>(
            "SELECT count(*) FILTER (WHERE claim IS NULL), count(claim) FROM tandem.job_queue WHERE queue = @queue AND run_at IS NULL",
            new { queue }
        )[0];

    public static List<long> JobIds(ISqlSession session, string queue, bool claimed, int skip, int take) =>
        session.Query<long>(
            """
            SELECT job_id FROM tandem.job_queue WHERE queue = @queue AND run_at IS NULL AND (claim IS NOT NULL) = @claimed
            ORDER BY rank DESC, job_id OFFSET @skip LIMIT @take
            """,
            new
            {
                queue,
                claimed,
                skip,
                take,
            }
        );
}
