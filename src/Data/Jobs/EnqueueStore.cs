namespace Tandem.Data;

/// <summary>Inserts Hangfire jobs, any number in one statement, inside a unit of work.</summary>
internal static class EnqueueStore
{
    // Each array has one element per job, apart from @invocations. Jobs share their invocation, which is most of their
    // text, so each distinct one is sent and parsed once, and a job has only its number in that array.
    // A job with parents gets no row in job_queue until they have succeeded.
    private const string InsertJobs = """
        WITH input AS MATERIALIZED (
            SELECT coalesce(reserved_id, nextval('hangfire.job_id_seq')) AS id,
                nextval('hangfire.state_id_seq') AS state_id,
                *,
                CASE WHEN coalesce(run_at, statement_timestamp() + delay) > statement_timestamp()
                    THEN coalesce(run_at, statement_timestamp() + delay)
                END AS due,
                (extract(epoch FROM statement_timestamp()) * 1000)::bigint::text AS now_ms
            FROM unnest(
                @reservedIds, @kinds, @queues, @invocationNumbers, @arguments, @sealedArgs, @priorities,
                @runAts, @delays, @uniqueKeys, @concurrencyKeys, @firstParentIds, @batchIds
            ) WITH ORDINALITY AS job (
                reserved_id, kind, queue, invocation, arguments, sealed_args, priority,
                run_at, delay, unique_key, concurrency_key, parent_id, batch_id, place)
        ),
        new AS NOT MATERIALIZED (
            SELECT *,
                CASE
                    WHEN parent_id IS NOT NULL THEN 'Awaiting'
                    WHEN due IS NOT NULL THEN 'Scheduled'
                    ELSE 'Enqueued'
                END AS state
            FROM input
        ),
        job AS (
            INSERT INTO hangfire.job (id, stateid, statename, invocationdata, arguments, createdat)
            SELECT id, state_id, state, (SELECT @invocations::jsonb[])[invocation], arguments::jsonb,
                statement_timestamp()
            FROM new
        ),
        state AS (
            INSERT INTO hangfire.state (id, jobid, name, createdat, data)
            SELECT state_id, id, state, statement_timestamp(),
                CASE state
                    WHEN 'Enqueued' THEN jsonb_build_object('EnqueuedAt', now_ms, 'Queue', queue)
                    WHEN 'Scheduled' THEN jsonb_build_object(
                        'ScheduledAt', now_ms, 'EnqueueAt', ceil(extract(epoch FROM due) * 1000)::text)
                    ELSE jsonb_strip_nulls(jsonb_build_object(
                        'ParentId', parent_id::text, 'Options', 'OnlyOnSucceededState', 'NotBefore', due))
                END
            FROM new
        ),
        detail AS (
            INSERT INTO tandem.job (id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args)
            SELECT id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args
            FROM new
        ),
        queued AS (
            INSERT INTO tandem.job_queue (job_id, queue, rank, concurrency_key, admitted, run_at)
            SELECT id, queue, priority, concurrency_key, concurrency_key IS NULL, due
            FROM new
            WHERE parent_id IS NULL
        ),
        keys AS (
            INSERT INTO tandem.key_change (queue, concurrency_key)
            SELECT DISTINCT queue, concurrency_key
            FROM new
            WHERE concurrency_key IS NOT NULL AND state = 'Enqueued'
        )
        SELECT id FROM new ORDER BY place
        """;

    // Stands for the id of a job that gets its id from the insert.
    private const long NoIdYet = 0;

    /// <summary>Returns one result for each job, in their order. A job whose unique key is taken is not inserted.</summary>
    public static async Task<InsertedJob[]> InsertAsync(UnitOfWork work, IReadOnlyList<NewJob> jobs)
    {
        var results = await ReserveUniqueKeysAsync(work, jobs);
        var newIndexes = Enumerable.Range(0, jobs.Count).Where(index => results[index].IsNew).ToArray();
        var newJobs = newIndexes.SelectArray(index => jobs[index]);
        var reservedIds = newIndexes.SelectArray(index => ReservedIdOf(results[index]));

        var ids = await InsertRowsAsync(work, newJobs, reservedIds);
        for (var row = 0; row < ids.Count; row++)
        {
            results[newIndexes[row]] = new InsertedJob(ids[row], IsNew: true);
        }

        await DependencyStore.AddAsync(work, EdgesOf(newJobs, ids));
        foreach (var job in newJobs)
        {
            work.Owner.Observer?.Invoke(job);
            work.WakeAfterCommit(TopicsFor(job));
        }

        return results;
    }

    private static async ValueTask<InsertedJob[]> ReserveUniqueKeysAsync(UnitOfWork work, IReadOnlyList<NewJob> jobs)
    {
        if (jobs.Any(job => job.KeyToReserve is not null))
        {
            return await UniqueKeyStore.ReserveAsync(work, jobs);
        }

        return jobs.SelectArray(_ => new InsertedJob(NoIdYet, IsNew: true));
    }

    private static long? ReservedIdOf(InsertedJob job) => job.Id == NoIdYet ? null : job.Id;

    private static async Task<List<long>> InsertRowsAsync(UnitOfWork work, NewJob[] jobs, long?[] reservedIds)
    {
        var invocations = jobs.Select(job => job.Invocation).Distinct().ToArray();
        var parameters = new
        {
            reservedIds,
            kinds = jobs.SelectArray(job => job.Kind),
            queues = jobs.SelectArray(job => job.Queue),
            invocations,

            // PostgreSQL's arrays count from 1.
            invocationNumbers = jobs.SelectArray(job => Array.IndexOf(invocations, job.Invocation) + 1),
            arguments = jobs.SelectArray(job => job.Arguments),
            sealedArgs = jobs.SelectArray(job => job.SealedArgs),
            priorities = jobs.SelectArray(job => job.Priority),
            runAts = jobs.SelectArray(job => (DateTimeOffset?)job.RunAt),
            delays = jobs.SelectArray(job => Intervals.ToNpgsql(job.Delay)),
            uniqueKeys = jobs.SelectArray(job => job.UniqueKey),
            concurrencyKeys = jobs.SelectArray(job => job.ConcurrencyKey),
            firstParentIds = jobs.SelectArray(job => job.After.Count > 0 ? job.After[0] : (long?)null),
            batchIds = jobs.SelectArray(job => job.BatchId),
        };

        var connection = await work.GetConnectionAsync();
        await using var batch = Statement.Batch(connection, Statement.Named(InsertJobs, parameters));
        await using var reader = await batch.ExecuteReaderAsync();
        var ids = new List<long>(jobs.Length);
        while (await reader.ReadAsync())
        {
            ids.Add(reader.GetInt64(0));
        }

        return ids;
    }

    private static List<(long Parent, long Child)> EdgesOf(NewJob[] jobs, List<long> ids)
    {
        var edges = new List<(long Parent, long Child)>();
        foreach (var (job, id) in jobs.Zip(ids))
        {
            foreach (var parent in job.After.Distinct())
            {
                edges.Add((parent, id));
            }
        }

        return edges;
    }

    private static WakeupTopics TopicsFor(NewJob job)
    {
        var topics = job.ConcurrencyKey is null ? WakeupTopics.ReadyJobs : WakeupTopics.JobsAwaitingKey;
        if (job.After.Count > 0 || job.RunAt is not null || job.Delay is not null)
        {
            topics |= WakeupTopics.StagedJobs;
        }

        return topics;
    }
}
