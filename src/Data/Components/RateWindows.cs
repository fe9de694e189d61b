namespace Tandem.Data;

/// <summary>Counts calls across the cluster, in windows that begin with their first call. A call counts even if its work is rolled back.</summary>
internal sealed class RateWindows(Database database)
{
    private readonly Batcher<(string Key, TimeSpan Length), RateWindow> _calls = new(async calls =>
    {
        var groups = calls.GroupBy(call => call.Key).ToList();
        var windows = (
            await Statement.QueryAsync<(string Key, long Before, DateTime EndsAt, TimeSpan Left)>(
                database.Reserved,
                new Statement(
                    """
                    WITH given AS (SELECT * FROM unnest($1, $2, $3) AS given (key, calls, length)),
                    counted AS (
                        INSERT INTO tandem.rate_window AS known SELECT key, calls, now() + length FROM given ORDER BY key
                        ON CONFLICT (key) DO UPDATE SET
                            calls = excluded.calls + CASE WHEN known.ends_at > now() THEN known.calls ELSE 0 END,
                            ends_at = CASE WHEN known.ends_at > now() THEN known.ends_at ELSE excluded.ends_at END
                        RETURNING *)
                    SELECT key, counted.calls - given.calls, ends_at, ends_at - now() FROM counted JOIN given USING (key)
                    """,
                    groups.SelectArray(group => group.Key),
                    groups.SelectArray(group => (long)group.Count()),
                    groups.SelectArray(group => Intervals.Exact(group.First().Length))
                )
            )
        ).ToDictionary(row => row.Key, row => new RateWindow(row.Before, row.EndsAt, row.Left));
        return calls.SelectArray(call =>
            windows[call.Key] = windows[call.Key] with { Calls = windows[call.Key].Calls + 1 }
        );
    });

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            "DELETE FROM tandem.rate_window WHERE key = ANY(ARRAY(SELECT key FROM tandem.rate_window WHERE ends_at < now() LIMIT @limit FOR UPDATE SKIP LOCKED))",
            new { limit }
        );

    public Task<RateWindow> CountAsync(string key, TimeSpan length) => _calls.AddAsync((key, length));
}
