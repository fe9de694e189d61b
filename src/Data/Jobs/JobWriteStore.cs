using Npgsql;

namespace Tandem.Data;

/// <summary>
/// Writes Hangfire transactions, all in one round trip and all or none. <c>hangfire.job.updatecount</c> is the job's
/// version: each state change, lock and change of claim raises it, so a writer who saw an older one is fenced out.
/// </summary>
internal static class JobWriteStore
{
    private const string FenceState = "TD001";

    // Ahead of any priority, which is a 32-bit number.
    public const long RecoveredRank = 1L << 32;

    private const string ChangeStates = """
        WITH entry AS MATERIALIZED (
            SELECT nextval('hangfire.state_id_seq') AS id, * FROM unnest($1, $2, $3, $4, $5, $6, $7) AS given (job_id, name, reason, data, is_current, version, expire_in)),
        history AS (
            INSERT INTO hangfire.state (id, jobid, name, reason, createdat, data)
            SELECT id, job_id, name, reason, statement_timestamp(), data::jsonb FROM entry),
        changed AS (
            UPDATE hangfire.job
            SET stateid = entry.id, statename = entry.name, expireat = statement_timestamp() + entry.expire_in, updatecount = updatecount + 1
            FROM entry
            WHERE entry.is_current AND job.id = entry.job_id AND job.updatecount = coalesce(entry.version, job.updatecount)
            RETURNING 1)
        SELECT tandem.fence(count(*) = $8) FROM changed
        """;

    private const string RequireUnpaused =
        "SELECT tandem.fence(NOT EXISTS (SELECT FROM tandem.queue WHERE name = ANY($1) AND paused))";

    // A job that is cancelled while it runs keeps its row, and so its slot, until its worker lets go.
    private const string LeaveQueues = """
        WITH gone AS (
            DELETE FROM tandem.job_queue USING unnest($1, $2) AS leaving (job_id, claim)
            WHERE job_queue.job_id = leaving.job_id AND (job_queue.claim IS NULL OR job_queue.claim = leaving.claim)
            RETURNING queue, concurrency_key),
        keys AS (
            INSERT INTO tandem.key_change (queue, concurrency_key) SELECT DISTINCT * FROM gone WHERE concurrency_key IS NOT NULL RETURNING 1)
        SELECT CASE WHEN EXISTS (SELECT FROM keys) THEN $3 ELSE 0 END AS wake
        """;

    // This runs after the job's row is locked and with a snapshot of its own. DependencyStore relies on both.
    private const string Finish = """
        WITH freed AS (DELETE FROM tandem.job_unique WHERE job_id = ANY($1)),
        edges AS (UPDATE tandem.job_dependency SET unchecked = true WHERE parent_id = ANY($1) RETURNING 1)
        SELECT CASE WHEN EXISTS (SELECT FROM edges) THEN $2 ELSE 0 END AS wake
        """;

    // A job that comes back for a retry stays admitted, so the jobs behind it on its key cannot overtake.
    private const string EnterQueues = """
        WITH entered AS (
            INSERT INTO tandem.job_queue AS known (job_id, queue, rank, concurrency_key, admitted, run_at, crashes)
            SELECT given.job_id, coalesce(job.queue, given.queue), CASE WHEN given.crashed THEN $5 ELSE coalesce(job.priority, 0) END,
                   job.concurrency_key, job.concurrency_key IS NULL, statement_timestamp() + given.delay, given.crashed::integer
            FROM unnest($1, $2, $3, $4) AS given (job_id, queue, delay, crashed) LEFT JOIN tandem.job ON job.id = given.job_id
            ON CONFLICT (job_id) DO UPDATE
            SET queue = excluded.queue, rank = excluded.rank, run_at = excluded.run_at, crashes = known.crashes + excluded.crashes, claim = NULL, lease_until = NULL
            RETURNING queue, concurrency_key, admitted, run_at),
        keys AS (
            INSERT INTO tandem.key_change (queue, concurrency_key)
            SELECT DISTINCT queue, concurrency_key FROM entered WHERE NOT admitted AND run_at IS NULL)
        SELECT coalesce(bit_or(CASE WHEN run_at IS NOT NULL THEN $6 WHEN admitted THEN $7 ELSE $8 END), 0) AS wake FROM entered
        """;

    private const string AddCounters = """
        INSERT INTO hangfire.counter (key, value, expireat)
        SELECT key, amount, statement_timestamp() + expire_in FROM unnest($1, $2, $3) AS given (key, amount, expire_in)
        """;

    /// <summary>Keeps one locked job from holding up the others in its batch.</summary>
    public static readonly Statement GiveUpOnLocks = new("SELECT set_config('lock_timeout', '1s', true)");

    /// <summary>Whether a write failed because a job had changed or its queue was paused.</summary>
    public static bool IsFenced(Exception exception) => exception is PostgresException { SqlState: FenceState };

    /// <summary>Writes, and returns whom to wake once the write is committed.</summary>
    public static WakeupTopics Write(
        NpgsqlConnection connection,
        IReadOnlyList<JobWrite> writes,
        params Statement[] first
    )
    {
        using var batch = Statement.Batch(connection, first.Concat(StatementsFor(writes)));
        var wake =
            (writes.Any(write => write.Errors.Count > 0) ? WakeupTopics.Errors : WakeupTopics.None)
            | (writes.Any(write => write.Changes.Count > 0) ? WakeupTopics.Log : WakeupTopics.None);
        if (batch.BatchCommands.Count == 0)
        {
            return wake;
        }

        using var reader = batch.ExecuteReader();
        do
        {
            if (reader.FieldCount == 1 && reader.GetName(0) == "wake" && reader.Read())
            {
                wake |= (WakeupTopics)reader.GetInt32(0);
            }
        } while (reader.NextResult());

        return wake;
    }

    private static IEnumerable<Statement> StatementsFor(IReadOnlyList<JobWrite> writes)
    {
        var changes = writes.SelectMany(write => write.Changes).ToList();
        var entries = new List<(JobChange Change, StateEntry State, bool IsCurrent)>();
        foreach (var change in changes)
        {
            entries.AddRange(change.Traversed.Select(state => (change, state, false)));
            if (change.State is { } current)
            {
                entries.Add((change, current, true));
            }
        }

        if (entries.Count > 0)
        {
            yield return new(
                ChangeStates,
                entries.SelectArray(entry => entry.Change.JobId),
                entries.SelectArray(entry => entry.State.Name),
                entries.SelectArray(entry => entry.State.Reason),
                entries.SelectArray(entry => entry.State.Data),
                entries.SelectArray(entry => entry.IsCurrent),
                entries.SelectArray(entry => entry.Change.Version),
                entries.SelectArray(entry => Intervals.Exact(entry.Change.ExpireIn)),
                entries.Count(entry => entry.IsCurrent)
            );
            yield return JobStore.NoteChange(changes.Select(change => change.JobId));
        }

        if (changes.FindAll(change => change.Move == QueueMove.Start) is [_, ..] starting)
        {
            yield return new(RequireUnpaused, [starting.Select(change => change.Queue).Distinct().ToArray()]);
        }

        if (changes.FindAll(change => change.Move == QueueMove.Leave) is [_, ..] leaving)
        {
            yield return new(
                LeaveQueues,
                leaving.SelectArray(change => change.JobId),
                leaving.SelectArray(change => change.Claim),
                (int)WakeupTopics.HeldJobs
            );
        }

        if (changes.FindAll(change => change.Finished) is [_, ..] finished)
        {
            yield return new(Finish, finished.SelectArray(change => change.JobId), (int)WakeupTopics.StagedJobs);
        }

        if (changes.FindAll(change => change.Move == QueueMove.Enter) is [_, ..] entering)
        {
            yield return new(
                EnterQueues,
                entering.SelectArray(change => change.JobId),
                entering.SelectArray(change => change.Queue),
                entering.SelectArray(change => Intervals.Exact(change.Delay)),
                entering.SelectArray(change => change.Crashed),
                RecoveredRank,
                (int)WakeupTopics.StagedJobs,
                (int)WakeupTopics.ReadyJobs,
                (int)WakeupTopics.HeldJobs
            );
        }

        if (writes.SelectMany(write => write.Counters).GroupBy(counter => counter.Key).ToList() is [_, ..] counters)
        {
            yield return new(
                AddCounters,
                counters.SelectArray(counter => counter.Key),
                counters.SelectArray(counter => counter.Sum(change => change.Amount)),
                counters.SelectArray(counter => Intervals.Exact(counter.Max(change => change.ExpireIn)))
            );
        }

        foreach (var statement in writes.SelectMany(write => write.Statements))
        {
            yield return statement;
        }

        if (writes.SelectMany(write => write.Errors).ToList() is [_, ..] errors)
        {
            yield return ErrorStore.Insert(errors);
        }
    }
}
