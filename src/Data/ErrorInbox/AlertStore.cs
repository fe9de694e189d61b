namespace Tandem.Data;

/// <summary>Marks patterns for an alert, and takes them into digests. Writes need <see cref="AdvisoryLock.ErrorGrouping"/>.</summary>
internal static class AlertStore
{
    /// <summary>
    /// Marks those of the patterns that have grown. One is <c>escalating</c> with ten times the events or users of its
    /// last alert, and <c>spiking</c> at most once an hour. One that is not severe enough for an alert of its own is a
    /// <c>flood</c> at a high velocity, at most once a day. The velocity, the baseline and the test for a spike must
    /// stay the same as in <see cref="PatternStore"/>, which explains them.
    /// </summary>
    public static Statement MarkGrowth(long[] patternIds, ErrorSeverity alertSeverity, int floodEvents) =>
        Statement.Named(
            """
            UPDATE tandem.error_pattern
            SET spiked_at = CASE WHEN is_spiking THEN now() ELSE spiked_at END,
                flooded_at = CASE WHEN is_flood THEN now() ELSE flooded_at END,
                alert = CASE
                    WHEN is_flood THEN 'flood'
                    WHEN severity >= @alertSeverity AND alert IS NOT NULL THEN alert
                    WHEN severity >= @alertSeverity AND is_spiking THEN 'spiking'
                    WHEN is_escalating AND alert IS DISTINCT FROM 'flood' THEN 'escalating'
                    ELSE alert END
            FROM (
                SELECT id AS grown_id,
                       (velocity >= 10 AND velocity >= 5 * baseline) IS TRUE
                           AND (spiked_at > now() - interval '1 hour') IS NOT TRUE AS is_spiking,
                       velocity >= @floodEvents AND severity >= @floodSeverity AND severity < @alertSeverity
                           AND (flooded_at > now() - interval '1 day') IS NOT TRUE AS is_flood,
                       alerted_count > 0
                           AND (count >= 10 * alerted_count
                                OR cardinality(users) >= 10 * greatest(alerted_users, 1)) AS is_escalating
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
                WHERE id = ANY(@patternIds) AND status IN ('open', 'acknowledged')) AS growth
            WHERE id = ANY(@patternIds) AND id = grown_id AND (is_spiking OR is_flood OR is_escalating)
            """,
            new
            {
                patternIds,
                alertSeverity = (int)alertSeverity,
                floodSeverity = (int)ErrorSeverity.Warning,
                floodEvents,
            }
        );

    /// <summary>Whether a pattern waits for an alert, and the last digest is older than the interval.</summary>
    public static Task<bool> IsDueAsync(ISqlSession session, TimeSpan interval) =>
        session.FirstOrDefaultAsync<bool>(
            """
            SELECT alerted_at < now() - @interval::interval
               AND EXISTS (SELECT FROM tandem.error_pattern WHERE alert IS NOT NULL)
            FROM tandem.error_inbox
            """,
            new { interval = Intervals.ToText(interval) }
        );

    /// <summary>Clears every waiting alert, and returns those that belong in a digest, worst first.</summary>
    public static Task<List<AlertRow>> TakeAsync(
        UnitOfWork work,
        ErrorSeverity alertSeverity,
        string exceptOperation,
        int limit
    ) =>
        work.QueryAsync<AlertRow>(
            """
            WITH waiting AS MATERIALIZED (
                SELECT *,
                       (severity >= @alertSeverity OR alert IN ('flood', 'escalating'))
                           AND status IN ('open', 'acknowledged')
                           AND operation IS DISTINCT FROM @exceptOperation AS is_sent
                FROM tandem.error_pattern
                WHERE alert IS NOT NULL),
            cleared AS (
                UPDATE tandem.error_pattern AS pattern
                SET alert = NULL,
                    alerted_count = CASE WHEN is_sent THEN pattern.count ELSE pattern.alerted_count END,
                    alerted_users = CASE WHEN is_sent THEN cardinality(pattern.users) ELSE pattern.alerted_users END
                FROM waiting
                WHERE pattern.alert IS NOT NULL AND pattern.id = waiting.id),
            updated_inbox AS (
                UPDATE tandem.error_inbox SET alerted_at = now() WHERE EXISTS (SELECT FROM waiting WHERE is_sent))
            SELECT id, alert AS reason, title, code, severity, service, count, count(*) OVER () AS total
            FROM waiting
            WHERE is_sent
            ORDER BY severity DESC, count DESC, id
            LIMIT @limit
            """,
            new
            {
                alertSeverity = (int)alertSeverity,
                exceptOperation,
                limit,
            }
        );
}
