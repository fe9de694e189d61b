namespace Tandem.Data;

/// <summary>
/// Creates, counts into and merges error patterns. Every write here needs <see cref="AdvisoryLock.ErrorGrouping"/>.
/// </summary>
internal static class GroupingStore
{
    /// <summary>Those of the fingerprints that have a pattern.</summary>
    public static async Task<Dictionary<string, FingerprintRow>> FindAsync(UnitOfWork work, string[] fingerprints)
    {
        var rows = await work.QueryAsync<FingerprintRow>(
            """
            SELECT fingerprint, pattern_id AS patternId, is_learned AS isLearned, is_legacy AS isLegacy
            FROM tandem.error_fingerprint
            WHERE fingerprint = ANY(@fingerprints)
            """,
            new { fingerprints }
        );
        return rows.ToDictionary(row => row.Fingerprint);
    }

    /// <summary>Creates a pattern without events for each fingerprint, and returns the ids by fingerprint.</summary>
    public static async Task<Dictionary<string, long>> CreateAsync(
        UnitOfWork work,
        IReadOnlyList<(string Fingerprint, ErrorReport FirstReport)> patterns
    )
    {
        var reports = patterns.SelectArray(pattern => pattern.FirstReport);

        // The severity and the times start at values that the first counted event replaces.
        var create = Statement.Named(
            """
            WITH new_pattern AS MATERIALIZED (
                SELECT nextval('tandem.error_pattern_id_seq') AS id, *
                FROM unnest(@fingerprints, @titles, @types, @codes, @sqlStates, @services, @operations, @components)
                    AS given (fingerprint, title, type, code, sql_state, service, operation, component)),
            inserted AS (
                INSERT INTO tandem.error_pattern
                    (id, title, type, code, sql_state, service, operation, component, severity, first_seen, last_seen)
                OVERRIDING SYSTEM VALUE
                SELECT id, title, type, code, sql_state, service, operation, component, 0, 'infinity', '-infinity'
                FROM new_pattern)
            INSERT INTO tandem.error_fingerprint (fingerprint, pattern_id, is_legacy)
            SELECT fingerprint, id, false FROM new_pattern
            RETURNING fingerprint, pattern_id
            """,
            new
            {
                fingerprints = patterns.SelectArray(pattern => pattern.Fingerprint),
                titles = DiagnosticTexts.ForText(reports.SelectArray(TitleOf)),
                types = DiagnosticTexts.ForText(reports.SelectArray(report => report.Type)),
                codes = DiagnosticTexts.ForText(reports.SelectArray(report => report.Code)),
                sqlStates = DiagnosticTexts.ForText(reports.SelectArray(report => report.SqlState)),
                services = DiagnosticTexts.ForText(reports.SelectArray(report => report.Service)),
                operations = DiagnosticTexts.ForText(reports.SelectArray(report => report.Operation)),
                components = DiagnosticTexts.ForText(reports.SelectArray(report => report.Component)),
            }
        );
        var created = await Statement.QueryAsync<(string Fingerprint, long PatternId)>(work, create);
        return created.ToDictionary();
    }

    /// <summary>
    /// Gives events their patterns and adds them to the patterns' counts, in one statement. A resolved pattern reopens
    /// only for an event that was stored after it was resolved. A pattern remembers up to 100 users and 100 addresses.
    /// </summary>
    public static Statement Count(
        IReadOnlyList<(long PatternId, CountedEvent Event)> events,
        ErrorSeverity alertSeverity
    )
    {
        var counted = events.SelectArray(pair => pair.Event);
        var rows = counted.SelectArray(item => item.Row);
        var reports = counted.SelectArray(item => item.Report);
        return Statement.Named(
            """
            WITH counted AS MATERIALIZED (
                SELECT *
                FROM unnest(@ids, @patternIds, @storedAts, @occurredAts, @severities, @traceIds, @visits, @userIds,
                            @addresses, @codes, @environments, @jobIds, @rewrittenReports)
                    AS given (id, pattern_id, stored_at, occurred_at, severity, trace_id, visit, user_id,
                              address, code, environment, job_id, report)),
            updated_events AS (
                UPDATE tandem.error_event AS event
                SET pattern_id = counted.pattern_id, severity = counted.severity, trace_id = counted.trace_id,
                    visit = counted.visit, user_id = counted.user_id, code = counted.code,
                    environment = counted.environment, job_id = counted.job_id,
                    report = coalesce(counted.report, event.report)
                FROM counted
                WHERE event.id = counted.id),
            linked_jobs AS (
                INSERT INTO tandem.job_error (pattern_id, job_id)
                SELECT DISTINCT pattern_id, job_id FROM counted
                WHERE job_id IS NOT NULL AND EXISTS (SELECT FROM tandem.job WHERE id = job_id)
                ON CONFLICT DO NOTHING),
            updated_hours AS (
                INSERT INTO tandem.error_hour AS existing (pattern_id, hour, count)
                SELECT pattern_id, date_trunc('hour', occurred_at, 'UTC'), count(*) FROM counted GROUP BY 1, 2
                ON CONFLICT (pattern_id, hour) DO UPDATE SET count = existing.count + excluded.count)
            UPDATE tandem.error_pattern AS pattern
            SET count = count + added.events,
                samples = samples + added.events,
                severity = greatest(pattern.severity, added.severity),
                first_seen = least(first_seen, added.first_at),
                last_seen = greatest(last_seen, added.last_at),
                users = ARRAY(
                    SELECT DISTINCT item FROM unnest(users || added.new_users) AS item
                    WHERE item IS NOT NULL LIMIT 100),
                addresses = ARRAY(
                    SELECT DISTINCT item FROM unnest(addresses || added.new_addresses) AS item
                    WHERE item IS NOT NULL LIMIT 100),
                regressions = regressions + (status = 'resolved' AND added.last_stored_at > status_at)::integer,
                status = CASE WHEN status = 'resolved' AND added.last_stored_at > status_at THEN 'open' ELSE status END,
                alert = CASE
                    WHEN status = 'resolved' AND added.last_stored_at > status_at THEN 'regressed'
                    WHEN (count = 0 OR pattern.severity < @alertSeverity) AND added.severity >= @alertSeverity THEN 'new'
                    ELSE alert END
            FROM (
                SELECT pattern_id, count(*) AS events, max(severity) AS severity,
                       min(occurred_at) AS first_at, max(occurred_at) AS last_at, max(stored_at) AS last_stored_at,
                       (array_agg(DISTINCT user_id))[:100] AS new_users,
                       (array_agg(DISTINCT address))[:100] AS new_addresses
                FROM counted
                GROUP BY 1) AS added
            WHERE pattern.id = added.pattern_id
            """,
            new
            {
                ids = rows.SelectArray(row => row.Id),
                patternIds = events.SelectArray(pair => pair.PatternId),
                storedAts = rows.SelectArray(row => row.StoredAt),
                occurredAts = rows.SelectArray(row => row.OccurredAt),
                severities = reports.SelectArray(report => (int)report.Severity),
                traceIds = DiagnosticTexts.ForText(reports.SelectArray(report => report.TraceId)),
                visits = DiagnosticTexts.ForText(reports.SelectArray(report => report.Visit)),
                userIds = DiagnosticTexts.ForText(reports.SelectArray(report => report.User)),
                addresses = DiagnosticTexts.ForText(reports.SelectArray(report => report.Address)),
                codes = DiagnosticTexts.ForText(reports.SelectArray(report => report.Code)),
                environments = DiagnosticTexts.ForText(reports.SelectArray(report => report.FindEnvironment())),
                jobIds = reports.SelectArray(report => report.FindJobId()),
                rewrittenReports = DiagnosticTexts.ForText(
                    counted.SelectArray(item => item.IsRewritten ? TandemJson.Write(item.Report) : null)
                ),
                alertSeverity = (int)alertSeverity,
            }
        );
    }

    /// <summary>Records the slots of new patterns. The three arrays are the columns of the same rows.</summary>
    public static Statement AddSlots(string[] slots, long[] patternIds, bool[] isEvidence) =>
        Statement.Named(
            """
            INSERT INTO tandem.error_slot (slot, pattern_id, testifies)
            SELECT * FROM unnest(@slots, @patternIds, @isEvidence)
            ON CONFLICT DO NOTHING
            """,
            new
            {
                slots,
                patternIds,
                isEvidence,
            }
        );

    /// <summary>
    /// For each slot, the open patterns that differ only in its word, and the one that has a masked value there.
    /// </summary>
    public static Task<List<SlotMatch>> FindSlotMatchesAsync(UnitOfWork work, string[] slots) =>
        work.QueryAsync<SlotMatch>(
            """
            SELECT slot, pattern_id AS patternId, testifies AS isEvidence, false AS isMasked
            FROM tandem.error_slot JOIN tandem.error_pattern ON id = pattern_id
            WHERE slot = ANY(@slots) AND status = 'open'
            UNION ALL
            SELECT fingerprint, pattern_id, true, true
            FROM tandem.error_fingerprint JOIN tandem.error_pattern ON id = pattern_id
            WHERE fingerprint = ANY(@slots) AND status = 'open'
            """,
            new { slots }
        );

    /// <summary>Sends every later message that fits the slot to the pattern, whichever word it has there.</summary>
    public static Statement LearnSlot(string slot, long patternId) =>
        Statement.Named(
            """
            INSERT INTO tandem.error_fingerprint (fingerprint, pattern_id, is_learned, is_legacy)
            VALUES (@slot, @patternId, true, false)
            ON CONFLICT (fingerprint) DO UPDATE SET is_learned = true
            """,
            new { slot, patternId }
        );

    /// <summary>
    /// Moves the events, fingerprints and counts of the sources to the target, and deletes the sources. Each of their
    /// ids is kept as a fingerprint <c>id:123</c>, so that links to them lead to the target.
    /// </summary>
    public static Task MergeAsync(UnitOfWork work, long target, long[] sources) =>
        work.ExecuteAsync(
            """
            UPDATE tandem.error_event SET pattern_id = @target WHERE pattern_id = ANY(@sources);

            UPDATE tandem.error_fingerprint SET pattern_id = @target WHERE pattern_id = ANY(@sources);

            INSERT INTO tandem.error_fingerprint (fingerprint, pattern_id)
            SELECT 'id:' || source, @target FROM unnest(@sources) AS source;

            INSERT INTO tandem.error_hour AS existing (pattern_id, hour, count)
            SELECT @target, hour, sum(count) FROM tandem.error_hour WHERE pattern_id = ANY(@sources) GROUP BY hour
            ON CONFLICT (pattern_id, hour) DO UPDATE SET count = existing.count + excluded.count;

            INSERT INTO tandem.job_error (pattern_id, job_id)
            SELECT @target, job_id FROM tandem.job_error WHERE pattern_id = ANY(@sources)
            ON CONFLICT DO NOTHING;

            WITH merged AS (DELETE FROM tandem.error_pattern WHERE id = ANY(@sources) RETURNING *)
            UPDATE tandem.error_pattern AS pattern
            SET (count, alerted_count, samples, severity, first_seen, last_seen) = (
                    SELECT pattern.count + sum(merged.count),
                           pattern.alerted_count + sum(merged.alerted_count),
                           pattern.samples + sum(merged.samples),
                           greatest(pattern.severity, max(merged.severity)),
                           least(pattern.first_seen, min(merged.first_seen)),
                           greatest(pattern.last_seen, max(merged.last_seen))
                    FROM merged),
                alert = coalesce(pattern.alert, (
                    SELECT 'new' FROM merged
                    WHERE merged.alert IS NOT NULL AND merged.severity > pattern.severity LIMIT 1)),
                users = ARRAY(
                    SELECT unnest(pattern.users) UNION SELECT unnest(merged.users) FROM merged LIMIT 100),
                addresses = ARRAY(
                    SELECT unnest(pattern.addresses) UNION SELECT unnest(merged.addresses) FROM merged LIMIT 100)
            WHERE id = @target AND EXISTS (SELECT FROM merged)
            """,
            new { target, sources }
        );

    /// <summary>Deletes a pattern with its events. If the failure happens again, it makes a new one.</summary>
    public static Task DeleteAsync(UnitOfWork work, long id) =>
        work.ExecuteAsync(
            """
            DELETE FROM tandem.error_event WHERE pattern_id = @id;
            DELETE FROM tandem.error_fingerprint WHERE pattern_id = @id;
            DELETE FROM tandem.error_pattern WHERE id = @id
            """,
            new { id }
        );

    private static string TitleOf(ErrorReport report)
    {
        var title = report.Message == "" ? report.Type : report.Message;
        return StorableText.Truncate(title, ErrorReport.MaxLabelLength);
    }
}
