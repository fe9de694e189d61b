namespace Tandem.Data;

/// <summary>Makes, renews, releases and takes over the claims on jobs.</summary>
/// <remarks>
/// A claim is a token in the job's row of <c>tandem.job_queue</c>, and <c>lease_until</c> is its time limit. A row is
/// <em>ready</em> to be claimed when its concurrency key has admitted it, it waits for no time, and it has no claim.
/// </remarks>
internal static class ClaimStore
{
    // Each queue costs a claim an index search, so a claim looks at this many at most, and the next one goes on.
    private const int MaxQueuesPerClaim = 50;

    // Locks the queues that have limits and ready jobs, and leaves their names in a setting for ClaimReadyJobs.
    // The commit does not wait for the disk. That is safe because a job starts only after a durable write, which
    // flushes the earlier claim too.
    private const string LockLimitedQueues = """
        SELECT
            set_config('tandem.locked_queues', ARRAY(
                SELECT name
                FROM tandem.queue
                WHERE (concurrency IS NOT NULL OR rate_limit IS NOT NULL)
                  AND NOT paused
                  AND (cardinality(@queues) = 0 OR name = ANY(@queues))
                  AND name <> ALL(@except)
                  AND (SELECT true FROM tandem.job_queue
                       WHERE queue = name AND admitted AND run_at IS NULL AND claim IS NULL AND job_id >= @fromId
                       ORDER BY rank, job_id DESC LIMIT 1)
                ORDER BY name
                FOR NO KEY UPDATE)::text, true),
            set_config('synchronous_commit', 'off', true)
        """;

    // ready:   the queues that have ready jobs, each with its lowest rank: those before @beforeQueue, and then the rest.
    //          It skips from queue to queue through the index of ready jobs, so neither a paused queue's backlog nor
    //          jobs that wait for their key cost anything, and it goes only as far as `open` reads. It goes backwards,
    //          because an old snapshot keeps a queue's finished jobs at the front.
    // room:    how many jobs each of them has room for. A queue with limits has room only if LockLimitedQueues has
    //          locked it: only a lock taken before this snapshot makes the counts include every other node's claims.
    // open:    the first @maxQueues that have room.
    // share:   deals @maxJobs evenly among those queues. The ones of which this node holds the fewest get the rest.
    //          In alphabetical order, the first queue gets all.
    // claimed: claims each queue's share. The lowest rank, which most jobs have, is searched apart: only within one rank
    //          can the index skip to @fromId.
    // rated:   records the starts that count against a rate limit.
    // The result takes one job from each queue in turn.
    private const string ClaimReadyJobs = """
        WITH RECURSIVE ready_job AS NOT MATERIALIZED (
            SELECT queue, rank, job_id FROM tandem.job_queue
            WHERE admitted AND run_at IS NULL AND claim IS NULL AND job_id >= @fromId
        ),
        earlier AS (
            (SELECT * FROM ready_job WHERE queue < @beforeQueue ORDER BY queue DESC, rank, job_id DESC LIMIT 1)
            UNION ALL
            SELECT next.* FROM earlier, LATERAL (
                SELECT * FROM ready_job WHERE queue < earlier.queue
                ORDER BY queue DESC, rank, job_id DESC LIMIT 1) AS next
        ),
        rest AS (
            (SELECT * FROM ready_job WHERE queue >= @beforeQueue ORDER BY queue DESC, rank, job_id DESC LIMIT 1)
            UNION ALL
            SELECT next.* FROM rest, LATERAL (
                SELECT * FROM ready_job WHERE queue < rest.queue AND queue >= @beforeQueue
                ORDER BY queue DESC, rank, job_id DESC LIMIT 1) AS next
            WHERE rest.queue > @beforeQueue
        ),
        ready AS (
            SELECT * FROM earlier UNION ALL SELECT * FROM rest
        ),
        room AS MATERIALIZED (
            SELECT ready.queue, ready.rank AS lowest_rank, settings.rate_limit IS NOT NULL AS is_rated,
                CASE
                    WHEN settings.concurrency IS NULL AND settings.rate_limit IS NULL THEN @maxJobs
                    WHEN ready.queue <> ALL(current_setting('tandem.locked_queues')::text[]) THEN 0
                    ELSE least(
                        settings.concurrency - (
                            SELECT count(*) FROM tandem.job_queue
                            WHERE queue = ready.queue AND claim IS NOT NULL),
                        settings.rate_limit - (
                            SELECT coalesce(sum(jobs), 0) FROM tandem.queue_start
                            WHERE queue = ready.queue AND started_at > statement_timestamp() - settings.rate_period))
                END AS room
            FROM ready
            LEFT JOIN tandem.queue AS settings ON settings.name = ready.queue
            WHERE settings.paused IS NOT TRUE
              AND (cardinality(@queues) = 0 OR ready.queue = ANY(@queues))
              AND ready.queue <> ALL(@except)
              AND (NOT @isTypedOnly OR (SELECT true FROM tandem.job WHERE queue = ready.queue LIMIT 1))
        ),
        open AS MATERIALIZED (
            SELECT * FROM room WHERE room > 0 LIMIT @maxQueues
        ),
        share AS (
            SELECT queue, lowest_rank, turn,
                CASE
                    WHEN NOT @isAlphabetical THEN least(room, (@maxJobs + queues - turn) / queues)
                    WHEN queue = first_queue THEN least(room, @maxJobs)
                    ELSE 0
                END AS jobs
            FROM (
                SELECT *, count(*) OVER () AS queues, min(queue) OVER () AS first_queue,
                    row_number() OVER (
                        ORDER BY coalesce(((SELECT @held::jsonb) ->> queue)::integer, 0), random()) AS turn
                FROM open) AS ranked
        ),
        claimed AS (
            UPDATE tandem.job_queue
            SET claim = @claim, lease_until = statement_timestamp() + @lease
            WHERE job_id = ANY(ARRAY(
                SELECT next.job_id
                FROM share, LATERAL (
                    SELECT * FROM (
                        SELECT job_id FROM tandem.job_queue
                        WHERE queue = share.queue AND rank > share.lowest_rank AND job_id >= @fromId
                          AND admitted AND run_at IS NULL AND claim IS NULL AND crashes <= @maxCrashes
                          AND (NOT @isTypedOnly OR (SELECT true FROM tandem.job WHERE id = job_id))
                        ORDER BY rank DESC, job_id LIMIT share.jobs
                        FOR UPDATE SKIP LOCKED) AS higher
                    UNION ALL
                    SELECT * FROM (
                        SELECT job_id FROM tandem.job_queue
                        WHERE queue = share.queue AND rank = share.lowest_rank AND job_id >= @fromId
                          AND admitted AND run_at IS NULL AND claim IS NULL AND crashes <= @maxCrashes
                          AND (NOT @isTypedOnly OR (SELECT true FROM tandem.job WHERE id = job_id))
                        ORDER BY job_id LIMIT share.jobs
                        FOR UPDATE SKIP LOCKED) AS lowest
                    LIMIT share.jobs) AS next))
            RETURNING job_id, queue, rank, claim, crashes
        ),
        rated AS (
            INSERT INTO tandem.queue_start (queue, started_at, jobs)
            SELECT queue, clock_timestamp(), count(*)
            FROM claimed
            WHERE queue IN (SELECT queue FROM open WHERE is_rated)
            GROUP BY queue
        )
        SELECT claimed.job_id, coalesce(job.updatecount, 0), job.statename,
            coalesce(job.invocationdata::text, ''), coalesce(job.arguments::text, ''), coalesce(job.createdat, now()),
            (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id),
            claimed.claim, claimed.queue, claimed.crashes,
            EXISTS (SELECT FROM tandem.lock WHERE resource = 'job:' || claimed.job_id || ':state-lock')
                OR EXISTS (SELECT FROM hangfire.lock WHERE resource = 'hangfire:job:' || claimed.job_id || ':state-lock')
                AS needs_lock,
            false AS is_queue_paused
        FROM claimed
        LEFT JOIN hangfire.job ON job.id = claimed.job_id
        ORDER BY
            row_number() OVER (PARTITION BY claimed.queue ORDER BY claimed.rank DESC, claimed.job_id),
            ((SELECT jsonb_object_agg(queue, turn) FROM share WHERE jobs > 0) ->> claimed.queue)::integer
        """;

    // Visits the head of each queue, as a claim without a lower bound does.
    private const string CountReadyQueues = """
        WITH RECURSIVE ready (queue) AS (
            (SELECT queue FROM tandem.job_queue
             WHERE admitted AND run_at IS NULL AND claim IS NULL
             ORDER BY queue, rank DESC, job_id LIMIT 1)
            UNION ALL
            SELECT (SELECT queue FROM tandem.job_queue
                    WHERE queue > ready.queue AND admitted AND run_at IS NULL AND claim IS NULL
                    ORDER BY queue, rank DESC, job_id LIMIT 1)
            FROM ready
            WHERE ready.queue IS NOT NULL
        )
        SELECT count(queue) FROM ready
        """;

    private const string FindFirstReadyJob = """
        SELECT coalesce(
            (SELECT min(job_id) FROM tandem.job_queue
             WHERE admitted AND run_at IS NULL AND claim IS NULL
               AND (cardinality(@queues) = 0 OR queue = ANY(@queues))
               AND queue <> ALL(@except)
               AND queue <> ALL(ARRAY(SELECT name FROM tandem.queue WHERE paused))),
            (SELECT max(id) FROM hangfire.job),
            0)
        """;

    // This is what stops a frozen worker, in three ways:
    // taken:      replaces its claim, so it no longer finds the job its own when it reads the job again.
    // ended:      ends its handler's open transaction, which it finds by the name that LabelOf gave it.
    // the update: raises the job's version, so JobWriteStore's fence refuses its next state change.
    private const string TakeOverExpiredClaims = """
        WITH expired AS (
            SELECT job_id
            FROM tandem.job_queue
            JOIN hangfire.job ON job.id = job_id
            WHERE claim IS NOT NULL AND lease_until < @expiredBefore
            LIMIT 200
            FOR NO KEY UPDATE SKIP LOCKED
        ),
        taken AS (
            UPDATE tandem.job_queue
            SET claim = @claim, lease_until = now() + @lease
            FROM expired, tandem.job_queue AS before
            WHERE job_queue.job_id = expired.job_id AND before.job_id = expired.job_id
            RETURNING job_queue.*, before.claim AS lost_claim
        ),
        ended AS (
            SELECT count(pg_terminate_backend(pid))
            FROM pg_stat_activity
            WHERE datname = current_database()
              AND usename = session_user
              AND application_name = ANY(ARRAY(
                  SELECT 'tandem job ' || job_id || ' ' || replace(lost_claim::text, '-', '') FROM taken))
        )
        UPDATE hangfire.job
        SET updatecount = updatecount + 1
        FROM taken, ended
        WHERE job.id = taken.job_id
        RETURNING job.id, job.updatecount, job.statename, job.invocationdata::text, job.arguments::text, job.createdat,
            (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id),
            taken.claim, taken.queue, taken.crashes,
            true AS needs_lock,
            false AS is_queue_paused
        """;

    private const string ReadJob = """
        SELECT job.id, job.updatecount, job.statename, job.invocationdata::text, job.arguments::text, job.createdat,
            (SELECT json_object_agg(name, value)::text FROM hangfire.jobparameter WHERE jobid = job.id),
            job_queue.claim, job_queue.queue, coalesce(job_queue.crashes, 0),
            false AS needs_lock,
            coalesce(queue.paused, false) AS is_queue_paused
        FROM hangfire.job
        LEFT JOIN tandem.job_queue ON job_queue.job_id = job.id
        LEFT JOIN tandem.queue ON queue.name = job_queue.queue
        WHERE job.id = @id
        """;

    // Rows that are being written are skipped: waiting for them could deadlock with a batch of state changes.
    private const string RenewLeases = """
        UPDATE tandem.job_queue
        SET lease_until = now() + @lease::interval
        WHERE job_id = ANY(ARRAY(
            SELECT job_id
            FROM tandem.job_queue
            JOIN unnest(@jobIds, @claims) AS held (job_id, claim) USING (job_id, claim)
            FOR UPDATE OF job_queue SKIP LOCKED))
        """;

    // Each subquery names the key alone. Given the state too, PostgreSQL may search its index, with all the dead rows.
    private const string FindLostClaims = """
        SELECT job_id, claim
        FROM unnest(@jobIds, @claims) AS held (job_id, claim)
        WHERE (SELECT claim FROM tandem.job_queue WHERE job_id = held.job_id) IS DISTINCT FROM held.claim
           OR (SELECT statename FROM hangfire.job WHERE id = held.job_id) IS DISTINCT FROM 'Processing'
        """;

    // A plain job that is Scheduled waits in Hangfire's set until it is due, and only then belongs in a queue.
    private const string ReleaseClaims = """
        WITH held AS MATERIALIZED (
            SELECT job_id, claim, has_crashed AND job.statename = 'Processing' AS has_crashed,
                CASE
                    WHEN job.statename = 'Enqueued' THEN 'return'
                    WHEN job.statename = 'Processing' AND restarts THEN 'return'
                    WHEN job.statename = 'Processing' THEN 'recover'
                    WHEN job.statename = 'Scheduled' AND NOT EXISTS (
                        SELECT FROM hangfire.set
                        WHERE key = 'schedule'
                          AND value IN (job_id::text, (job.invocationdata ->> 'Queue') || ':' || job_id)) THEN 'return'
                    ELSE 'leave'
                END AS fate
            FROM unnest(@jobIds, @claims, @restarts, @hasCrashed) AS input (job_id, claim, restarts, has_crashed)
            LEFT JOIN hangfire.job ON job.id = job_id
        ),
        returned AS (
            UPDATE tandem.job_queue
            SET claim = NULL, lease_until = NULL, rank = coalesce(@rank::bigint, rank),
                crashes = crashes + held.has_crashed::integer
            FROM held
            WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND held.fate = 'return'
        ),
        expired AS (
            UPDATE tandem.job_queue
            SET lease_until = now()
            FROM held
            WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND held.fate = 'recover'
        ),
        gone AS (
            DELETE FROM tandem.job_queue
            USING held
            WHERE job_queue.job_id = held.job_id AND job_queue.claim = held.claim AND held.fate = 'leave'
            RETURNING queue, concurrency_key
        )
        INSERT INTO tandem.key_change (queue, concurrency_key)
        SELECT DISTINCT * FROM gone WHERE concurrency_key IS NOT NULL
        """;

    /// <summary>
    /// The <c>application_name</c> of a handler's transaction. <see cref="TakeOverExpiredClaims"/> builds the same text
    /// in SQL, to end the transaction of a frozen worker.
    /// </summary>
    public static string LabelOf(long jobId, Guid claim) => $"tandem job {Numbers.Format(jobId)} {claim:N}";

    /// <summary>Claims ready jobs in fair shares across queues.</summary>
    /// <returns>The jobs, and whether a queue with limits had jobs waiting.</returns>
    public static (List<JobSnapshot> Jobs, bool IsThrottled) Claim(ISqlSession session, ClaimRequest request)
    {
        var queues = request.Queues;
        var lockQueues = Statement.Named(
            LockLimitedQueues,
            new
            {
                queues = queues.Names,
                except = queues.Except,
                fromId = request.FromId,
            }
        );
        var claimJobs = Statement.Named(
            ClaimReadyJobs,
            new
            {
                maxJobs = request.MaxJobs,
                claim = Guid.NewGuid(),
                lease = request.Lease,
                queues = queues.Names,
                except = queues.Except,
                isTypedOnly = queues.IsTypedOnly,
                isAlphabetical = queues.IsAlphabetical,
                held = TandemJson.Write(request.ClaimsByQueue),
                fromId = request.FromId,
                beforeQueue = request.BeforeQueue,
                maxQueues = queues.IsAlphabetical ? int.MaxValue : MaxQueuesPerClaim,
                maxCrashes = request.MaxCrashes,
            }
        );

        using var borrowed = session.Borrow();
        using var batch = Statement.Batch(borrowed.Connection, Statement.PlanByIndex, lockQueues, claimJobs);
        using var reader = batch.ExecuteReader();

        // The names of the locked queues, as the text of an array.
        reader.NextResult();
        var isThrottled = reader.Read() && reader.GetString(0) != "{}";

        reader.NextResult();
        return (JobSnapshot.ReadAll(reader), isThrottled);
    }

    /// <summary>For <see cref="ClaimRequest.FromId"/>.</summary>
    public static LowerBound CreateBoundOnReadyJobs() => new("tandem.idx_job_queue_ready", CountReadyQueues);

    public static Statement FindFirstReadyId(QueueSelection queues) =>
        Statement.Named(FindFirstReadyJob, new { queues = queues.Names, except = queues.Except });

    /// <summary>Takes over claims whose leases have run out, and ends any transaction that their holders left open.</summary>
    public static List<JobSnapshot> ClaimExpired(ISqlSession session, TimeSpan lease, DateTimeOffset expiredBefore)
    {
        var takeOver = Statement.Named(
            TakeOverExpiredClaims,
            new
            {
                claim = Guid.NewGuid(),
                lease,
                expiredBefore,
            }
        );
        return ReadSnapshots(session, Statement.PlanByIndex, takeOver);
    }

    public static JobSnapshot? Find(ISqlSession session, long id) =>
        ReadSnapshots(session, Statement.Named(ReadJob, new { id })).FirstOrDefault();

    public static void Renew(ISqlSession session, IReadOnlyList<(long JobId, Guid Claim)> claims, TimeSpan lease)
    {
        var parameters = new
        {
            jobIds = claims.SelectArray(held => held.JobId),
            claims = claims.SelectArray(held => held.Claim),
            lease = Intervals.ToText(lease),
        };
        using var borrowed = session.Borrow();
        using var batch = Statement.Batch(
            borrowed.Connection,
            Statement.PlanByIndex,
            Statement.Named(RenewLeases, parameters)
        );
        batch.ExecuteNonQuery();
    }

    /// <summary>Those of some running jobs that have been cancelled, requeued or taken over.</summary>
    public static HashSet<(long JobId, Guid Claim)> FindLost(
        ISqlSession session,
        IReadOnlyList<(long JobId, Guid Claim)> claims
    )
    {
        var parameters = new
        {
            jobIds = claims.SelectArray(held => held.JobId),
            claims = claims.SelectArray(held => held.Claim),
        };
        using var borrowed = session.Borrow();
        using var batch = Statement.Batch(
            borrowed.Connection,
            Statement.PlanByIndex,
            Statement.Named(FindLostClaims, parameters)
        );
        using var reader = batch.ExecuteReader();
        reader.NextResult();

        HashSet<(long JobId, Guid Claim)> lost = [];
        while (reader.Read())
        {
            lost.Add((reader.GetInt64(0), reader.GetGuid(1)));
        }

        return lost;
    }

    /// <summary>
    /// Gives up claims without a state change. A job that has not started returns to its queue, with the new rank if
    /// one is given. One that is marked as running does so too or is left to recovery, and any other leaves its queue.
    /// </summary>
    /// <returns>The loops to wake.</returns>
    public static WakeupTopics Release(ISqlSession session, IReadOnlyList<ReleasedClaim> claims, long? rank = null)
    {
        var parameters = new
        {
            jobIds = claims.SelectArray(held => held.JobId),
            claims = claims.SelectArray(held => held.Token),
            restarts = claims.SelectArray(held => held.RestartsIfRunning),
            hasCrashed = claims.SelectArray(held => held.HasCrashed),
            rank,
        };
        session.Execute(ReleaseClaims, parameters);
        return WakeupTopics.ReadyJobs | WakeupTopics.JobsAwaitingKey;
    }

    // Reads the rows of the last statement.
    private static List<JobSnapshot> ReadSnapshots(ISqlSession session, params Statement[] statements)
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
