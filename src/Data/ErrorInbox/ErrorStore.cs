namespace Tandem.Data;

/// <summary>The events of the error inbox.</summary>
internal static class ErrorStore
{
    private const string Select =
        "SELECT id, number, pattern_id AS patternId, stored_at AS storedAt, occurred_at AS occurredAt, report FROM tandem.error_event";

    /// <summary>Storing a report twice keeps it once, so a write whose outcome is in doubt can be repeated. A clock that is far off gives way to the database's.</summary>
    /// <param name="reports">What to store.</param>
    /// <param name="hasForeignIds">The sender chose the ids, and may repeat one much later.</param>
    public static Statement Insert(IReadOnlyList<ErrorReport> reports, bool hasForeignIds = false) =>
        new(
            """
            WITH fresh AS (INSERT INTO tandem.error_seen (id) SELECT unnest($1) WHERE $4 ORDER BY 1 ON CONFLICT (id) DO NOTHING RETURNING id)
            INSERT INTO tandem.error_event (id, occurred_at, report)
            SELECT id, CASE WHEN at BETWEEN now() - interval '30 days' AND now() + interval '5 minutes' THEN at ELSE now() END, report
            FROM unnest($1, $2, $3) AS given (id, at, report) WHERE NOT $4 OR id IN (SELECT id FROM fresh)
            ON CONFLICT (id) DO NOTHING
            """,
            reports.SelectArray(report => report.Id),
            reports.SelectArray(report => report.OccurredAt.UtcDateTime),
            reports.SelectArray(TandemJson.Write),
            hasForeignIds
        );

    public static Task CountDroppedAsync(ISqlSession session, long dropped) =>
        session.ExecuteAsync("UPDATE tandem.error_inbox SET dropped = dropped + @dropped", new { dropped });

    /// <summary>Looks from the newest end, since the index begins with all that has been grouped since the last vacuum.</summary>
    public static async Task<bool> HasUngroupedAsync(ConnectionPool pool) =>
        await Statement.QueryAsync<long>(
            pool,
            Statement.PlanByIndex,
            new("SELECT number FROM tandem.error_event WHERE pattern_id IS NULL ORDER BY number DESC LIMIT 1")
        )
            is [_];

    /// <summary>The oldest, and about 16 MB of them at most.</summary>
    public static Task<List<ErrorEventRow>> ReadUngroupedAsync(ConnectionPool pool, int limit) =>
        Statement.QueryAsync<ErrorEventRow>(
            pool,
            Statement.PlanByIndex,
            new(
                $"""
                {Select} WHERE pattern_id IS NULL AND number <= (
                    SELECT max(number) FROM (
                        SELECT number, sum(octet_length(report)) OVER (ORDER BY number) - octet_length(report) AS before
                        FROM tandem.error_event WHERE pattern_id IS NULL ORDER BY number LIMIT $1) AS oldest
                    WHERE before < 16000000)
                ORDER BY number
                """,
                limit
            )
        );

    /// <summary>Those that no other job has counted meanwhile.</summary>
    public static async Task<HashSet<long>> StillUngroupedAsync(UnitOfWork work, long first, long last) =>
        [
            .. await work.QueryAsync<long>(
                "SELECT number FROM tandem.error_event WHERE pattern_id IS NULL AND number BETWEEN @first AND @last",
                new { first, last }
            ),
        ];

    public static Statement Delete(Guid[] ids) =>
        new("DELETE FROM tandem.error_event WHERE id = ANY($1) AND pattern_id IS NULL", ids);

    public static Task<Page<ErrorEventRow>> ListAsync(ISqlSession session, long patternId, PageRequest page) =>
        session.PageAsync<ErrorEventRow>(
            page,
            row => row.Number,
            $"{Select} WHERE pattern_id = @patternId AND number < @after ORDER BY number DESC LIMIT @Fetch",
            new
            {
                patternId,
                after = page.AfterNumber ?? long.MaxValue,
                page.Fetch,
            }
        );

    public static Task<ErrorEventRow?> FindAsync(ISqlSession session, Guid id) =>
        session.FirstOrDefaultAsync<ErrorEventRow>($"{Select} WHERE id = @id", new { id });

    /// <summary>The other events that share a trace, a visit or a user within some time of one, oldest first.</summary>
    public static Task<List<ErrorEventRow>> NearAsync(
        ISqlSession session,
        ErrorEventRow near,
        string? trace,
        string? visit,
        string? user,
        TimeSpan window
    ) =>
        session.QueryAsync<ErrorEventRow>(
            $"""
            {Select} WHERE {(
                trace is not null ? "trace_id"
                : visit is not null ? "visit"
                : "user_id"
            )} = @value AND id <> @Id
                AND occurred_at BETWEEN @OccurredAt - @window::interval AND @OccurredAt + @window::interval
            ORDER BY occurred_at LIMIT 50
            """,
            new
            {
                near.Id,
                near.OccurredAt,
                value = trace ?? visit ?? user,
                window = Intervals.Of(window),
            }
        );

    /// <summary>Deletes a portion of the events that are too old or too many. A fresh one stays, so that the id in a reply can be looked up.</summary>
    public static async Task<int> PruneAsync(UnitOfWork work, TimeSpan[] retentionBySeverity, int samples, int limit) =>
        (
            await Statement.QueryAsync<int>(
                work,
                Statement.PlanByIndex,
                new(
                    """
                    WITH doomed AS (
                        SELECT old.id FROM unnest($1) WITH ORDINALITY AS kept (span, place), LATERAL (
                            SELECT id FROM tandem.error_event WHERE severity = place - 1 AND stored_at < now() - span LIMIT $3) AS old
                        UNION ALL
                        SELECT surplus.id FROM tandem.error_pattern AS pattern, LATERAL (
                            SELECT id, stored_at FROM tandem.error_event WHERE pattern_id = pattern.id ORDER BY number LIMIT least(pattern.samples - $2, $3)) AS surplus
                        WHERE pattern.samples > $2 AND surplus.stored_at < now() - interval '1 minute'
                        LIMIT $3),
                    gone AS (DELETE FROM tandem.error_event WHERE id = ANY(ARRAY(SELECT id FROM doomed)) RETURNING pattern_id),
                    noted AS (
                        UPDATE tandem.error_pattern SET samples = samples - lost.events
                        FROM (SELECT pattern_id, count(*) AS events FROM gone GROUP BY 1) AS lost WHERE id = lost.pattern_id),
                    seen AS (DELETE FROM tandem.error_seen WHERE id = ANY(ARRAY(SELECT id FROM tandem.error_seen WHERE seen_at < now() - interval '1 day' LIMIT $3)) RETURNING id),
                    hours AS (DELETE FROM tandem.error_hour WHERE hour < now() - interval '180 days')
                    SELECT greatest((SELECT count(*) FROM gone), (SELECT count(*) FROM seen))::integer
                    """,
                    retentionBySeverity.SelectArray(span => Intervals.Exact(span)),
                    samples,
                    limit
                )
            )
        )[0];
}
