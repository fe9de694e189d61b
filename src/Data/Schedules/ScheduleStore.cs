namespace Tandem.Data;

/// <summary>The definitions of schedules, with their next ticks and last runs.</summary>
internal static class ScheduleStore
{
    /// <summary>
    /// Returns true if the schedule is new. The next tick stays while the timing does, so restarts postpone nothing.
    /// An operator's pause of a declared schedule stays until the declaration's own value changes. That of any
    /// other stays until a definition says <c>paused: false</c>.
    /// </summary>
    public static Task<bool> SaveAsync(UnitOfWork work, NewSchedule schedule)
    {
        work.WakeAfterCommit(WakeupTopics.Schedules);
        return work.FirstOrDefaultAsync<bool>(
            """
            INSERT INTO tandem.schedule AS existing
                (id, definition, sealed_definition, timing, queue, is_declared, declared_paused, paused, next_run_at)
            VALUES (@Id, @Definition, @SealedDefinition, @Timing, @Queue, @IsDeclared,
                    @Paused::boolean IS TRUE, @Paused::boolean IS TRUE, @FirstRunAt)
            ON CONFLICT (id) DO UPDATE
            SET definition = @Definition,
                sealed_definition = @SealedDefinition,
                timing = @Timing,
                queue = @Queue,
                is_declared = @IsDeclared,
                declared_paused = excluded.paused AND (@IsDeclared OR existing.declared_paused OR NOT existing.paused),
                paused = CASE
                    WHEN (@IsDeclared OR @Paused::boolean IS NULL) AND existing.declared_paused = excluded.paused
                    THEN existing.paused
                    ELSE excluded.paused
                END,
                next_run_at = CASE
                    WHEN existing.timing = @Timing AND NOT existing.paused THEN existing.next_run_at
                    ELSE @FirstRunAt
                END
            RETURNING xmax = 0
            """,
            schedule
        );
    }

    /// <summary>
    /// Pauses or resumes a schedule. The ticks that fell into a pause do not count as missed, so a resumed schedule
    /// goes on from <paramref name="nextRunAt"/>.
    /// </summary>
    public static Task SetPausedAsync(UnitOfWork work, string id, bool paused, DateTime nextRunAt)
    {
        work.WakeAfterCommit(WakeupTopics.Schedules);
        return work.ExecuteAsync(
            """
            UPDATE tandem.schedule
            SET paused = @paused, next_run_at = CASE WHEN paused THEN @nextRunAt ELSE next_run_at END
            WHERE id = @id
            """,
            new
            {
                id,
                paused,
                nextRunAt,
            }
        );
    }

    public static async Task<bool> DeleteAsync(UnitOfWork work, string id) =>
        await work.ExecuteAsync("DELETE FROM tandem.schedule WHERE id = @id", new { id }) > 0;

    public static async Task<ScheduleRow?> FindAsync(ISqlSession session, string id)
    {
        var page = await ListAsync(session, id, readableQueues: ["*"], new PageRequest(Limit: 1));
        return page.Items.SingleOrDefault();
    }

    /// <summary>The schedules whose queue matches a pattern. An <paramref name="id"/> narrows them to one.</summary>
    public static Task<Page<ScheduleRow>> ListAsync(
        ISqlSession session,
        string? id,
        string[] readableQueues,
        PageRequest page
    ) =>
        session.PageAsync<ScheduleRow>(
            page,
            schedule => schedule.Id,
            """
            SELECT id, definition, sealed_definition AS sealedDefinition, queue, is_declared AS isDeclared, paused,
                   next_run_at AS nextRunAt, last_run_at AS lastRunAt, last_job_id AS lastJobId, skipped,
                   last_skipped_at AS lastSkippedAt
            FROM tandem.schedule
            WHERE id > @after AND (@id::text IS NULL OR id = @id) AND queue LIKE ANY(@readable)
            ORDER BY id
            LIMIT @Fetch
            """,
            new
            {
                id,
                after = page.AfterText ?? "",
                readable = readableQueues.SelectArray(Names.ToLikePattern),
                Fetch = page.RowsToFetch,
            }
        );

    /// <summary>The time by the database's clock, which is the one that all nodes' schedules go by.</summary>
    public static Task<DateTime> NowAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<DateTime>("SELECT clock_timestamp()");

    /// <summary>How long it is until a schedule that this node can fire is due, or null if none will be.</summary>
    public static Task<TimeSpan?> TimeToNextAsync(ISqlSession session, string[] declaredIds) =>
        session.FirstOrDefaultAsync<TimeSpan?>(
            """
            SELECT min(next_run_at) - clock_timestamp()
            FROM tandem.schedule
            WHERE NOT paused AND (NOT is_declared OR id = ANY(@declaredIds))
            """,
            new { declaredIds }
        );

    public static Task<List<DueSchedule>> LockDueAsync(UnitOfWork work, string[] declaredIds, int limit) =>
        work.QueryAsync<DueSchedule>(
            """
            SELECT id, definition, sealed_definition AS sealedDefinition, next_run_at AS dueAt,
                   coalesce((
                       SELECT statename NOT IN ('Succeeded', 'Failed', 'Deleted')
                       FROM hangfire.job
                       WHERE job.id = last_job_id
                   ), false) AS isLastJobUnfinished,
                   statement_timestamp() AS now
            FROM tandem.schedule
            WHERE NOT paused AND next_run_at <= statement_timestamp() AND (NOT is_declared OR id = ANY(@declaredIds))
            ORDER BY next_run_at
            LIMIT @limit
            FOR UPDATE SKIP LOCKED
            """,
            new { declaredIds, limit }
        );

    public static Task RecordAsync(UnitOfWork work, IReadOnlyList<FiredSchedule> fired)
    {
        var update = Statement.Named(
            """
            UPDATE tandem.schedule
            SET next_run_at = coalesce(fired.next_run_at, schedule.next_run_at),
                last_job_id = coalesce(fired.job_id, last_job_id),
                skipped = schedule.skipped + fired.skipped,
                last_run_at = CASE WHEN fired.job_id IS NULL THEN last_run_at ELSE now() END,
                last_skipped_at = CASE WHEN fired.skipped = 0 THEN last_skipped_at ELSE now() END
            FROM unnest(@ids, @nextRunTimes, @jobIds, @skipped) AS fired (id, next_run_at, job_id, skipped)
            WHERE schedule.id = fired.id
            """,
            new
            {
                ids = fired.SelectArray(schedule => schedule.Id),
                nextRunTimes = fired.SelectArray(schedule => (DateTimeOffset?)schedule.NextRunAt),
                jobIds = fired.SelectArray(schedule => schedule.JobId),
                skipped = fired.SelectArray(schedule => schedule.Skipped),
            }
        );
        return update.ExecuteAsync(work);
    }
}
