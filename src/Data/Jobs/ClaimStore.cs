namespace Tandem.Data;

/// <summary>Claims on jobs, and their leases.</summary>
internal static class ClaimStore
{
    // A claim's commit does not wait for the disk. No job starts before a durable write, which flushes the claim with it.
    private const string LockLimitedQueues = """
        SELECT set_config('tandem.locked_queues', ARRAY(
            SELECT name FROM tandem.queue
            WHERE (concurrency IS NOT NULL OR rate_limit IS NOT NULL) AND NOT paused AND (cardinality($1) = 0 OR name = ANY($1))
              AND (SELECT true FROM tandem.job_queue WHERE queue = name AND admitted AND run_at IS NULL AND claim IS NULL ORDER BY rank DESC, job_id LIMIT 1)
            ORDER BY name FOR NO KEY UPDATE)::text, true), set_config('synchronous_commit', 'off', true)
        """;

    // Queues are found by skipping through the index of ready jobs, so neither a paused queue's backlog nor held jobs
    // cost anything. A queue with limits gives jobs only if the statement before has locked it: a lock taken
    // before this snapshot is what guarantees that the counts include every other node's claims.
    private const string ClaimReady = """
        WITH RECURSIVE ready (queue) AS (
            (SELECT queue FROM tandem.job_queue WHERE admitted AND run_at IS NULL AND claim IS NULL ORDER BY queue, rank DESC, job_id LIMIT 1)
            UNION ALL
            SELECT (SELECT queue FROM tandem.job_queue WHERE queue > ready.queue AND admitted AND run_at IS NULL AND claim IS NULL ORDER BY queue, rank DESC, job_id LIMIT 1)
            FROM ready WHERE ready.queue IS NOT NULL),
        open AS MATERIALIZED (
            SELECT ready.queue, settings.rate_limit IS NOT NULL AS is_rated, CASE
                WHEN settings.concurrency IS NULL AND settings.rate_limit IS NULL THEN $1
                WHEN ready.queue <> ALL(current_setting('tandem.locked_queues')::text[]) THEN 0
                ELSE least(
                    settings.concurrency - (SELECT count(*) FROM tandem.job_queue WHERE queue = ready.queue AND claim IS NOT NULL),
                    settings.rate_limit - (SELECT coalesce(sum(jobs), 0) FROM tandem.queue_start WHERE queue = ready.queue AND started_at > statement_timestamp() - settings.rate_period))
                END AS room
            FROM ready LEFT JOIN tandem.queue AS settings ON settings.name = ready.queue
            WHERE ready.queue IS NOT NULL AND settings.paused IS NOT TRUE AND (cardinality($4) = 0 OR ready.queue = ANY($4))),
        share AS (
            SELECT queue, turn, least(room, ($1 + queues - turn) / queues) AS jobs
            FROM (SELECT *, count(*) OVER () AS queues, row_number() OVER (ORDER BY coalesce(($6)[array_position($5, queue)], 0), random()) AS turn FROM open WHERE room > 0) AS ranked),
        claimed AS (
            UPDATE tandem.job_queue SET claim = $2, lease_until = statement_timestamp() + $3
            WHERE job_id = ANY(ARRAY(
                SELECT next.job_id FROM share, LATERAL (
                    SELECT job_id FROM tandem.job_queue
                    WHERE queue = share.queue AND admitted AND run_at IS NULL AND claim IS NULL AND crashes <= $7
                    ORDER BY rank DESC, job_id LIMIT share.jobs FOR UPDATE SKIP LOCKED) AS next))
            RETURNING job_id, queue, rank, claim, crashes),
        rated AS (
            INSERT INTO tandem.queue_start (queue, started_at, jobs)
            SELECT queue, clock_timestamp(), count(*) FROM claimed WHERE queue IN (SELECT queue FROM open WHERE is_rated) GROUP BY queue)
        SELECT claimed.job_id, coalesce(job.updatecount, 0), job.statename, coalesce(job.invocationdata::text, ''), coalesce(job.arguments::text, ''), coalesce(job.createdat, now()),
               (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id), claimed.claim, claimed.queue, claimed.crashes,
               EXISTS (SELECT FROM tandem.lock WHERE resource = 'job:' || claimed.job_id || ':state-lock')
        FROM claimed LEFT JOIN hangfire.job ON job.id = claimed.job_id
        ORDER BY row_number() OVER (PARTITION BY claimed.queue ORDER BY claimed.rank DESC, claimed.job_id), (SELECT turn FROM share WHERE share.queue = claimed.queue)
        """;

    private const string TakeExpired = """
        WITH expired AS (
            SELECT job_id FROM tandem.job_queue JOIN hangfire.job ON job.id = job_id
            WHERE claim IS NOT NULL AND lease_until < now() LIMIT 200 FOR NO KEY UPDATE SKIP LOCKED),
        taken AS (
            UPDATE tandem.job_queue SET claim = $1, lease_until = now() + $2 FROM expired, tandem.job_queue AS before
            WHERE job_queue.job_id = expired.job_id AND before.job_id = expired.job_id
            RETURNING job_queue.*, before.claim AS lost_claim),
        ended AS (
            SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
            WHERE datname = current_database() AND usename = session_user
              AND application_name = ANY(ARRAY(SELECT 'tandem job ' || job_id || ' ' || replace(lost_claim::text, '-', '') FROM taken)))
        UPDATE hangfire.job SET updatecount = updatecount + 1 FROM taken, ended WHERE job.id = taken.job_id
        RETURNING job.id, job.updatecount, job.statename, job.invocationdata::text, job.arguments::text, job.createdat,
            (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id), taken.claim, taken.queue, taken.crashes, true
        """;

    private const string ReadJob = """
        SELECT job.id, job.updatecount, job.statename, job.invocationdata::text, job.arguments::text, job.createdat,
               (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id),
               job_queue.claim, job_queue.queue, coalesce(job_queue.crashes, 0), coalesce(queue.paused, false)
        FROM hangfire.job
        LEFT JOIN tandem.job_queue ON job_queue.job_id = job.id
        LEFT JOIN tandem.queue ON queue.name = job_queue.queue
        WHERE job.id = $1
        """;

    /// <summary>The <c>application_name</c> of a handler's transaction, by which recovery ends a frozen worker's.</summary>
    public static string LabelOf(long jobId, Guid claim) => $"{LabelPrefixOf(jobId)}{claim:N}";

    public static string LabelPrefixOf(long jobId) => $"tandem job {Numbers.Text(jobId)} ";

    /// <summary>Claims ready jobs in fair shares across queues, and tells whether a queue with limits has jobs waiting.</summary>
    public static (List<JobSnapshot> Jobs, bool Throttled) Claim(ISqlSession session, ClaimRequest request)
    {
        using var borrowed = session.Borrow();
        using var batch = Statement.Batch(
            borrowed.Connection,
            Statement.PlanByIndex,
            new(LockLimitedQueues, [request.Served]),
            new(
                ClaimReady,
                request.Wanted,
                Guid.NewGuid(),
                request.Lease,
                request.Served,
                request.Load.SelectArray(load => load.Key),
                request.Load.SelectArray(load => load.Value),
                request.MostCrashes
            )
        );
        using var reader = batch.ExecuteReader();
        reader.NextResult();
        var throttled = reader.Read() && reader.GetString(0) != "{}";
        reader.NextResult();
        return (JobSnapshot.ReadAll(reader), throttled);
    }

    /// <summary>Takes over the claims whose leases have run out, and ends any transaction that their holders left open.</summary>
    public static List<JobSnapshot> ClaimExpired(ISqlSession session, TimeSpan lease) =>
        Read(session, Statement.PlanByIndex, new(TakeExpired, Guid.NewGuid(), lease));

    public static JobSnapshot? Find(ISqlSession session, long id) =>
        Read(session, new Statement(ReadJob, id)).FirstOrDefault();

    /// <summary>Rows that are being written are skipped: waiting for them could deadlock with a batch of state changes.</summary>
    public static void Renew(ISqlSession session, IReadOnlyList<(long JobId, Guid Claim)> claims, TimeSpan lease) =>
        session.Execute(
            """
            UPDATE tandem.job_queue SET lease_until = now() + @lease::interval
            WHERE job_id = ANY(ARRAY(
                SELECT job_id FROM tandem.job_queue JOIN unnest(@ids, @claims) AS held (job_id, claim) USING (job_id, claim) FOR UPDATE OF job_queue SKIP LOCKED))
            """,
            new
            {
                ids = claims.SelectArray(held => held.JobId),
                claims = claims.SelectArray(held => held.Claim),
                lease = Intervals.Of(lease),
            }
        );

    /// <summary>
    /// Gives up claims without a state change. A job that has not started returns to its place, one that will not run
    /// leaves its queue, and one that is marked as running is left to recovery.
    /// </summary>
    public static WakeupTopics Release(
        ISqlSession session,
        IReadOnlyList<(long JobId, Guid Claim)> claims,
        long? rank = null
    )
    {
        session.Execute(
            """
            WITH held AS MATERIALIZED (
                SELECT job_id, claim, (SELECT statename FROM hangfire.job WHERE id = job_id) AS state FROM unnest(@ids, @claims) AS given (job_id, claim)),
            returned AS (
                UPDATE tandem.job_queue SET claim = NULL, lease_until = NULL, rank = coalesce(@rank::bigint, rank) FROM held
                WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND held.state IN ('Enqueued', 'Scheduled')),
            expired AS (
                UPDATE tandem.job_queue SET lease_until = now() FROM held
                WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND held.state = 'Processing'),
            gone AS (
                DELETE FROM tandem.job_queue USING held
                WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND coalesce(held.state, '') NOT IN ('Enqueued', 'Scheduled', 'Processing')
                RETURNING queue, concurrency_key)
            INSERT INTO tandem.key_change (queue, concurrency_key) SELECT DISTINCT * FROM gone WHERE concurrency_key IS NOT NULL
            """,
            new
            {
                ids = claims.SelectArray(held => held.JobId),
                claims = claims.SelectArray(held => held.Claim),
                rank,
            }
        );
        return WakeupTopics.ReadyJobs | WakeupTopics.HeldJobs;
    }

    private static List<JobSnapshot> Read(ISqlSession session, params Statement[] statements)
    {
        using var borrowed = session.Borrow();
        using var batch = Statement.Batch(borrowed.Connection, statements);
        using var reader = batch.ExecuteReader();
        for (var skipped = 1; skipped < statements.Length; skipped++)
        {
            reader.NextResult();
        }

        return JobSnapshot.ReadAll(reader);
    }
}
