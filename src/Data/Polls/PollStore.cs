namespace Tandem.Data;

/// <summary>The definitions, values and statistics of polls.</summary>
internal static class PollStore
{
    // Without a viewer, all are.
    private const string IsVisible = "coalesce(owner = @viewer::text, true)";

    // A claim whose job waits for a retry is given up. That job then does nothing.
    private const string MakeDue = """
        claim = CASE WHEN NOT EXISTS (SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL) THEN claim END,
        next_run_at = CASE WHEN claim IS NULL OR EXISTS (SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL) THEN now() ELSE next_run_at END
        """;

    private const string SelectPolls = """
        SELECT id, code, definition, enabled, owner, (watched_until <= now()) IS TRUE AS isIdle, CASE WHEN claim IS NULL AND enabled THEN next_run_at END AS nextRunAt,
            last_run_at AS lastRunAt, last_error AS lastError, runs, failures, slow_runs AS slowRuns, total_ms AS totalMs, last_ms AS lastMs, last_lateness_ms AS lastLatenessMs, answered
        FROM tandem.poll
        """;

    /// <summary>
    /// Returns how many are new. A run that is under way keeps its claim, so that none overlaps it, but its result is dropped.
    /// Declaring the same again changes nothing, so a poll that an operator or an error has stopped stays so across restarts.
    /// </summary>
    public static async Task<int> SaveAsync(UnitOfWork work, IReadOnlyList<NewPoll> polls)
    {
        work.WakeAfterCommit(WakeupTopics.Polls | WakeupTopics.PollResults);
        return (
            await Statement.QueryAsync<bool>(
                work,
                new Statement(
                    """
                    WITH given AS (SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7) AS given (id, code, definition, sealed_definition, source, period, enabled)),
                    dropped AS (DELETE FROM tandem.poll_value USING tandem.poll JOIN given USING (id) WHERE poll_value.id = poll.id AND poll.source <> given.source)
                    INSERT INTO tandem.poll AS known (id, code, definition, sealed_definition, source, period, enabled, declared_enabled)
                    SELECT *, enabled FROM given ORDER BY id
                    ON CONFLICT (id) DO UPDATE SET
                        code = excluded.code, definition = excluded.definition, sealed_definition = excluded.sealed_definition, source = excluded.source, period = excluded.period,
                        enabled = CASE WHEN excluded.code IS NOT NULL AND known.declared_enabled = excluded.enabled THEN known.enabled ELSE excluded.enabled END,
                        declared_enabled = excluded.enabled, revision = known.revision + 1, anchor = now(), validators = NULL, last_error = NULL, consecutive_failures = 0,
                        value_hash = CASE WHEN known.source = excluded.source THEN known.value_hash END,
                        claim = CASE WHEN NOT EXISTS (SELECT FROM tandem.job_queue WHERE job_id = known.job_id AND claim IS NULL) THEN known.claim END,
                        next_run_at = CASE WHEN known.claim IS NULL OR EXISTS (SELECT FROM tandem.job_queue WHERE job_id = known.job_id AND claim IS NULL) THEN now() ELSE known.next_run_at END
                    WHERE excluded.code IS NULL OR (known.code, known.definition, known.source) IS DISTINCT FROM (excluded.code, excluded.definition, excluded.source)
                    RETURNING xmax = 0
                    """,
                    polls.SelectArray(poll => poll.Id),
                    polls.SelectArray(poll => poll.Code),
                    polls.SelectArray(poll => poll.Definition),
                    polls.SelectArray(poll => poll.SealedDefinition),
                    polls.SelectArray(poll => poll.Source),
                    polls.SelectArray(poll => Intervals.Exact(poll.Period)),
                    polls.SelectArray(poll => poll.Enabled)
                )
            )
        ).Count(isNew => isNew);
    }

    /// <summary>Adds a binding unless its creator has <paramref name="most"/> that are in use. Returns whether it exists now.</summary>
    public static Task<bool> BindAsync(
        UnitOfWork work,
        NewPoll poll,
        string? owner,
        string? creator,
        int most,
        TimeSpan idleAfter
    )
    {
        work.WakeAfterCommit(WakeupTopics.Polls);
        return work.FirstOrDefaultAsync<bool>(
            """
            DELETE FROM tandem.poll WHERE creator = @creator AND id <> @Id AND watched_until < now() AND claim IS NULL
                AND (SELECT count(*) FROM tandem.poll WHERE creator = @creator) >= @most;
            INSERT INTO tandem.poll AS known (id, code, definition, sealed_definition, source, period, enabled, declared_enabled, owner, creator, watched_until)
            SELECT @Id, @Code, @Definition, @SealedDefinition, @Source, @period::interval, @Enabled, @Enabled, @owner, @creator, now() + @idleAfter::interval
            WHERE (SELECT count(*) FROM tandem.poll WHERE creator = @creator) < @most OR EXISTS (SELECT FROM tandem.poll WHERE id = @Id)
            ON CONFLICT (id) DO UPDATE SET
                definition = excluded.definition, sealed_definition = excluded.sealed_definition, period = excluded.period,
                watched_until = excluded.watched_until, next_run_at = coalesce(known.next_run_at, now())
            RETURNING true
            """,
            new
            {
                poll.Id,
                poll.Code,
                poll.Definition,
                poll.SealedDefinition,
                poll.Source,
                period = Intervals.Of(poll.Period),
                poll.Enabled,
                owner,
                creator,
                most,
                idleAfter = Intervals.Of(idleAfter),
            }
        );
    }

    /// <summary>Keeps bindings running, and returns how many had been at rest.</summary>
    public static Task<int> WatchAsync(ISqlSession session, string[] ids, TimeSpan idleAfter) =>
        session.FirstOrDefaultAsync<int>(
            """
            WITH watched AS MATERIALIZED (
                SELECT id, next_run_at IS NULL AND enabled AS was_resting FROM tandem.poll WHERE id = ANY(@ids) AND watched_until IS NOT NULL FOR NO KEY UPDATE SKIP LOCKED),
            kept AS (UPDATE tandem.poll SET watched_until = now() + @idleAfter::interval, next_run_at = coalesce(next_run_at, now()) FROM watched WHERE poll.id = watched.id)
            SELECT count(*)::integer FROM watched WHERE was_resting
            """,
            new { ids, idleAfter = Intervals.Of(idleAfter) }
        );

    public static async Task<bool> DeleteAsync(UnitOfWork work, string id)
    {
        work.WakeAfterCommit(WakeupTopics.PollResults);
        return await work.ExecuteAsync("DELETE FROM tandem.poll WHERE id = @id", new { id }) > 0;
    }

    public static Task SetEnabledAsync(UnitOfWork work, string id, bool enabled)
    {
        work.WakeAfterCommit(WakeupTopics.Polls | WakeupTopics.PollResults);
        return work.ExecuteAsync(
            $"UPDATE tandem.poll SET enabled = @enabled, consecutive_failures = 0, {MakeDue} WHERE id = @id AND enabled <> @enabled",
            new { id, enabled }
        );
    }

    /// <summary>Asks for a run of the polls that match, and returns for each the number that its <see cref="PollRow.Answered"/> will reach.</summary>
    public static Task<List<long>> AskAsync(ISqlSession session, string[] patterns, bool onlyRunning) =>
        session.QueryAsync<long>(
            $"""
            UPDATE tandem.poll SET asked = asked + 1, {MakeDue}
            WHERE id = ANY(ARRAY(
                SELECT id FROM tandem.poll WHERE id LIKE ANY(@patterns) AND (NOT @onlyRunning OR (enabled AND coalesce(watched_until > now(), true))) ORDER BY id FOR NO KEY UPDATE))
            RETURNING asked
            """,
            new { patterns = patterns.SelectArray(Names.ToLike), onlyRunning }
        );

    public static Task<PollRow?> FindAsync(ISqlSession session, string id) =>
        session.FirstOrDefaultAsync<PollRow>($"{SelectPolls} WHERE id = @id", new { id });

    public static Task<List<StoredPoll>> FindDefinitionsAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<StoredPoll>(
            "SELECT id, definition, sealed_definition AS sealedDefinition, source FROM tandem.poll WHERE id = ANY(@ids)",
            new { ids }
        );

    public static Task<Page<PollRow>> ListAsync(
        ISqlSession session,
        string[] patterns,
        PageRequest page,
        string? viewer = null
    ) =>
        session.PageAsync<PollRow>(
            page,
            poll => poll.Id,
            $"{SelectPolls} WHERE id > @after AND id LIKE ANY(@patterns) AND {IsVisible} ORDER BY id LIMIT @Fetch",
            new
            {
                viewer,
                after = page.AfterText ?? "",
                patterns = patterns.SelectArray(Names.ToLike),
                page.Fetch,
            }
        );

    public static Task<List<PollRow>> SlowestAsync(ISqlSession session, string[] patterns, string? viewer) =>
        session.QueryAsync<PollRow>(
            $"{SelectPolls} WHERE runs > 0 AND id LIKE ANY(@patterns) AND {IsVisible} ORDER BY total_ms / runs DESC LIMIT 10",
            new { viewer, patterns = patterns.SelectArray(Names.ToLike) }
        );

    public static Task<List<PollTotals>> TotalsAsync(ISqlSession session, string[] patterns) =>
        session.QueryAsync<PollTotals>(
            """
            SELECT period, count(*) AS polls, count(*) FILTER (WHERE enabled) AS enabled, count(last_error) AS failing,
                sum(runs)::bigint AS runs, sum(failures)::bigint AS failures, sum(slow_runs)::bigint AS slowRuns
            FROM tandem.poll WHERE id LIKE ANY(@patterns) GROUP BY period ORDER BY period
            """,
            new { patterns = patterns.SelectArray(Names.ToLike) }
        );

    public static Task<List<PollReading>> ReadAsync(ISqlSession session, string[] ids, string?[] knownHashes) =>
        Statement.QueryAsync<PollReading>(
            session,
            new Statement(
                """
                SELECT id, owner, watched_until IS NOT NULL AS isBinding, enabled, runs, value_hash AS hash,
                    CASE WHEN value_hash IS DISTINCT FROM known.hash THEN (SELECT value FROM tandem.poll_value WHERE id = poll.id) END AS value,
                    extract(epoch FROM now() - last_success_at)::float8 AS ageSeconds, last_error AS lastError
                FROM unnest($1, $2) AS known (id, hash) JOIN tandem.poll USING (id)
                """,
                ids,
                knownHashes
            )
        );

    public static Task<List<(string Id, string? Owner, long Version, string Value)>> ValuesAsync(
        ISqlSession session,
        string[] ids
    ) =>
        session.QueryAsync<(string, string?, long, string)>(
            "SELECT id, owner, version, value FROM tandem.poll JOIN tandem.poll_value USING (id) WHERE id = ANY(@ids)",
            new { ids }
        );

    public static Task<List<(string Id, string Start)>> ExcerptsAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<(string, string)>(
            "SELECT id, left(value, 200) FROM tandem.poll_value WHERE id = ANY(@ids)",
            new { ids }
        );

    public static Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<(string, int)>(
            "SELECT id, octet_length(value) FROM tandem.poll_value WHERE id = ANY(@ids)",
            new { ids }
        );

    /// <summary>Deletes idle bindings, and declared polls that no node has had the code of for a month. Every run rewrites its row, so the table is vacuumed too.</summary>
    public static async Task PruneAsync(ISqlSession session, TimeSpan bindingRetention)
    {
        await session.ExecuteAsync(
            """
            DELETE FROM tandem.poll WHERE id = ANY(ARRAY(
                SELECT id FROM tandem.poll WHERE watched_until < now() - @retention::interval OR (code IS NOT NULL AND enabled AND next_run_at < now() - interval '30 days')
                FOR UPDATE SKIP LOCKED))
            """,
            new { retention = Intervals.Of(bindingRetention) }
        );
        await session.ExecuteAsync("VACUUM (SKIP_LOCKED) tandem.poll");
    }
}
