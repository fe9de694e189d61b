namespace Tandem.Data;

/// <summary>
/// Counts calls across the cluster, in windows that begin with their first call. A call counts even if its work is
/// rolled back.
/// </summary>
internal sealed class RateWindows(Database database)
{
    // The rows are written in the order of their keys, so that two nodes' batches cannot deadlock.
    private const string CountSql = """
        WITH batch AS (
            SELECT * FROM unnest(@keys, @counts, @lengths) AS batch (key, calls, length)
        ),
        counted AS (
            INSERT INTO tandem.rate_window AS existing
            SELECT key, calls, now() + length FROM batch ORDER BY key
            ON CONFLICT (key) DO UPDATE SET
                calls = excluded.calls + CASE WHEN existing.ends_at > now() THEN existing.calls ELSE 0 END,
                ends_at = CASE WHEN existing.ends_at > now() THEN existing.ends_at ELSE excluded.ends_at END
            RETURNING *
        )
        SELECT key, counted.calls - batch.calls, ends_at, ends_at - now()
        FROM counted
        JOIN batch USING (key)
        """;

    private readonly Batcher<Call, RateWindow> _batcher = new(calls => CountBatchAsync(database, calls));

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.rate_window
            WHERE key = ANY(ARRAY(
                SELECT key FROM tandem.rate_window WHERE ends_at < now() LIMIT @limit FOR UPDATE SKIP LOCKED
            ))
            """,
            new { limit }
        );

    /// <summary>Counts one call under a key, and returns that key's window with the call in it.</summary>
    public Task<RateWindow> CountAsync(string key, TimeSpan length) => _batcher.AddAsync(new Call(key, length));

    private static async Task<IReadOnlyList<RateWindow>> CountBatchAsync(Database database, IReadOnlyList<Call> calls)
    {
        var groups = calls.GroupBy(call => call.Key).ToList();
        var parameters = new
        {
            keys = groups.SelectArray(group => group.Key),
            counts = groups.SelectArray(group => (long)group.Count()),
            lengths = groups.SelectArray(group => Intervals.ToNpgsql(group.First().WindowLength)),
        };
        var rows = await Statement.QueryAsync<(string Key, long CallsBefore, DateTime EndsAt, TimeSpan Left)>(
            database.Reserved,
            Statement.Named(CountSql, parameters)
        );

        // Each window starts as it was before the batch, and its calls are then numbered in the order of their arrival.
        var windows = rows.ToDictionary(row => row.Key, row => new RateWindow(row.CallsBefore, row.EndsAt, row.Left));
        var results = new List<RateWindow>(calls.Count);
        foreach (var call in calls)
        {
            var before = windows[call.Key];
            var after = before with { Calls = before.Calls + 1 };
            windows[call.Key] = after;
            results.Add(after);
        }

        return results;
    }

    private readonly record struct Call(string Key, TimeSpan WindowLength);
}
