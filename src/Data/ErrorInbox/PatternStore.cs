namespace Tandem.Data;

/// <summary>Reads error patterns and sets their status, without reading the events that are counted in them.</summary>
/// <remarks>
/// A pattern's velocity is its events in the last 60 minutes. They are counted by the clock's hour, so the previous hour
/// counts for the share of it that lies in those minutes. Its baseline is its events an hour in the day before that.
/// It is spiking at a velocity of at least 10 and five times the baseline. <see cref="ListAsync"/>,
/// <see cref="FindAsync"/> and <see cref="AlertStore.MarkGrowth"/> each spell this out: change them together.
/// </remarks>
internal static class PatternStore
{
    /// <summary>The patterns of some services. The rank is the value that the filter's order sorts by.</summary>
    public static Task<Page<ErrorPattern>> ListAsync(
        ISqlSession session,
        PatternFilter filter,
        string[] services,
        PageRequest page
    )
    {
        var (afterRank, afterId) = ReadCursor(page);
        return session.PageAsync<ErrorPattern>(
            page,
            pattern => $"{pattern.Rank} {pattern.Id}",
            """
            SELECT id, title, type, code, sql_state AS sqlState, severity, service, operation, component, status,
                   status_by AS statusBy, status_at AS statusAt, note, regressions, count,
                   first_seen AS firstSeen, last_seen AS lastSeen,
                   cardinality(users) AS affectedUsers, cardinality(addresses) AS affectedAddresses,
                   velocity, baseline, (velocity >= 10 AND velocity >= 5 * baseline) IS TRUE AS isSpiking, rank
            FROM (
                SELECT *
                FROM tandem.error_pattern,
                LATERAL (
                    SELECT CASE @order
                        WHEN 0 THEN id
                        WHEN 1 THEN (extract(epoch FROM last_seen) * 1000)::bigint
                        ELSE count END AS rank) AS ranked
                WHERE (rank, id) < (@afterRank, @afterId)
                  AND service LIKE ANY(@readable)
                  AND (@status::text IS NULL OR status = @status)
                  AND (@Service::text IS NULL OR service = @Service)
                  AND (@severity::integer IS NULL OR severity = @severity)
                  AND (@Text::text IS NULL
                       OR strpos(lower(concat_ws(' ', title, type, code, operation)), lower(@Text)) > 0)
                ORDER BY rank DESC, id DESC
                LIMIT @Fetch) AS pattern,
            LATERAL (SELECT date_trunc('hour', now(), 'UTC') - interval '1 hour' AS previous_hour) AS clock,
            LATERAL (
                SELECT
                    coalesce(sum(count * CASE
                        WHEN hour > previous_hour THEN 1
                        WHEN hour = previous_hour THEN 2 - extract(epoch FROM now() - previous_hour) / 3600
                        END), 0)::bigint AS velocity,
                    CASE WHEN pattern.first_seen < previous_hour THEN round(
                        coalesce(sum(count) FILTER (WHERE hour < previous_hour), 0)
                            / least(24, ceil(extract(epoch FROM previous_hour - pattern.first_seen) / 3600)),
                        2)::float8 END AS baseline
                FROM tandem.error_hour
                WHERE pattern_id = pattern.id AND hour >= previous_hour - interval '24 hours') AS pace
            ORDER BY rank DESC, id DESC
            """,
            new
            {
                afterRank,
                afterId,
                order = (int)filter.Order,
                readable = services.SelectArray(Names.ToLikePattern),
                status = filter.Status is { } status ? EnumNames.Of(status) : null,
                filter.Service,
                severity = (int?)filter.Severity,
                filter.Text,
                Fetch = page.RowsToFetch,
            }
        );
    }

    /// <summary>The id of a merged pattern leads to the one that it was merged into.</summary>
    public static Task<ErrorPattern?> FindAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<ErrorPattern>(
            """
            SELECT id, title, type, code, sql_state AS sqlState, severity, service, operation, component, status,
                   status_by AS statusBy, status_at AS statusAt, note, regressions, count,
                   first_seen AS firstSeen, last_seen AS lastSeen,
                   cardinality(users) AS affectedUsers, cardinality(addresses) AS affectedAddresses,
                   velocity, baseline, (velocity >= 10 AND velocity >= 5 * baseline) IS TRUE AS isSpiking
            FROM tandem.error_pattern AS pattern,
            LATERAL (SELECT date_trunc('hour', now(), 'UTC') - interval '1 hour' AS previous_hour) AS clock,
            LATERAL (
                SELECT
                    coalesce(sum(count * CASE
                        WHEN hour > previous_hour THEN 1
                        WHEN hour = previous_hour THEN 2 - extract(epoch FROM now() - previous_hour) / 3600
                        END), 0)::bigint AS velocity,
                    CASE WHEN pattern.first_seen < previous_hour THEN round(
                        coalesce(sum(count) FILTER (WHERE hour < previous_hour), 0)
                            / least(24, ceil(extract(epoch FROM previous_hour - pattern.first_seen) / 3600)),
                        2)::float8 END AS baseline
                FROM tandem.error_hour
                WHERE pattern_id = pattern.id AND hour >= previous_hour - interval '24 hours') AS pace
            WHERE id = coalesce((SELECT pattern_id FROM tandem.error_fingerprint WHERE fingerprint = 'id:' || @id), @id)
            """,
            new { id }
        );

    public static Task<(string[] Users, string[] Addresses)> ReadAffectedAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<(string[], string[])>(
            "SELECT users, addresses FROM tandem.error_pattern WHERE id = @id",
            new { id }
        );

    public static Task SetStatusAsync(UnitOfWork work, long id, PatternStatus status, string by, string? note) =>
        work.ExecuteAsync(
            """
            UPDATE tandem.error_pattern
            SET status = @status, status_by = @by, status_at = clock_timestamp(), note = @note
            WHERE id = @id
            """,
            new
            {
                id,
                status = EnumNames.Of(status),
                by,
                note,
            }
        );

    /// <summary>
    /// The events in each of the last hours, oldest first and with the empty hours: of one pattern, or without an
    /// <paramref name="id"/> of all the patterns of the services.
    /// </summary>
    public static Task<List<HourCount>> ReadTrendAsync(ISqlSession session, long? id, string[] services, int hours) =>
        session.QueryAsync<HourCount>(
            """
            SELECT series.hour,
                   coalesce((
                       SELECT sum(counted.count)
                       FROM tandem.error_hour AS counted JOIN tandem.error_pattern ON id = pattern_id
                       WHERE counted.hour = series.hour
                         AND (@id::bigint IS NULL OR pattern_id = @id)
                         AND service LIKE ANY(@readable)), 0)::bigint AS count
            FROM generate_series(
                date_trunc('hour', now(), 'UTC') - (@hours - 1) * interval '1 hour',
                now(),
                interval '1 hour') AS series (hour)
            """,
            new
            {
                id,
                hours,
                readable = services.SelectArray(Names.ToLikePattern),
            }
        );

    /// <summary>The 50 values with the most events in each of status, type, component, service and severity.</summary>
    public static Task<List<PatternTotal>> ReadTotalsAsync(ISqlSession session, string[] services) =>
        session.QueryAsync<PatternTotal>(
            """
            SELECT dimension, value, patterns, events
            FROM (
                SELECT dimension, value, count(*) AS patterns, sum(count)::bigint AS events,
                       row_number() OVER (PARTITION BY dimension ORDER BY sum(count) DESC) AS place
                FROM tandem.error_pattern,
                LATERAL (VALUES
                    ('status', status),
                    ('type', type),
                    ('component', coalesce(component, 'unknown')),
                    ('service', service),
                    ('severity', severity::text)) AS facet (dimension, value)
                WHERE service LIKE ANY(@readable)
                GROUP BY 1, 2) AS totals
            WHERE place <= 50
            ORDER BY events DESC
            """,
            new { readable = services.SelectArray(Names.ToLikePattern) }
        );

    /// <summary>How many reports were lost before they were stored, and how many events wait for a pattern.</summary>
    public static Task<(long Dropped, long Pending)> ReadBacklogAsync(ISqlSession session) =>
        session.FirstOrDefaultAsync<(long, long)>(
            "SELECT dropped, (SELECT count(*) FROM tandem.error_event WHERE pattern_id IS NULL) FROM tandem.error_inbox"
        );

    // The cursor is the rank and the id of the last pattern on the page before.
    private static (long Rank, long Id) ReadCursor(PageRequest page)
    {
        if (page.AfterText is not { } cursor)
        {
            return (long.MaxValue, 0);
        }

        var parts = cursor.Split(' ');
        if (parts.Length != 2 || Numbers.ParseId(parts[0]) is not { } rank || Numbers.ParseId(parts[1]) is not { } id)
        {
            throw PageRequest.BadCursor();
        }

        return (rank, id);
    }
}
