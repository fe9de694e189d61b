namespace Tandem.Data;

/// <summary>Inserts Hangfire jobs, any number in one statement, inside a unit of work.</summary>
internal static class EnqueueStore
{
    // Jobs share their invocation, which is most of their text. So it is sent and parsed once, and a job has only its number.
    private const string Insert = """
        WITH given AS MATERIALIZED (
            SELECT coalesce(given_id, nextval('hangfire.job_id_seq')) AS id, nextval('hangfire.state_id_seq') AS state_id, *,
                   CASE WHEN coalesce(run_at, statement_timestamp() + delay) > statement_timestamp() THEN coalesce(run_at, statement_timestamp() + delay) END AS due,
                   (extract(epoch FROM statement_timestamp()) * 1000)::bigint::text AS now_ms
            FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13) WITH ORDINALITY
                AS job (given_id, kind, queue, invocation, arguments, sealed_args, priority, run_at, delay, unique_key, concurrency_key, parent_id, batch_id, place)),
        new AS NOT MATERIALIZED (
            SELECT *, CASE WHEN parent_id IS NOT NULL THEN 'Awaiting' WHEN due IS NOT NULL THEN 'Scheduled' ELSE 'Enqueued' END AS state FROM given),
        job AS (
            INSERT INTO hangfire.job (id, stateid, statename, invocationdata, arguments, createdat)
            SELECT id, state_id, state, (SELECT $14::jsonb[])[invocation], arguments::jsonb, statement_timestamp() FROM new),
        state AS (
            INSERT INTO hangfire.state (id, jobid, name, createdat, data)
            SELECT state_id, id, state, statement_timestamp(), CASE state
                WHEN 'Enqueued' THEN jsonb_build_object('EnqueuedAt', now_ms, 'Queue', queue)
                WHEN 'Scheduled' THEN jsonb_build_object('ScheduledAt', now_ms, 'EnqueueAt', ceil(extract(epoch FROM due) * 1000)::text)
                ELSE jsonb_strip_nulls(jsonb_build_object('ParentId', parent_id::text, 'Options', 'OnlyOnSucceededState', 'NotBefore', due)) END
            FROM new),
        detail AS (
            INSERT INTO tandem.job (id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args)
            SELECT id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args FROM new),
        queued AS (
            INSERT INTO tandem.job_queue (job_id, queue, rank, concurrency_key, admitted, run_at)
            SELECT id, queue, priority, concurrency_key, concurrency_key IS NULL, due FROM new WHERE parent_id IS NULL),
        keys AS (
            INSERT INTO tandem.key_change (queue, concurrency_key)
            SELECT DISTINCT queue, concurrency_key FROM new WHERE concurrency_key IS NOT NULL AND state = 'Enqueued')
        SELECT id FROM new ORDER BY place
        """;

    public static async Task<InsertedJob[]> InsertAsync(UnitOfWork work, IReadOnlyList<NewJob> jobs)
    {
        var results = jobs.Any(job => job.KeyToReserve is not null)
            ? await UniqueKeyStore.ReserveAsync(work, jobs)
            : jobs.SelectArray(_ => new InsertedJob(0, IsNew: true));
        var places = Enumerable.Range(0, jobs.Count).Where(place => results[place].IsNew).ToArray();
        var fresh = places.SelectArray(place => jobs[place]);
        var invocations = fresh.Select(job => job.Invocation).Distinct().ToArray();
        await using (
            var batch = Statement.Batch(
                await work.GetConnectionAsync(),
                new Statement(
                    Insert,
                    places.SelectArray(place => results[place].Id is 0 ? null : (long?)results[place].Id),
                    fresh.SelectArray(job => job.Kind),
                    fresh.SelectArray(job => job.Queue),
                    fresh.SelectArray(job => Array.IndexOf(invocations, job.Invocation) + 1),
                    fresh.SelectArray(job => job.Arguments),
                    fresh.SelectArray(job => job.SealedArgs),
                    fresh.SelectArray(job => job.Priority),
                    fresh.SelectArray(job => job.RunAt is { } at ? new DateTimeOffset(at) : (DateTimeOffset?)null),
                    fresh.SelectArray(job => Intervals.Exact(job.Delay)),
                    fresh.SelectArray(job => job.UniqueKey),
                    fresh.SelectArray(job => job.ConcurrencyKey),
                    fresh.SelectArray(job => job.After is [var first, ..] ? first : (long?)null),
                    fresh.SelectArray(job => job.BatchId),
                    invocations
                )
            )
        )
        await using (var reader = await batch.ExecuteReaderAsync())
        {
            for (var row = 0; await reader.ReadAsync(); row++)
            {
                results[places[row]] = new(reader.GetInt64(0), IsNew: true);
            }
        }

        await DependencyStore.AddAsync(
            work,
            [
                .. places.SelectMany(
                    place => jobs[place].After.Distinct(),
                    (place, parent) => (parent, results[place].Id)
                ),
            ]
        );
        foreach (var job in fresh)
        {
            work.Owner.Observer?.Invoke(job);
            var staged = job.After.Count > 0 || job.RunAt is not null || job.Delay is not null;
            work.WakeAfterCommit(
                (job.ConcurrencyKey is null ? WakeupTopics.ReadyJobs : WakeupTopics.HeldJobs)
                    | (staged ? WakeupTopics.StagedJobs : WakeupTopics.None)
            );
        }

        return results;
    }
}
