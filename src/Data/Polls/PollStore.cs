namespace Tandem.Data;

/// <summary>The definitions, values and statistics of polls.</summary>
/// <remarks>
/// A <em>binding</em> is a closure with its arguments. It is the only kind of poll that has a <c>watched_until</c>,
/// after which it is idle and does not run. A <c>viewer</c> sees the polls without an owner and its own; null sees all.
/// </remarks>
internal static class PollStore
{
    /// <summary>Creates or replaces polls, and returns how many are new.</summary>
    /// <remarks>
    /// A run that is under way keeps its claim, so that no other overlaps it, but its result is dropped. Declaring the
    /// same again changes nothing, so a poll that an operator or an error has stopped stays so across restarts. With
    /// <paramref name="keepsPause"/>, so does any other poll that an operator has stopped: it has no failures on its count.
    /// </remarks>
    public static async Task<int> SaveAsync(UnitOfWork work, IReadOnlyList<NewPoll> polls, bool keepsPause = false)
    {
        work.WakeAfterCommit(WakeupTopics.Polls | WakeupTopics.PollResults);
        var upsert = Statement.Named(
            """
            WITH incoming AS (
                SELECT *
                FROM unnest(@ids, @codes, @definitions, @sealedDefinitions, @sources, @periods, @enabled)
                    AS incoming (id, code, definition, sealed_definition, source, period, enabled)
            ),
            dropped AS (
                DELETE FROM tandem.poll_value
                USING tandem.poll JOIN incoming USING (id)
                WHERE poll_value.id = poll.id AND poll.source <> incoming.source
            )
            INSERT INTO tandem.poll AS existing
                (id, code, definition, sealed_definition, source, period, enabled, declared_enabled)
            SELECT *, enabled FROM incoming ORDER BY id
            ON CONFLICT (id) DO UPDATE
            SET code = excluded.code,
                definition = excluded.definition,
                sealed_definition = excluded.sealed_definition,
                source = excluded.source,
                period = excluded.period,
                enabled = CASE
                    WHEN excluded.code IS NOT NULL AND existing.declared_enabled = excluded.enabled
                    THEN existing.enabled
                    WHEN @keepsPause AND existing.declared_enabled AND existing.consecutive_failures = 0
                    THEN existing.enabled
                    ELSE excluded.enabled
                END,
                declared_enabled = excluded.enabled
                    OR (excluded.code IS NULL AND existing.declared_enabled AND NOT existing.enabled),
                revision = existing.revision + 1,
                anchor = now(),
                validators = NULL,
                last_error = NULL,
                consecutive_failures = 0,
                value_hash = CASE WHEN existing.source = excluded.source THEN existing.value_hash END,
                claim = CASE
                    WHEN NOT EXISTS (SELECT FROM tandem.job_queue WHERE job_id = existing.job_id AND claim IS NULL)
                    THEN existing.claim
                END,
                next_run_at = CASE
                    WHEN existing.claim IS NULL
                        OR EXISTS (SELECT FROM tandem.job_queue WHERE job_id = existing.job_id AND claim IS NULL)
                    THEN now()
                    ELSE existing.next_run_at
                END
            WHERE excluded.code IS NULL
               OR (existing.code, existing.definition, existing.source)
                  IS DISTINCT FROM (excluded.code, excluded.definition, excluded.source)
            RETURNING xmax = 0
            """,
            new
            {
                ids = polls.SelectArray(poll => poll.Id),
                codes = polls.SelectArray(poll => poll.Code),
                definitions = polls.SelectArray(poll => poll.Definition),
                sealedDefinitions = polls.SelectArray(poll => poll.SealedDefinition),
                sources = polls.SelectArray(poll => poll.Source),
                periods = polls.SelectArray(poll => Intervals.ToNpgsql(poll.Period)),
                enabled = polls.SelectArray(poll => poll.Enabled),
                keepsPause,
            }
        );
        var saved = await Statement.QueryAsync<bool>(work, upsert);
        return saved.Count(isNew => isNew);
    }

    /// <summary>
    /// Adds or refreshes a binding, and returns whether it exists now. A creator that has reached
    /// <paramref name="maxBindings"/> loses its idle bindings first, and is refused if that makes no room.
    /// </summary>
    public static Task<bool> BindAsync(
        UnitOfWork work,
        NewPoll poll,
        string? owner,
        string? creator,
        int maxBindings,
        TimeSpan idleAfter
    )
    {
        work.WakeAfterCommit(WakeupTopics.Polls);
        return work.FirstOrDefaultAsync<bool>(
            """
            DELETE FROM tandem.poll
            WHERE creator = @creator AND id <> @Id AND watched_until < now() AND claim IS NULL
              AND (SELECT count(*) FROM tandem.poll WHERE creator = @creator) >= @maxBindings;

            INSERT INTO tandem.poll AS existing
                (id, code, definition, sealed_definition, source, period, enabled, declared_enabled,
                 owner, creator, watched_until)
            SELECT @Id, @Code, @Definition, @SealedDefinition, @Source, @period::interval, @Enabled, @Enabled,
                   @owner, @creator, now() + @idleAfter::interval
            WHERE (SELECT count(*) FROM tandem.poll WHERE creator = @creator) < @maxBindings
               OR EXISTS (SELECT FROM tandem.poll WHERE id = @Id)
            ON CONFLICT (id) DO UPDATE
            SET definition = excluded.definition,
                sealed_definition = excluded.sealed_definition,
                period = excluded.period,
                watched_until = excluded.watched_until,
                next_run_at = coalesce(existing.next_run_at, now())
            RETURNING true
            """,
            new
            {
                poll.Id,
                poll.Code,
                poll.Definition,
                poll.SealedDefinition,
                poll.Source,
                period = Intervals.ToText(poll.Period),
                poll.Enabled,
                owner,
                creator,
                maxBindings,
                idleAfter = Intervals.ToText(idleAfter),
            }
        );
    }

    /// <summary>Keeps bindings running, and returns how many of them had stopped for lack of readers.</summary>
    public static Task<int> WatchAsync(ISqlSession session, string[] ids, TimeSpan idleAfter) =>
        session.FirstOrDefaultAsync<int>(
            """
            WITH watched AS MATERIALIZED (
                SELECT id, next_run_at IS NULL AND enabled AS was_idle
                FROM tandem.poll
                WHERE id = ANY(@ids) AND watched_until IS NOT NULL
                FOR NO KEY UPDATE SKIP LOCKED
            ),
            kept AS (
                UPDATE tandem.poll
                SET watched_until = now() + @idleAfter::interval, next_run_at = coalesce(next_run_at, now())
                FROM watched
                WHERE poll.id = watched.id
            )
            SELECT count(*)::integer FROM watched WHERE was_idle
            """,
            new { ids, idleAfter = Intervals.ToText(idleAfter) }
        );

    public static async Task<bool> DeleteAsync(UnitOfWork work, string id)
    {
        work.WakeAfterCommit(WakeupTopics.PollResults);
        return await work.ExecuteAsync("DELETE FROM tandem.poll WHERE id = @id", new { id }) > 0;
    }

    /// <summary>
    /// Enables or disables a poll, and makes it due. If its job waits for a retry, the claim is given up, and that job
    /// then does nothing.
    /// </summary>
    public static Task SetEnabledAsync(UnitOfWork work, string id, bool enabled)
    {
        work.WakeAfterCommit(WakeupTopics.Polls | WakeupTopics.PollResults);
        return work.ExecuteAsync(
            """
            UPDATE tandem.poll
            SET enabled = @enabled,
                consecutive_failures = 0,
                claim = CASE
                    WHEN NOT EXISTS (
                        SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL
                    ) THEN claim
                END,
                next_run_at = CASE
                    WHEN claim IS NULL OR EXISTS (
                        SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL
                    ) THEN now()
                    ELSE next_run_at
                END
            WHERE id = @id AND enabled <> @enabled
            """,
            new { id, enabled }
        );
    }

    /// <summary>
    /// Requests a run of each poll that matches, and returns the number that its <see cref="PollRow.Answered"/> reaches
    /// with that run. If a poll's job waits for a retry, the claim is given up, and that job then does nothing.
    /// </summary>
    /// <param name="session">Where to write.</param>
    /// <param name="patterns">Ids or patterns.</param>
    /// <param name="onlyRunning">Leaves out the polls that are disabled or idle.</param>
    public static Task<List<long>> RequestRunsAsync(ISqlSession session, string[] patterns, bool onlyRunning) =>
        session.QueryAsync<long>(
            """
            UPDATE tandem.poll
            SET asked = asked + 1,
                claim = CASE
                    WHEN NOT EXISTS (
                        SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL
                    ) THEN claim
                END,
                next_run_at = CASE
                    WHEN claim IS NULL OR EXISTS (
                        SELECT FROM tandem.job_queue WHERE job_id = poll.job_id AND job_queue.run_at IS NOT NULL
                    ) THEN now()
                    ELSE next_run_at
                END
            WHERE id = ANY(ARRAY(
                SELECT id
                FROM tandem.poll
                WHERE id LIKE ANY(@patterns)
                  AND (NOT @onlyRunning OR (enabled AND coalesce(watched_until > now(), true)))
                ORDER BY id
                FOR NO KEY UPDATE
            ))
            RETURNING asked
            """,
            new { patterns = patterns.SelectArray(Names.ToLikePattern), onlyRunning }
        );

    public static Task<PollRow?> FindAsync(ISqlSession session, string id) =>
        session.FirstOrDefaultAsync<PollRow>(
            """
            SELECT id, code, definition, enabled, owner, (watched_until <= now()) IS TRUE AS isIdle,
                   CASE WHEN claim IS NULL AND enabled THEN next_run_at END AS nextRunAt,
                   last_run_at AS lastRunAt, last_error AS lastError, runs, failures, slow_runs AS slowRuns,
                   total_ms AS totalMs, last_ms AS lastMs, last_lateness_ms AS lastLatenessMs, answered, source
            FROM tandem.poll
            WHERE id = @id
            """,
            new { id }
        );

    public static Task<List<StoredPoll>> FindDefinitionsAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<StoredPoll>(
            """
            SELECT id, definition, sealed_definition AS sealedDefinition, source
            FROM tandem.poll
            WHERE id = ANY(@ids)
            """,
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
            """
            SELECT id, code, definition, enabled, owner, (watched_until <= now()) IS TRUE AS isIdle,
                   CASE WHEN claim IS NULL AND enabled THEN next_run_at END AS nextRunAt,
                   last_run_at AS lastRunAt, last_error AS lastError, runs, failures, slow_runs AS slowRuns,
                   total_ms AS totalMs, last_ms AS lastMs, last_lateness_ms AS lastLatenessMs, answered, source
            FROM tandem.poll
            WHERE id > @after AND id LIKE ANY(@patterns) AND coalesce(owner = @viewer::text, true)
            ORDER BY id
            LIMIT @Fetch
            """,
            new
            {
                viewer,
                after = page.AfterText ?? "",
                patterns = patterns.SelectArray(Names.ToLikePattern),
                Fetch = page.RowsToFetch,
            }
        );

    public static Task<List<PollRow>> ListSlowestAsync(ISqlSession session, string[] patterns, string? viewer) =>
        session.QueryAsync<PollRow>(
            """
            SELECT id, code, definition, enabled, owner, (watched_until <= now()) IS TRUE AS isIdle,
                   CASE WHEN claim IS NULL AND enabled THEN next_run_at END AS nextRunAt,
                   last_run_at AS lastRunAt, last_error AS lastError, runs, failures, slow_runs AS slowRuns,
                   total_ms AS totalMs, last_ms AS lastMs, last_lateness_ms AS lastLatenessMs, answered, source
            FROM tandem.poll
            WHERE runs > 0 AND id LIKE ANY(@patterns) AND coalesce(owner = @viewer::text, true)
            ORDER BY total_ms / runs DESC
            LIMIT 10
            """,
            new { viewer, patterns = patterns.SelectArray(Names.ToLikePattern) }
        );

    public static Task<List<PollTotals>> ReadTotalsAsync(ISqlSession session, string[] patterns) =>
        session.QueryAsync<PollTotals>(
            """
            SELECT period, count(*) AS polls, count(*) FILTER (WHERE enabled) AS enabled, count(last_error) AS failing,
                   sum(runs)::bigint AS runs, sum(failures)::bigint AS failures, sum(slow_runs)::bigint AS slowRuns
            FROM tandem.poll
            WHERE id LIKE ANY(@patterns)
            GROUP BY period
            ORDER BY period
            """,
            new { patterns = patterns.SelectArray(Names.ToLikePattern) }
        );

    /// <summary>Reads polls for a node's cache. A value is left out if it still has the hash that is cached.</summary>
    public static Task<List<PollReading>> ReadAsync(ISqlSession session, string[] ids, string?[] cachedHashes)
    {
        var select = Statement.Named(
            """
            SELECT id, owner, watched_until IS NOT NULL AS isBinding, enabled, runs, value_hash AS hash,
                   CASE
                       WHEN value_hash IS DISTINCT FROM cached.hash
                       THEN (SELECT value FROM tandem.poll_value WHERE id = poll.id)
                   END AS value,
                   extract(epoch FROM now() - last_success_at)::float8 AS ageSeconds, last_error AS lastError
            FROM unnest(@ids, @cachedHashes) AS cached (id, hash)
            JOIN tandem.poll USING (id)
            """,
            new { ids, cachedHashes }
        );
        return Statement.QueryAsync<PollReading>(session, select);
    }

    public static Task<List<PollValue>> ReadValuesAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<PollValue>(
            """
            SELECT id, owner, version, value
            FROM tandem.poll
            JOIN tandem.poll_value USING (id)
            WHERE id = ANY(@ids)
            """,
            new { ids }
        );

    // In SQL_ASCII, left() counts bytes. The last character is dropped there, because it may have been cut in two.
    public static Task<List<(string Id, string Start)>> ReadExcerptsAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<(string, string)>(
            """
            SELECT id,
                   CASE WHEN getdatabaseencoding() = 'SQL_ASCII' AND octet_length(value) > 200
                        THEN regexp_replace(left(value, 200), E'[\\xC0-\\xFF][\\x80-\\xBF]*$', '')
                        ELSE left(value, 200) END
            FROM tandem.poll_value
            WHERE id = ANY(@ids)
            """,
            new { ids }
        );

    public static Task<List<(string Name, int Bytes)>> ReadSizesAsync(ISqlSession session, string[] ids) =>
        session.QueryAsync<(string, int)>(
            "SELECT id, octet_length(value) FROM tandem.poll_value WHERE id = ANY(@ids)",
            new { ids }
        );

    /// <summary>
    /// Deletes the bindings that have been idle for <paramref name="bindingRetention"/>, and the declared polls that
    /// are a month overdue, which means that no node has their code any more.
    /// </summary>
    public static async Task PruneAsync(Database database, TimeSpan bindingRetention)
    {
        await database.ExecuteAsync(
            """
            DELETE FROM tandem.poll
            WHERE id = ANY(ARRAY(
                SELECT id
                FROM tandem.poll
                WHERE watched_until < now() - @retention::interval
                   OR (code IS NOT NULL AND enabled AND next_run_at < now() - interval '30 days')
                FOR UPDATE SKIP LOCKED
            ))
            """,
            new { retention = Intervals.ToText(bindingRetention) }
        );

        // Every run rewrites its poll's row, so dead rows gather quickly.
        await ServerStore.VacuumAsync(database, "tandem.poll");
    }
}
