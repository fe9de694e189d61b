namespace Tandem.Data;

/// <summary>The Hangfire jobs that a unit of work inserts, in their order.</summary>
internal sealed class JobBuffer : RowBuffer<JobBuffer.Entry>
{
    // Each array has one element per job, apart from @invocations. Jobs share their invocation, which is most of their
    // text, so each distinct one is sent and parsed once, and a job has only its number in that array.
    // A job with parents gets no row in job_queue until they have succeeded. A paused queue wakes no dispatcher.
    private const string InsertJobs = """
        WITH input AS MATERIALIZED (
            SELECT coalesce(reserved_id, nextval('hangfire.job_id_seq')) AS id,
                nextval('hangfire.state_id_seq') AS state_id,
                *,
                coalesce(drawn_at, statement_timestamp()) AS created_at
            FROM unnest(
                @reservedIds, @drawnAts, @kinds, @queues, @invocationNumbers, @arguments, @sealedArgs, @priorities,
                @runAts, @delays, @uniqueKeys, @concurrencyKeys, @firstParentIds, @batchIds, @tags, @traceIds
            ) AS job (
                reserved_id, drawn_at, kind, queue, invocation, arguments, sealed_args, priority,
                run_at, delay, unique_key, concurrency_key, parent_id, batch_id, tags, trace_id)
        ),
        timed AS NOT MATERIALIZED (
            SELECT *,
                CASE WHEN coalesce(run_at, created_at + delay) > created_at THEN coalesce(run_at, created_at + delay) END AS due,
                (extract(epoch FROM created_at) * 1000)::bigint::text AS now_ms
            FROM input
        ),
        new AS NOT MATERIALIZED (
            SELECT *,
                CASE
                    WHEN parent_id IS NOT NULL THEN 'Awaiting'
                    WHEN due IS NOT NULL THEN 'Scheduled'
                    ELSE 'Enqueued'
                END AS state
            FROM timed
        ),
        job AS (
            INSERT INTO hangfire.job (id, stateid, statename, invocationdata, arguments, createdat)
            SELECT id, state_id, state, (SELECT @invocations::jsonb[])[invocation], arguments::jsonb, created_at
            FROM new
        ),
        state AS (
            INSERT INTO hangfire.state (id, jobid, name, createdat, data)
            SELECT state_id, id, state, created_at,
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
            INSERT INTO tandem.job (id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args, tags, trace_id)
            SELECT id, kind, queue, priority, unique_key, concurrency_key, batch_id, sealed_args,
                string_to_array(tags, chr(10)), trace_id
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
        SELECT @readyTopic AS wake
        FROM (SELECT DISTINCT queue FROM input WHERE concurrency_key IS NULL) AS used
        WHERE NOT EXISTS (SELECT FROM tandem.queue WHERE name = used.queue AND paused)
        LIMIT 1
        """;

    public override bool HasUnnumberedRows => Rows.Count > 0 && Rows[^1].Id is null;

    /// <summary>Draws ids for the jobs that have none. Ids give the order within a queue, so these are always the last.</summary>
    public async ValueTask NumberAsync(UnitOfWork work)
    {
        var first = Rows.FindLastIndex(row => row.Id is not null) + 1;
        var ids = await work.Ids.TakeAsync(new IdCounts(Jobs: Rows.Count - first));
        for (var index = first; index < Rows.Count; index++)
        {
            Rows[index] = Rows[index] with { Id = ids.Jobs[index - first], DrawnAt = ids.DrawnAt };
        }
    }

    protected override void AddStatementsFor(List<Entry> rows, List<Statement> statements)
    {
        var jobs = rows.SelectArray(row => row.Job);
        var invocations = jobs.Select(job => job.Invocation).Distinct().ToArray();
        var parameters = new
        {
            reservedIds = rows.SelectArray(row => row.Id),
            drawnAts = rows.SelectArray(row => (DateTimeOffset?)row.DrawnAt),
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
            tags = jobs.SelectArray(job => job.TagLines),
            traceIds = jobs.SelectArray(job => job.TraceId),
            readyTopic = (int)WakeupTopics.ReadyJobs,
        };
        statements.Add(Statement.Named(InsertJobs, parameters));
    }

    /// <summary>One job.</summary>
    /// <param name="Job">The job.</param>
    /// <param name="Id">Null until it is drawn, which the insert does at the latest.</param>
    /// <param name="DrawnAt">When the job counts as created. Null for the time of the insert.</param>
    internal readonly record struct Entry(NewJob Job, long? Id = null, DateTime? DrawnAt = null);
}
