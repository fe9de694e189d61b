namespace Tandem.Data;

/// <summary>Writes to patterns. Each needs <see cref="AdvisoryLock.ErrorGrouping"/>.</summary>
internal static class GroupingStore
{
    private const int MostAffected = 100;

    public static async Task<Dictionary<string, (long PatternId, bool IsLearned)>> FindAsync(
        UnitOfWork work,
        string[] fingerprints
    ) =>
        (
            await work.QueryAsync<(string Fingerprint, long PatternId, bool IsLearned)>(
                "SELECT fingerprint, pattern_id, is_learned FROM tandem.error_fingerprint WHERE fingerprint = ANY(@fingerprints)",
                new { fingerprints }
            )
        ).ToDictionary(row => row.Fingerprint, row => (row.PatternId, row.IsLearned));

    /// <summary>Makes a pattern, as yet without events, for each fingerprint.</summary>
    public static async Task<Dictionary<string, long>> CreateAsync(
        UnitOfWork work,
        IReadOnlyList<(string Fingerprint, ErrorReport First)> patterns
    ) =>
        (
            await Statement.QueryAsync<(string, long)>(
                work,
                new Statement(
                    """
                    WITH given AS MATERIALIZED (
                        SELECT nextval('tandem.error_pattern_id_seq') AS id, *
                        FROM unnest($1, $2, $3, $4, $5, $6, $7, $8) AS given (fingerprint, title, type, code, sql_state, service, operation, component)),
                    made AS (
                        INSERT INTO tandem.error_pattern (id, title, type, code, sql_state, service, operation, component, severity, first_seen, last_seen) OVERRIDING SYSTEM VALUE
                        SELECT id, title, type, code, sql_state, service, operation, component, 0, 'infinity', '-infinity' FROM given)
                    INSERT INTO tandem.error_fingerprint SELECT fingerprint, id FROM given RETURNING fingerprint, pattern_id
                    """,
                    patterns.SelectArray(one => one.Fingerprint),
                    patterns.SelectArray(one =>
                        StorableText.Clip(
                            one.First.Message is "" ? one.First.Type : one.First.Message,
                            ErrorReport.LongestLabel
                        )
                    ),
                    patterns.SelectArray(one => one.First.Type),
                    patterns.SelectArray(one => one.First.Code),
                    patterns.SelectArray(one => one.First.SqlState),
                    patterns.SelectArray(one => one.First.Service),
                    patterns.SelectArray(one => one.First.Operation),
                    patterns.SelectArray(one => one.First.Component)
                )
            )
        ).ToDictionary();

    /// <summary>Counts events into their patterns, in the statement that marks them as counted. Only what arrives after a pattern was resolved reopens it.</summary>
    public static Statement Count(IReadOnlyList<(long PatternId, CountedEvent Event)> events) =>
        new(
            $"""
            WITH given AS MATERIALIZED (
                SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) AS given (id, pattern_id, stored_at, occurred_at, severity, trace_id, visit, user_id, address, report)),
            marked AS (
                UPDATE tandem.error_event AS event SET pattern_id = given.pattern_id, severity = given.severity, trace_id = given.trace_id, visit = given.visit,
                    user_id = given.user_id, report = coalesce(given.report, event.report)
                FROM given WHERE event.id = given.id),
            hours AS (
                INSERT INTO tandem.error_hour AS known SELECT pattern_id, date_trunc('hour', occurred_at, 'UTC'), count(*) FROM given GROUP BY 1, 2
                ON CONFLICT (pattern_id, hour) DO UPDATE SET count = known.count + excluded.count)
            UPDATE tandem.error_pattern AS known SET
                count = count + added.events, samples = samples + added.events, severity = greatest(known.severity, added.severity),
                first_seen = least(first_seen, added.first), last_seen = greatest(last_seen, added.last),
                users = ARRAY(SELECT DISTINCT one FROM unnest(users || added.who) AS one WHERE one IS NOT NULL LIMIT {MostAffected}),
                addresses = ARRAY(SELECT DISTINCT one FROM unnest(addresses || added.whence) AS one WHERE one IS NOT NULL LIMIT {MostAffected}),
                regressions = regressions + (status = 'resolved' AND added.stored > status_at)::integer,
                status = CASE WHEN status = 'resolved' AND added.stored > status_at THEN 'open' ELSE status END,
                alert = CASE
                    WHEN status = 'resolved' AND added.stored > status_at THEN 'regressed'
                    WHEN known.severity < {(int)ErrorSeverity.Error} AND added.severity >= {(int)
                ErrorSeverity.Error} THEN 'new' ELSE alert END
            FROM (
                SELECT pattern_id, count(*) AS events, max(severity) AS severity, min(occurred_at) AS first, max(occurred_at) AS last, max(stored_at) AS stored,
                    (array_agg(DISTINCT user_id))[:{MostAffected}] AS who, (array_agg(DISTINCT address))[:{MostAffected}] AS whence
                FROM given GROUP BY 1) AS added
            WHERE known.id = added.pattern_id
            """,
            events.SelectArray(one => one.Event.Row.Id),
            events.SelectArray(one => one.PatternId),
            events.SelectArray(one => one.Event.Row.StoredAt),
            events.SelectArray(one => one.Event.Row.OccurredAt),
            events.SelectArray(one => (int)one.Event.Report.Severity),
            events.SelectArray(one => one.Event.Report.TraceId),
            events.SelectArray(one => one.Event.Report.Visit),
            events.SelectArray(one => one.Event.Report.User),
            events.SelectArray(one => one.Event.Report.Address),
            events.SelectArray(one => one.Event.IsRewritten ? TandemJson.Write(one.Event.Report) : null)
        );

    public static Statement NoteSpikes(long[] patternIds) =>
        new(
            $"""
            UPDATE tandem.error_pattern SET spiked_at = now(), alert = coalesce(alert, 'spiking') WHERE id = ANY(ARRAY(
                SELECT id FROM tandem.error_pattern AS pattern, {PatternStore.Pace}
                WHERE id = ANY($1) AND (spiked_at > now() - interval '1 hour') IS NOT TRUE AND {PatternStore.IsSpiking}))
            """,
            patternIds
        );

    public static Statement AddSlots(string[] slots, long[] patternIds, bool[] testify) =>
        new(
            "INSERT INTO tandem.error_slot SELECT * FROM unnest($1, $2, $3) ON CONFLICT DO NOTHING",
            slots,
            patternIds,
            testify
        );

    /// <summary>The open patterns that differ only in a slot's word, and the one that has a masked value there.</summary>
    public static Task<List<(string Slot, long PatternId, bool Testifies, bool IsMasked)>> SharersAsync(
        UnitOfWork work,
        string[] slots
    ) =>
        work.QueryAsync<(string, long, bool, bool)>(
            """
            SELECT slot, pattern_id, testifies, false FROM tandem.error_slot JOIN tandem.error_pattern ON id = pattern_id WHERE slot = ANY(@slots) AND status = 'open'
            UNION ALL SELECT fingerprint, pattern_id, true, true FROM tandem.error_fingerprint JOIN tandem.error_pattern ON id = pattern_id WHERE fingerprint = ANY(@slots) AND status = 'open'
            """,
            new { slots }
        );

    public static Statement Learn(string slot, long patternId) =>
        new(
            "INSERT INTO tandem.error_fingerprint VALUES ($1, $2, true) ON CONFLICT (fingerprint) DO UPDATE SET is_learned = true",
            slot,
            patternId
        );

    /// <summary>Moves everything of some patterns to another. Their ids become names of that one.</summary>
    public static Task MergeAsync(UnitOfWork work, long target, long[] sources) =>
        work.ExecuteAsync(
            $"""
            UPDATE tandem.error_event SET pattern_id = @target WHERE pattern_id = ANY(@sources);
            UPDATE tandem.error_fingerprint SET pattern_id = @target WHERE pattern_id = ANY(@sources);
            INSERT INTO tandem.error_fingerprint SELECT 'id:' || source, @target FROM unnest(@sources) AS source;
            INSERT INTO tandem.error_hour AS known SELECT @target, hour, sum(count) FROM tandem.error_hour WHERE pattern_id = ANY(@sources) GROUP BY hour
            ON CONFLICT (pattern_id, hour) DO UPDATE SET count = known.count + excluded.count;
            WITH gone AS (DELETE FROM tandem.error_pattern WHERE id = ANY(@sources) RETURNING *)
            UPDATE tandem.error_pattern AS known SET
                (count, samples, severity, first_seen, last_seen) = (
                    SELECT known.count + sum(gone.count), known.samples + sum(gone.samples), greatest(known.severity, max(gone.severity)),
                        least(known.first_seen, min(gone.first_seen)), greatest(known.last_seen, max(gone.last_seen)) FROM gone),
                alert = coalesce(known.alert, (SELECT 'new' FROM gone WHERE gone.alert IS NOT NULL AND gone.severity > known.severity LIMIT 1)),
                users = ARRAY(SELECT unnest(known.users) UNION SELECT unnest(gone.users) FROM gone LIMIT {MostAffected}),
                addresses = ARRAY(SELECT unnest(known.addresses) UNION SELECT unnest(gone.addresses) FROM gone LIMIT {MostAffected})
            WHERE id = @target AND EXISTS (SELECT FROM gone)
            """,
            new { target, sources }
        );

    public static Task<bool> IsAlertDueAsync(ISqlSession session, TimeSpan interval) =>
        session.FirstOrDefaultAsync<bool>(
            "SELECT alerted_at < now() - @interval::interval AND EXISTS (SELECT FROM tandem.error_pattern WHERE alert IS NOT NULL) FROM tandem.error_inbox",
            new { interval = Intervals.Of(interval) }
        );

    /// <summary>Takes all that waits for a digest, and returns what belongs in one, worst first.</summary>
    public static Task<List<AlertRow>> TakeAlertsAsync(UnitOfWork work, string exceptOperation, int limit) =>
        work.QueryAsync<AlertRow>(
            $"""
            WITH waiting AS MATERIALIZED (SELECT * FROM tandem.error_pattern WHERE alert IS NOT NULL),
            taken AS (UPDATE tandem.error_pattern SET alert = NULL WHERE id = ANY(ARRAY(SELECT id FROM waiting))),
            worth AS (SELECT * FROM waiting WHERE severity >= {(int)
                ErrorSeverity.Error} AND status IN ('open', 'acknowledged') AND operation IS DISTINCT FROM @exceptOperation),
            noted AS (UPDATE tandem.error_inbox SET alerted_at = now() WHERE EXISTS (SELECT FROM worth))
            SELECT id, alert AS reason, title, code, severity, service, count, count(*) OVER () AS total FROM worth ORDER BY severity DESC, count DESC, id LIMIT @limit
            """,
            new { exceptOperation, limit }
        );
}
