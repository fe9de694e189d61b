namespace Tandem.Data;

/// <summary>Claims on polls. While a poll is claimed, its <c>next_run_at</c> is the end of the lease, so one index finds both the due and the abandoned.</summary>
internal static class PollRunStore
{
    private const string IsWanted = "(asked > answered OR (enabled AND coalesce(watched_until > now(), true)))";

    // A poll with an interval of 5 seconds or more runs as a job, unless its last run took over two: a few dozen of those would occupy every worker.
    private const string RunColumns = $"""
        poll.id, poll.claim, code, definition, sealed_definition AS sealedDefinition, revision, asked, value_hash AS valueHash, validators,
        consecutive_failures AS failures, last_ms AS lastMs, coalesce(extract(epoch FROM clock_timestamp() - due_at) * 1000, 0)::float8 AS latenessMs,
        period < interval '5 seconds' OR runs_direct OR (last_ms > 2000) IS TRUE AS isDirect, {IsWanted} AS isWanted
        """;

    // The next run is the next tick of the poll's own grid, so it neither drifts nor makes up for missed ticks.
    private const string Finish = """
        , held AS MATERIALIZED (
            SELECT given.*, given.ms IS NOT NULL AND locked.revision = given.revision AS applies FROM given JOIN locked USING (id, claim)),
        saved AS (
            UPDATE tandem.poll SET
                claim = CASE WHEN NOT releases THEN poll.claim END, due_at = NULL, runs_direct = hands_back, anchor = anchor + shift,
                next_run_at = CASE
                    WHEN NOT releases THEN next_run_at
                    WHEN NOT applies OR poll.asked > held.asked THEN now()
                    ELSE date_bin(period, clock_timestamp() + backoff, anchor + shift) + period END,
                answered = CASE WHEN applies THEN held.asked ELSE answered END,
                enabled = enabled AND NOT (applies AND stops),
                value_hash = CASE WHEN applies AND held.value IS NOT NULL THEN hash ELSE value_hash END,
                validators = CASE WHEN applies AND error IS NULL THEN held.validators ELSE poll.validators END,
                last_run_at = CASE WHEN applies THEN now() ELSE last_run_at END,
                last_success_at = CASE WHEN applies AND error IS NULL THEN now() ELSE last_success_at END,
                last_error = CASE WHEN applies THEN error ELSE last_error END,
                consecutive_failures = CASE WHEN NOT applies THEN consecutive_failures WHEN error IS NULL THEN 0 ELSE consecutive_failures + 1 END,
                runs = runs + applies::integer, failures = failures + (applies AND error IS NOT NULL)::integer, slow_runs = slow_runs + (applies AND is_slow)::integer,
                total_ms = total_ms + CASE WHEN applies THEN ms ELSE 0 END, last_ms = coalesce(ms, last_ms), last_lateness_ms = lateness_ms
            FROM held WHERE poll.id = held.id),
        stored AS (
            INSERT INTO tandem.poll_value (id, value) SELECT id, value FROM held WHERE applies AND value IS NOT NULL
            ON CONFLICT (id) DO UPDATE SET version = excluded.version, value = excluded.value),
        logged AS (INSERT INTO tandem.log_inbox (kind, name) SELECT 'poll', id FROM held WHERE applies AND value IS NOT NULL)
        SELECT (SELECT applies FROM held WHERE held.place = given.place) FROM given ORDER BY place
        """;

    private const string Outcomes = """
        WITH given AS MATERIALIZED (
            SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16) WITH ORDINALITY
                AS given (id, claim, revision, asked, ms, lateness_ms, releases, value, hash, validators, error, backoff, shift, stops, is_slow, hands_back, place))
        """;

    private const string FinishFree =
        $"{Outcomes}, locked AS MATERIALIZED (SELECT id, claim, revision FROM tandem.poll WHERE id = ANY($1) FOR NO KEY UPDATE SKIP LOCKED) {Finish}";
    private const string FinishWaiting =
        $"{Outcomes}, locked AS MATERIALIZED (SELECT id, claim, revision FROM tandem.poll WHERE id = ANY($1) FOR NO KEY UPDATE) {Finish}";

    /// <param name="session">Where to ask.</param>
    /// <param name="codes">The declarations that this node has.</param>
    public static async Task<TimeSpan?> TimeToNextAsync(ISqlSession session, string[] codes) =>
        (
            await Statement.QueryAsync<TimeSpan?>(
                session,
                Statement.PlanByIndex,
                new(
                    "SELECT min(next_run_at) - clock_timestamp() FROM tandem.poll WHERE code IS NULL OR code = ANY($1)",
                    [codes]
                )
            )
        )[0];

    /// <summary>
    /// A due poll that nobody wants is put to rest. One whose job still waits for a worker or a retry keeps its claim, so a
    /// paused or busy queue gathers no second job.
    /// </summary>
    public static Task<List<PollRun>> ClaimDueAsync(UnitOfWork work, string[] codes, int limit, TimeSpan lease) =>
        Statement.QueryAsync<PollRun>(
            work,
            Statement.PlanByIndex,
            new(
                $"""
                WITH due AS MATERIALIZED (
                    SELECT id, {IsWanted} AS is_wanted,
                        claim IS NOT NULL AND EXISTS (SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.claim IS NULL) AS is_queued
                    FROM tandem.poll WHERE next_run_at <= now() AND (code IS NULL OR code = ANY($1)) ORDER BY next_run_at LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED),
                claimed AS (
                    UPDATE tandem.poll SET
                        claim = CASE WHEN is_queued THEN claim WHEN is_wanted THEN gen_random_uuid() END, job_id = CASE WHEN is_queued THEN job_id END,
                        due_at = CASE WHEN claim IS NULL THEN next_run_at ELSE due_at END, next_run_at = CASE WHEN is_queued OR is_wanted THEN now() + $3 END
                    FROM due WHERE poll.id = due.id RETURNING poll.*)
                SELECT {RunColumns} FROM claimed AS poll WHERE claim IS NOT NULL AND job_id IS NULL
                """,
                codes,
                limit,
                lease
            )
        );

    public static Statement NoteJobs(string[] ids, long[] jobIds) =>
        new(
            "UPDATE tandem.poll SET job_id = given.job_id FROM unnest($1, $2) AS given (id, job_id) WHERE poll.id = given.id",
            ids,
            jobIds
        );

    /// <summary>Extends the leases, and returns the claims that still hold. A row that is being written is not waited for.</summary>
    public static Task<List<PollRun>> RenewAsync(
        ISqlSession session,
        IReadOnlyList<(string Id, Guid Claim)> claims,
        TimeSpan lease
    ) =>
        Statement.QueryAsync<PollRun>(
            session,
            Statement.PlanByIndex,
            new(
                $"""
                WITH renewed AS (
                    UPDATE tandem.poll SET next_run_at = now() + $3
                    WHERE id = ANY(ARRAY(SELECT id FROM tandem.poll JOIN unnest($1, $2) AS held (id, claim) USING (id, claim) FOR NO KEY UPDATE OF poll SKIP LOCKED)))
                SELECT {RunColumns} FROM tandem.poll JOIN unnest($1, $2) AS held (id, claim) USING (id, claim)
                """,
                claims.SelectArray(held => held.Id),
                claims.SelectArray(held => held.Claim),
                lease
            )
        );

    /// <summary>For each outcome: whether its result counts, or null if its claim is lost or, unless <paramref name="waits"/>, its row is being written.</summary>
    public static async Task<IReadOnlyList<bool?>> FinishAsync(
        ISqlSession session,
        IReadOnlyList<PollOutcome> outcomes,
        bool waits
    )
    {
        var finish = new Statement(
            waits ? FinishWaiting : FinishFree,
            outcomes.SelectArray(one => one.Run.Id),
            outcomes.SelectArray(one => one.Run.Claim),
            outcomes.SelectArray(one => one.Run.Revision),
            outcomes.SelectArray(one => one.Run.Asked),
            outcomes.SelectArray(one => one.Duration?.TotalMilliseconds),
            outcomes.SelectArray(one => one.Run.LatenessMs),
            outcomes.SelectArray(one => one.Releases),
            outcomes.SelectArray(one => one.Value),
            outcomes.SelectArray(one => one.ValueHash),
            outcomes.SelectArray(one => one.Validators),
            outcomes.SelectArray(one => one.Error),
            outcomes.SelectArray(one => Intervals.Exact(one.Backoff)),
            outcomes.SelectArray(one => Intervals.Exact(one.Shift)),
            outcomes.SelectArray(one => one.Stops),
            outcomes.SelectArray(one => one.IsSlow),
            outcomes.SelectArray(one => one.HandsBack)
        );

        // Planner settings would last for the rest of a transaction that is the app's.
        return await Statement.QueryAsync<bool?>(
            session,
            session is UnitOfWork ? [finish] : [Statement.PlanByIndex, finish]
        );
    }
}
