namespace Tandem.Data;

/// <summary>Hangfire's distributed locks, as rows with an owner and a lease.</summary>
internal static class LockStore
{
    // A worker treats its claim as the job's lock and never looks in this table. Taking a job's lock therefore raises
    // the job's version too, which fences the worker out until it has taken this lock itself.
    private const string AcquireLock = """
        WITH taken AS (
            INSERT INTO tandem.lock AS held (resource, owner, lease_until)
            VALUES (@resource, @owner, now() + @lease::interval)
            ON CONFLICT (resource) DO UPDATE
            SET owner = excluded.owner, lease_until = excluded.lease_until
            WHERE held.lease_until < now() OR held.owner = excluded.owner
            RETURNING 1
        ),
        raised AS (
            UPDATE hangfire.job
            SET updatecount = updatecount + 1
            WHERE id = @jobId::bigint AND EXISTS (SELECT FROM taken)
        )
        SELECT EXISTS (SELECT FROM taken)
        """;

    /// <summary>Takes a lock that is free or whose lease has run out. Pass the job's id if the lock is a job's.</summary>
    public static bool TryAcquire(ISqlSession session, string resource, Guid owner, TimeSpan lease, long? jobId)
    {
        var parameters = new
        {
            resource,
            owner,
            lease = Intervals.ToText(lease),
            jobId,
        };
        return session.Query<bool>(AcquireLock, parameters)[0];
    }

    public static void Renew(ISqlSession session, Guid[] owners, TimeSpan lease) =>
        session.Execute(
            "UPDATE tandem.lock SET lease_until = now() + @lease::interval WHERE owner = ANY(@owners)",
            new { owners, lease = Intervals.ToText(lease) }
        );

    public static void Release(ISqlSession session, string resource, Guid owner) =>
        session.Execute(
            "DELETE FROM tandem.lock WHERE resource = @resource AND owner = @owner",
            new { resource, owner }
        );

    /// <summary>The time by PostgreSQL's clock.</summary>
    public static DateTime Now(ISqlSession session) => session.Query<DateTime>("SELECT clock_timestamp()")[0];
}
