namespace Tandem.Data;

/// <summary>Stores, reads and prunes the events of the error inbox.</summary>
internal static class ErrorStore
{
    /// <summary>
    /// Stores reports as events. A report that is stored twice is kept once, so a write whose outcome is in doubt can
    /// be repeated. If a report's time is far off, the database's time is used instead.
    /// </summary>
    /// <param name="reports">What to store.</param>
    /// <param name="hasForeignIds">
    /// The sender chose the ids. It may repeat one after the event has been pruned, so they are also remembered apart.
    /// </param>
    public static Statement Insert(IReadOnlyList<ErrorReport> reports, bool hasForeignIds = false) =>
        Statement.Named(
            """
            WITH unseen AS (
                INSERT INTO tandem.error_seen (id)
                SELECT unnest(@ids) WHERE @hasForeignIds ORDER BY 1
                ON CONFLICT (id) DO NOTHING
                RETURNING id)
            INSERT INTO tandem.error_event (id, occurred_at, report)
            SELECT id,
                   CASE WHEN at BETWEEN now() - interval '30 days' AND now() + interval '5 minutes'
                        THEN at ELSE now() END,
                   report
            FROM unnest(@ids, @times, @reports) AS reported (id, at, report)
            WHERE NOT @hasForeignIds OR id IN (SELECT id FROM unseen)
            ON CONFLICT (id) DO NOTHING
            """,
            new
            {
                ids = reports.SelectArray(report => report.Id),
                times = reports.SelectArray(report => report.OccurredAt.UtcDateTime),
                reports = DiagnosticTexts.ForText(reports.SelectArray(TandemJson.Write)),
                hasForeignIds,
            }
        );

    public static Task CountDroppedAsync(ISqlSession session, long dropped) =>
        session.ExecuteAsync("UPDATE tandem.error_inbox SET dropped = dropped + @dropped", new { dropped });

    public static async Task<bool> HasUngroupedAsync(ConnectionPool pool)
    {
        // Searches from the newest end: until a vacuum, the index begins with the dead entries of all grouped events.
        var newest = new Statement(
            "SELECT number FROM tandem.error_event WHERE pattern_id IS NULL ORDER BY number DESC LIMIT 1"
        );
        var numbers = await Statement.QueryAsync<long>(pool, Statement.PlanByIndex, newest);
        return numbers.Count > 0;
    }

    /// <summary>The oldest events without a pattern: at most <paramref name="limit"/>, and about 16 MB.</summary>
    public static Task<List<ErrorEventRow>> ReadUngroupedAsync(ConnectionPool pool, int limit) =>
        Statement.QueryAsync<ErrorEventRow>(
            pool,
            Statement.PlanByIndex,
            Statement.Named(
                """
                SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
                FROM tandem.error_event
                WHERE pattern_id IS NULL AND number <= (
                    SELECT max(number)
                    FROM (
                        SELECT number,
                               sum(octet_length(report)) OVER (ORDER BY number) - octet_length(report) AS bytes_before
                        FROM tandem.error_event
                        WHERE pattern_id IS NULL
                        ORDER BY number
                        LIMIT @limit) AS oldest
                    WHERE bytes_before < 16000000)
                ORDER BY number
                """,
                new { limit }
            )
        );

    /// <summary>The numbers in a range whose events no other job has grouped since they were read.</summary>
    public static async Task<HashSet<long>> StillUngroupedAsync(UnitOfWork work, long first, long last)
    {
        var numbers = await work.QueryAsync<long>(
            "SELECT number FROM tandem.error_event WHERE pattern_id IS NULL AND number BETWEEN @first AND @last",
            new { first, last }
        );
        return [.. numbers];
    }

    public static Statement DeleteUngrouped(Guid[] ids) =>
        Statement.Named("DELETE FROM tandem.error_event WHERE id = ANY(@ids) AND pattern_id IS NULL", new { ids });

    /// <summary>A pattern's samples, newest first.</summary>
    public static Task<Page<ErrorEventRow>> ListAsync(ISqlSession session, long patternId, PageRequest page) =>
        session.PageAsync<ErrorEventRow>(
            page,
            row => row.Number,
            """
            SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
            FROM tandem.error_event
            WHERE pattern_id = @patternId AND number < @after
            ORDER BY number DESC
            LIMIT @Fetch
            """,
            new
            {
                patternId,
                after = page.AfterNumber ?? long.MaxValue,
                Fetch = page.RowsToFetch,
            }
        );

    /// <summary>The grouped events of some services that match a filter, newest first.</summary>
    /// <remarks>An event from release 0.1.0 has no environment or job in its columns, so its report is searched.</remarks>
    public static Task<Page<ErrorEventRow>> SearchAsync(
        ISqlSession session,
        ErrorEventFilter filter,
        string[] services,
        PageRequest page
    ) =>
        session.PageAsync<ErrorEventRow>(
            page,
            row => row.Number,
            """
            SELECT event.id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
            FROM tandem.error_event AS event
            JOIN tandem.error_pattern AS pattern ON pattern.id = pattern_id
            WHERE pattern_id IS NOT NULL AND number < @after
              AND service LIKE ANY(@readable)
              AND (@Service::text IS NULL OR service = @Service)
              AND (@User::text IS NULL OR user_id = @User)
              AND (@TraceId::text IS NULL OR trace_id IN (@TraceId, lower(@TraceId), upper(@TraceId)))
              AND (@Code::text IS NULL OR coalesce(event.code, pattern.code) = @Code)
              AND (@JobId::bigint IS NULL OR job_id = @JobId
                   OR (event.code IS NULL AND strpos(report, '"job":{"id":"' || @JobId || '"') > 0))
              AND (@Environment::text IS NULL OR lower(environment) = lower(@Environment COLLATE "C")
                   OR (event.code IS NULL AND strpos(lower(report), lower('"environment":"' || @Environment || '"')) > 0))
              AND (@Since::timestamptz IS NULL OR occurred_at >= @Since)
              AND (@Until::timestamptz IS NULL OR occurred_at < @Until)
            ORDER BY number DESC
            LIMIT @Fetch
            """,
            new
            {
                after = page.AfterNumber ?? long.MaxValue,
                readable = services.SelectArray(Names.ToLikePattern),
                filter.Service,
                filter.User,
                filter.TraceId,
                filter.Code,
                filter.JobId,
                filter.Environment,
                filter.Since,
                filter.Until,
                Fetch = page.RowsToFetch,
            }
        );

    public static Task<ErrorEventRow?> FindAsync(ISqlSession session, Guid id) =>
        session.FirstOrDefaultAsync<ErrorEventRow>(
            """
            SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
            FROM tandem.error_event
            WHERE id = @id
            """,
            new { id }
        );

    /// <summary>The other events of a trace, a visit or a user that occurred around one event, oldest first.</summary>
    /// <param name="session">Where to read.</param>
    /// <param name="row">The event in the middle.</param>
    /// <param name="link">What the events have in common.</param>
    /// <param name="value">The id of that trace, visit or user.</param>
    /// <param name="window">How far to look, both before and after the event.</param>
    public static Task<List<ErrorEventRow>> ListLinkedAsync(
        ISqlSession session,
        ErrorEventRow row,
        ErrorLink link,
        string value,
        TimeSpan window
    )
    {
        // Each column has an index of its own, and so a statement of its own.
        var sql = link switch
        {
            ErrorLink.Trace => """
                SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
                FROM tandem.error_event
                WHERE trace_id = (@values)[1] AND id <> @Id
                  AND occurred_at BETWEEN @OccurredAt - @window::interval AND @OccurredAt + @window::interval
                ORDER BY occurred_at
                LIMIT 50
                """,
            ErrorLink.Visit => """
                SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
                FROM tandem.error_event
                WHERE visit = (@values)[1] AND id <> @Id
                  AND occurred_at BETWEEN @OccurredAt - @window::interval AND @OccurredAt + @window::interval
                ORDER BY occurred_at
                LIMIT 50
                """,
            ErrorLink.User => """
                SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report
                FROM tandem.error_event
                WHERE user_id = (@values)[1] AND id <> @Id
                  AND occurred_at BETWEEN @OccurredAt - @window::interval AND @OccurredAt + @window::interval
                ORDER BY occurred_at
                LIMIT 50
                """,
            _ => throw new ArgumentOutOfRangeException(nameof(link)),
        };
        var list = Statement.Named(
            sql,
            new
            {
                row.Id,
                row.OccurredAt,
                values = DiagnosticTexts.ForText(value),
                window = Intervals.ToText(window),
            }
        );
        return Statement.QueryAsync<ErrorEventRow>(session, list);
    }

    /// <summary>
    /// Deletes a batch of the events that are past their retention, or beyond their pattern's number of samples. A
    /// surplus event stays for a minute, so that the id in a reply can be looked up. Old ids of senders and old hourly
    /// counts go too.
    /// </summary>
    /// <returns>The number of events or of senders' ids that were deleted, whichever is greater.</returns>
    public static async Task<int> PruneAsync(UnitOfWork work, TimeSpan[] retentionBySeverity, int samples, int limit)
    {
        var prune = Statement.Named(
            """
            WITH prunable AS (
                SELECT expired.id
                FROM unnest(@retentions) WITH ORDINALITY AS retention (span, place),
                LATERAL (
                    SELECT id FROM tandem.error_event
                    WHERE severity = place - 1 AND stored_at < now() - span
                    LIMIT @limit) AS expired
                UNION ALL
                SELECT surplus.id
                FROM tandem.error_pattern AS pattern,
                LATERAL (
                    SELECT id, stored_at FROM tandem.error_event
                    WHERE pattern_id = pattern.id
                    ORDER BY number
                    LIMIT least(pattern.samples - @maxSamples, @limit)) AS surplus
                WHERE pattern.samples > @maxSamples AND surplus.stored_at < now() - interval '1 minute'
                LIMIT @limit),
            deleted_events AS (
                DELETE FROM tandem.error_event
                WHERE id = ANY(ARRAY(SELECT id FROM prunable))
                RETURNING pattern_id),
            updated_patterns AS (
                UPDATE tandem.error_pattern SET samples = samples - lost.events
                FROM (SELECT pattern_id, count(*) AS events FROM deleted_events GROUP BY 1) AS lost
                WHERE id = lost.pattern_id),
            deleted_ids AS (
                DELETE FROM tandem.error_seen
                WHERE id = ANY(ARRAY(
                    SELECT id FROM tandem.error_seen WHERE seen_at < now() - interval '1 day' LIMIT @limit))
                RETURNING id),
            deleted_hours AS (
                DELETE FROM tandem.error_hour WHERE hour < now() - interval '180 days')
            SELECT greatest((SELECT count(*) FROM deleted_events), (SELECT count(*) FROM deleted_ids))::integer
            """,
            new
            {
                retentions = retentionBySeverity.SelectArray(span => Intervals.ToNpgsql(span)),
                maxSamples = samples,
                limit,
            }
        );
        var counts = await Statement.QueryAsync<int>(work, Statement.PlanByIndex, prune);
        return counts[0];
    }
}
