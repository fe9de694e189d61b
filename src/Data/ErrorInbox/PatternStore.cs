namespace Tandem.Data;

/// <summary>Reads patterns. No query here touches the events, so their number does not matter.</summary>
internal static class PatternStore
{
    // The hour before this one counts for the part of it that lies within the last 60 minutes.
    public const string Pace = """
        LATERAL (SELECT date_trunc('hour', now(), 'UTC') - interval '1 hour' AS before) AS clock, LATERAL (
            SELECT coalesce(sum(count * CASE WHEN hour > before THEN 1 WHEN hour = before THEN 2 - extract(epoch FROM now() - before) / 3600 END), 0)::bigint AS velocity,
                CASE WHEN pattern.first_seen < before
                    THEN round(coalesce(sum(count) FILTER (WHERE hour < before), 0) / least(24, ceil(extract(epoch FROM before - pattern.first_seen) / 3600)), 2)::float8 END AS baseline
            FROM tandem.error_hour WHERE pattern_id = pattern.id AND hour >= before - interval '24 hours') AS pace
        """;

    public const string IsSpiking = "(velocity >= 10 AND velocity >= 5 * baseline) IS TRUE";

    private const string Columns = $"""
        id, title, type, code, sql_state AS sqlState, severity, service, operation, component, status, status_by AS statusBy, status_at AS statusAt, note, regressions, count,
        first_seen AS firstSeen, last_seen AS lastSeen, cardinality(users) AS affectedUsers, cardinality(addresses) AS affectedAddresses, velocity, baseline, {IsSpiking} AS isSpiking
        """;

    public static Task<Page<ErrorPattern>> ListAsync(
        ISqlSession session,
        PatternFilter filter,
        string[] services,
        PageRequest page
    )
    {
        var after = (page.AfterText ?? $"{long.MaxValue} 0").Split(' ').SelectArray(Numbers.ParseId)
            is [{ } rank, { } id]
            ? (Rank: rank, Id: id)
            : throw PageRequest.BadCursor();
        return session.PageAsync<ErrorPattern>(
            page,
            pattern => $"{pattern.Rank} {pattern.Id}",
            $"""
            SELECT {Columns}, rank FROM (
                SELECT * FROM tandem.error_pattern, LATERAL (SELECT CASE @order WHEN 0 THEN id WHEN 1 THEN (extract(epoch FROM last_seen) * 1000)::bigint ELSE count END AS rank) AS ranked
                WHERE (rank, id) < (@Rank, @Id) AND service LIKE ANY(@readable) AND (@status::text IS NULL OR status = @status)
                    AND (@Service::text IS NULL OR service = @Service) AND (@severity::integer IS NULL OR severity = @severity)
                    AND (@Text::text IS NULL OR strpos(lower(concat_ws(' ', title, type, code, operation)), lower(@Text)) > 0)
                ORDER BY rank DESC, id DESC LIMIT @Fetch) AS pattern, {Pace}
            ORDER BY rank DESC, id DESC
            """,
            new
            {
                after.Rank,
                after.Id,
                order = (int)filter.Order,
                readable = services.SelectArray(Names.ToLike),
                status = filter.Status is { } status ? Words.Of(status) : null,
                filter.Service,
                severity = (int?)filter.Severity,
                filter.Text,
                page.Fetch,
            }
        );
    }

    /// <summary>The id of a merged pattern leads to the one that took it in.</summary>
    public static Task<ErrorPattern?> FindAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<ErrorPattern>(
            $"SELECT {Columns} FROM tandem.error_pattern AS pattern, {Pace} WHERE id = coalesce((SELECT pattern_id FROM tandem.error_fingerprint WHERE fingerprint = 'id:' || @id), @id)",
            new { id }
        );

    public static Task<(string[] Users, string[] Addresses)> AffectedAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<(string[], string[])>(
            "SELECT users, addresses FROM tandem.error_pattern WHERE id = @id",
            new { id }
        );

    public static Task SetStatusAsync(UnitOfWork work, long id, PatternStatus status, string by, string? note) =>
        work.ExecuteAsync(
            "UPDATE tandem.error_pattern SET status = @status, status_by = @by, status_at = clock_timestamp(), note = @note WHERE id = @id",
            new
            {
                id,
                status = Words.Of(status),
                by,
                note,
            }
        );

    /// <summary>Every one of the last hours, oldest first, for one pattern or for all that may be read.</summary>
    public static Task<List<HourCount>> TrendAsync(ISqlSession session, long? id, string[] services, int hours) =>
        session.QueryAsync<HourCount>(
            """
            SELECT every.hour, coalesce((
                SELECT sum(counted.count) FROM tandem.error_hour AS counted JOIN tandem.error_pattern ON id = pattern_id
                WHERE counted.hour = every.hour AND (@id::bigint IS NULL OR pattern_id = @id) AND service LIKE ANY(@readable)), 0)::bigint AS count
            FROM generate_series(date_trunc('hour', now(), 'UTC') - (@hours - 1) * interval '1 hour', now(), interval '1 hour') AS every (hour)
            """,
            new
            {
                id,
                hours,
                readable = services.SelectArray(Names.ToLike),
            }
        );

    /// <summary>The 50 largest of each dimension.</summary>
    public static Task<List<(string Dimension, string Value, long Patterns, long Events)>> TotalsAsync(
        ISqlSession session,
        string[] services
    ) =>
        session.QueryAsync<(string, string, long, long)>(
            """
            SELECT dimension, value, patterns, events FROM (
                SELECT dimension, value, count(*) AS patterns, sum(count)::bigint AS events, row_number() OVER (PARTITION BY dimension ORDER BY sum(count) DESC) AS place
                FROM tandem.error_pattern, LATERAL (VALUES ('status', status), ('type', type), ('component', coalesce(component, 'unknown')), ('service', service), ('severity', severity::text)) AS facet (dimension, value)
                WHERE service LIKE ANY(@readable) GROUP BY 1, 2) AS totals
            WHERE place <= 50 ORDER BY events DESC
            """,
            new { readable = services.SelectArray(Names.ToLike) }
        );

    public static Task<(long Dropped, long Pending)> BacklogAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<(long, long)>(
            "SELECT dropped, (SELECT count(*) FROM tandem.error_event WHERE pattern_id IS NULL) FROM tandem.error_inbox"
        );
}
