using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Enqueues, reads, cancels and retries jobs in the scope's unit of work.</summary>
/// <remarks>The <c>…RowAsync</c> methods are for routes, which mask what their caller may not see.</remarks>
internal sealed class JobClient(
    UnitOfWork work,
    Database database,
    JobFactory factory,
    SecretVault vault,
    TandemJobStorage storage
) : IJobs
{
    private static readonly string[] CancellableStates = JobStates.HangfireNamesOf(
        JobState.Scheduled,
        JobState.Waiting,
        JobState.Queued,
        JobState.Running
    );

    private static readonly string[] RetryableStates = JobStates.HangfireNamesOf(JobState.Failed, JobState.Cancelled);

    // Reading opens no transaction, but sees the one that is open.
    private ISqlSession ReadSession => work.HasWork ? work : database;

    public void Enqueue(object args, JobOptions? options = null)
    {
        var job = factory.Create(args, options);
        work.GetOrAddPending<PendingJobs>().Jobs.Add(job);
    }

    public async Task<long> EnqueueAsync(object args, JobOptions? options = null)
    {
        var inserted = await InsertAsync([factory.Create(args, options)]);
        return inserted[0].Id;
    }

    public async Task<JobBatch> EnqueueBatchAsync(
        IEnumerable<object> jobs,
        object? then = null,
        JobOptions? options = null
    )
    {
        var members = jobs.Select(args => factory.Create(args, options)).ToArray();
        var followUp = then is null ? null : factory.Create(then, options: null);
        var key = options?.UniqueKey;
        if (key is not null && members.Length > 0)
        {
            return await JobBatches.InsertUniqueAsync(work, members, followUp, key);
        }

        if (key is not null && then is not null)
        {
            // The batch is empty, so the follow-up is all that there is to keep unique.
            followUp = factory.Create(then, new JobOptions { UniqueKey = key });
        }

        var (batch, _) = await InsertBatchAsync(members, followUp);
        return batch;
    }

    public Task<InsertedJob[]> InsertAsync(IReadOnlyList<NewJob> jobs) => JobLifecycle.EnqueueAsync(work, jobs);

    /// <inheritdoc cref="JobBatches.InsertAsync"/>
    public Task<(JobBatch Batch, long[] StandIns)> InsertBatchAsync(IReadOnlyList<NewJob> jobs, NewJob? then) =>
        JobBatches.InsertAsync(work, jobs, then);

    public async Task<JobInfo?> FindAsync(long id)
    {
        var job = await JobStore.FindAsync(ReadSession, id);
        return job is null ? null : JobHistory.DescribeInClear(job, vault);
    }

    public async Task<JobRow> RequireRowAsync(long id) =>
        await JobStore.FindAsync(ReadSession, id) ?? throw TandemException.NotFound("job", id);

    public async Task<JobInfo> CancelAsync(long id)
    {
        var job = await CancelRowAsync(id);
        return JobHistory.DescribeInClear(job, vault);
    }

    public Task<JobRow> CancelRowAsync(long id) =>
        ChangeStateAsync(id, new DeletedState { Reason = "Cancelled" }, CancellableStates, verb: "cancelled");

    public Task<JobRow> RunNowAsync(long id) =>
        ChangeStateAsync(
            id,
            new EnqueuedState { Reason = "Started early by hand" },
            [ScheduledState.StateName],
            verb: "started early"
        );

    public async Task<JobInfo> RetryAsync(long id)
    {
        var job = await RetryRowAsync(id, mayNameQueue: _ => true);
        return JobHistory.DescribeInClear(job, vault);
    }

    /// <summary>Retries under a savepoint, so that a refusal undoes the state change.</summary>
    /// <param name="id">The job to retry.</param>
    /// <param name="mayNameQueue">Whether a refusal may name a job of this queue.</param>
    public Task<JobRow> RetryRowAsync(long id, Func<string, bool> mayNameQueue) =>
        work.NestAsync(() => RetryUnlessKeyIsTakenAsync(id, mayNameQueue));

    public Task SetQueueLimitsAsync(string queue, QueueLimits limits)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.FindNameError(queue));
        limits.Check(errors);
        errors.ThrowIfAny();

        var row = new QueueRow(
            queue,
            Paused: false,
            limits.Concurrency,
            limits.PerKeyConcurrency,
            limits.RateLimit?.Limit,
            limits.RateLimit?.Per
        );
        return QueueStore.SetLimitsAsync(work, row);
    }

    public Task SetQueuePausedAsync(string queue, bool paused) =>
        QueueStore.SetPausedAsync(work, Names.Require(queue, "name"), paused);

    private async Task<JobRow> RetryUnlessKeyIsTakenAsync(long id, Func<string, bool> mayNameQueue)
    {
        var enqueued = new EnqueuedState { Reason = "Retried by hand" };
        var job = await ChangeStateAsync(id, enqueued, RetryableStates, verb: "retried");

        var conflicting = await UniqueKeyStore.FindConflictingJobAsync(work, job);
        if (conflicting is not null)
        {
            var holder = mayNameQueue(conflicting.Queue) ? $"job {conflicting.Id}" : "another job";
            throw new TandemException(
                ErrorCodes.JobStateForbids,
                $"Job {id} cannot be retried while {holder}, which has the same unique key, is unfinished."
            );
        }

        return job;
    }

    // Goes through Hangfire's state machine, so that filters and continuations see the change as they see the dashboard's.
    private async Task<JobRow> ChangeStateAsync(long id, IState newState, string[] expectedStates, string verb)
    {
        if (work.Owner.JobId == id)
        {
            throw new TandemException(
                ErrorCodes.JobStateForbids,
                $"Job {id} cannot be {verb} by its own handler. Return, or throw."
            );
        }

        if (await JobStore.FindAsync(work, id) is null)
        {
            throw TandemException.NotFound("job", id);
        }

        using var connection = storage.GetConnection(work);
        var change = new StateChangeContext(storage, connection, Numbers.Format(id), newState, expectedStates);
        var appliedState = new BackgroundJobStateChanger(storage.Filters).ChangeState(change);

        var job = await RequireRowAsync(id);
        if (appliedState is null)
        {
            var currentState = JobStates.From(job.State);
            var message = $"Job {id} is {EnumNames.Of(currentState)}, so it cannot be {verb}.";
            throw new TandemException(ErrorCodes.JobStateForbids, message).WithData("state", currentState);
        }

        return job;
    }

    // The jobs of Enqueue, which the unit of work inserts together when it flushes.
    private sealed class PendingJobs : IPendingWrites
    {
        public List<NewJob> Jobs { get; } = [];

        public async Task FlushAsync(UnitOfWork work)
        {
            try
            {
                await EnqueueStore.AddAsync(work, Jobs);
            }
            catch (Exception exception)
            {
                // The call that has caused the flush gets this, and its caller knows nothing of these jobs.
                work.LostWrites = exception;
                throw;
            }
        }
    }
}
