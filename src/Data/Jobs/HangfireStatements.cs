namespace Tandem.Data;

/// <summary>
/// The writes to Hangfire's sets, lists, hashes and parameters. Hangfire.PostgreSql has its own, but runs them in a
/// <c>TransactionScope</c>, which cannot share a commit with a batch of state changes.
/// </summary>
internal static class HangfireStatements
{
    public static Statement ExpireJob(long id, TimeSpan? expireIn) =>
        new(
            "UPDATE hangfire.job SET expireat = now() + $2::interval WHERE id = $1",
            id,
            Statement.OrNull(Intervals.Of(expireIn))
        );

    public static Statement SetParameter(long id, string name, string? value) =>
        new(
            """
            WITH updated AS (UPDATE hangfire.jobparameter SET value = $3 WHERE jobid = $1 AND name = $2 RETURNING 1)
            INSERT INTO hangfire.jobparameter (jobid, name, value) SELECT id, $2, $3 FROM hangfire.job WHERE id = $1 AND NOT EXISTS (SELECT FROM updated)
            """,
            id,
            name,
            Statement.OrNull(value)
        );

    /// <summary>Makes whoever has read the job read it again before changing it.</summary>
    public static Statement RaiseVersion(long id) =>
        new("UPDATE hangfire.job SET updatecount = updatecount + 1 WHERE id = $1", id);

    public static Statement AddToSet(string key, string[] values, double score) =>
        new(
            """
            INSERT INTO hangfire.set (key, value, score) SELECT DISTINCT $1, unnest($2), $3
            ON CONFLICT (key, value) DO UPDATE SET score = excluded.score
            """,
            key,
            values,
            score
        );

    public static Statement RemoveFromSet(string key, string[] values) =>
        new("DELETE FROM hangfire.set WHERE key = $1 AND value = ANY($2)", key, values);

    public static Statement RemoveSet(string key) => new("DELETE FROM hangfire.set WHERE key = $1", key);

    public static Statement ExpireSet(string key, TimeSpan? expireIn) =>
        new(
            "UPDATE hangfire.set SET expireat = now() + $2::interval WHERE key = $1",
            key,
            Statement.OrNull(Intervals.Of(expireIn))
        );

    public static Statement InsertToList(string key, string value) =>
        new("INSERT INTO hangfire.list (key, value) VALUES ($1, $2)", key, value);

    public static Statement RemoveFromList(string key, string value) =>
        new("DELETE FROM hangfire.list WHERE key = $1 AND value = $2", key, value);

    /// <summary>Counts from the oldest entry, as Hangfire.PostgreSql does.</summary>
    public static Statement TrimList(string key, int keepFrom, int keepTo) =>
        new(
            """
            DELETE FROM hangfire.list WHERE key = $1 AND id <> ALL(ARRAY(SELECT id FROM hangfire.list WHERE key = $1 ORDER BY id OFFSET $2 LIMIT $3))
            """,
            key,
            keepFrom,
            Math.Max(0, (long)keepTo - keepFrom + 1)
        );

    public static Statement ExpireList(string key, TimeSpan? expireIn) =>
        new(
            "UPDATE hangfire.list SET expireat = now() + $2::interval WHERE key = $1",
            key,
            Statement.OrNull(Intervals.Of(expireIn))
        );

    public static Statement SetInHash(string key, string field, string? value) =>
        new(
            "INSERT INTO hangfire.hash (key, field, value) VALUES ($1, $2, $3) ON CONFLICT (key, field) DO UPDATE SET value = excluded.value",
            key,
            field,
            Statement.OrNull(value)
        );

    public static Statement RemoveHash(string key) => new("DELETE FROM hangfire.hash WHERE key = $1", key);

    public static Statement ExpireHash(string key, TimeSpan? expireIn) =>
        new(
            "UPDATE hangfire.hash SET expireat = now() + $2::interval WHERE key = $1",
            key,
            Statement.OrNull(Intervals.Of(expireIn))
        );
}
