using Hangfire.States;

namespace Tandem.Jobs;

internal sealed class JobClient(
    UnitOfWork work,
    Database database,
    JobFactory factory,
    SecretVault vault,
    TandemJobStorage storage
) : IJobs
{
    private static readonly string[] Unfinished = JobStates.HangfireNamesOf(
        JobState.Scheduled,
        JobState.Waiting,
        JobState.Queued,
        JobState.Running
    );
    private static readonly string[] Retryable = JobStates.HangfireNamesOf(JobState.Failed, JobState.Cancelled);

    // Reading opens no transaction, but sees the one that is open.
    private ISqlSession Reader => work.HasWork ? work : database;

    public void Enqueue(object args, JobOptions? options = null)
    {
        var job = factory.Create(args, options);
        work.Pending<PendingJobs>().Jobs.Add(job);
    }

    public async Task<long> EnqueueAsync(object args, JobOptions? options = null) =>
        (await InsertAsync([factory.Create(args, options)]))[0].Id;

    public async Task<JobBatch> EnqueueBatchAsync(
        IEnumerable<object> jobs,
        object? then = null,
        JobOptions? options = null
    )
    {
        NewJob[] members = [.. jobs.Select(args => factory.Create(args, options))];
        var followUp = then is null ? null : factory.Create(then, null);
        if (options?.UniqueKey is not { } key)
        {
            return (await InsertBatchAsync(members, followUp)).Batch;
        }

        if (members.Length == 0)
        {
            // The follow-up is all that there is to keep unique.
            return (
                await InsertBatchAsync([], then is null ? null : factory.Create(then, new() { UniqueKey = key }))
            ).Batch;
        }

        return await InsertUniqueBatchAsync(members, followUp, key);
    }

    public Task<InsertedJob[]> InsertAsync(IReadOnlyList<NewJob> jobs) => JobLifecycle.EnqueueAsync(work, jobs);

    /// <summary>Inserts a batch in which each job has its own unique key, if any.</summary>
    /// <returns>The batch, and the ids of the jobs that stand in for requested ones.</returns>
    public async Task<(JobBatch Batch, long[] StandIns)> InsertBatchAsync(IReadOnlyList<NewJob> jobs, NewJob? then)
    {
        if (then?.UniqueKey is { } key && jobs.Any(job => job.UniqueKey == key))
        {
            throw FieldErrors.Single(
                "then.uniqueKey",
                "A job of the batch has this key, so the follow-up would never run. Give it another."
            );
        }

        var batchId = await JobStore.CreateBatchAsync(work);
        var members = await InsertAsync(jobs.SelectArray(job => job with { BatchId = batchId }));
        var ids = members.SelectArray(job => job.Id);
        var followUp = await InsertFollowUpAsync(batchId, ids, then);

        var all = followUp is null ? members : members.Append(followUp.Value);
        return (new JobBatch(batchId, ids, followUp?.Id), [.. all.Where(job => !job.IsNew).Select(job => job.Id)]);
    }

    public async Task<JobInfo?> FindAsync(long id) =>
        await JobStore.FindAsync(Reader, id) is { } row ? JobHistory.DescribeInClear(row, vault) : null;

    public async Task<JobRow> RequireRowAsync(long id) =>
        await JobStore.FindAsync(Reader, id) ?? throw TandemException.NotFound("job", id);

    public async Task<JobInfo> CancelAsync(long id) => JobHistory.DescribeInClear(await CancelRowAsync(id), vault);

    public Task<JobRow> CancelRowAsync(long id) =>
        ChangeAsync(id, new DeletedState { Reason = "Cancelled" }, Unfinished, "cancelled");

    public async Task<JobInfo> RetryAsync(long id) =>
        JobHistory.DescribeInClear(await RetryRowAsync(id, mayNameQueue: _ => true), vault);

    /// <param name="id">The job to retry.</param>
    /// <param name="mayNameQueue">Whether a refusal may name a job of this queue.</param>
    public Task<JobRow> RetryRowAsync(long id, Func<string, bool> mayNameQueue) =>
        work.NestAsync(async () =>
        {
            var job = await ChangeAsync(id, new EnqueuedState { Reason = "Retried by hand" }, Retryable, "retried");
            if (await UniqueKeyStore.FindRivalAsync(work, job) is { } rival)
            {
                var holder = mayNameQueue(rival.Queue) ? $"job {rival.Id}" : "another job";
                throw new TandemException(
                    ErrorCodes.JobStateForbids,
                    $"Job {id} cannot be retried while {holder}, which has the same unique key, is unfinished."
                );
            }

            return job;
        });

    public Task SetQueueLimitsAsync(string queue, QueueLimits limits)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.Problem(queue));
        limits.Check(errors);
        errors.ThrowIfAny();
        return QueueStore.SetLimitsAsync(
            work,
            new(
                queue,
                Paused: false,
                limits.Concurrency,
                limits.PerKeyConcurrency,
                limits.RateLimit?.Limit,
                limits.RateLimit?.Per
            )
        );
    }

    public Task SetQueuePausedAsync(string queue, bool paused) =>
        QueueStore.SetPausedAsync(work, Names.Require(queue, "name"), paused);

    private async Task<JobBatch> InsertUniqueBatchAsync(NewJob[] jobs, NewJob? then, string key)
    {
        // The first job asks for the key as any job would, and the batch then keeps it for all.
        var batchId = await JobStore.CreateBatchAsync(work);
        var first = (await InsertAsync([jobs[0] with { BatchId = batchId }]))[0];
        if (!first.IsNew)
        {
            return await FindStandInBatchAsync(key, first.Id, batchId);
        }

        await UniqueKeyStore.HoldForBatchAsync(work, key, batchId);
        var others = await InsertAsync(
            jobs[1..].SelectArray(job => job with { BatchId = batchId, SharesBatchKey = true })
        );
        long[] ids = [first.Id, .. others.Select(job => job.Id)];
        var followUp = await InsertFollowUpAsync(batchId, ids, then);
        return new JobBatch(batchId, ids, followUp?.Id);
    }

    private async Task<JobBatch> FindStandInBatchAsync(string key, long holderId, long emptyBatchId)
    {
        if (await UniqueKeyStore.FindBatchOfHolderAsync(work, key, holderId) is not { } batchId)
        {
            // A lone job holds the key.
            return new JobBatch(emptyBatchId, [holderId], ThenId: null);
        }

        await JobStore.DeleteBatchAsync(work, emptyBatchId);
        var batch = await JobStore.FindBatchAsync(work, batchId);
        return new JobBatch(batchId, await JobStore.ListBatchJobsAsync(work, batchId), batch?.ThenJobId);
    }

    private async Task<InsertedJob?> InsertFollowUpAsync(long batchId, long[] parents, NewJob? then)
    {
        if (then is null)
        {
            return null;
        }

        var followUp = (await InsertAsync([then with { After = [.. then.After, .. parents] }]))[0];
        await JobStore.SetFollowUpAsync(work, batchId, followUp.Id);
        return followUp;
    }

    // Through Hangfire's state machine, so that filters and continuations see the change as they see the dashboard's.
    private async Task<JobRow> ChangeAsync(long id, IState state, string[] from, string verb)
    {
        if (work.Owner.JobId == id)
        {
            throw new TandemException(
                ErrorCodes.JobStateForbids,
                $"Job {id} cannot be {verb} by its own handler. Return, or throw."
            );
        }

        _ = await JobStore.FindAsync(work, id) ?? throw TandemException.NotFound("job", id);
        using var connection = storage.GetConnection(work);
        var applied = new BackgroundJobStateChanger(storage.Filters).ChangeState(
            new(storage, connection, Numbers.Text(id), state, from)
        );
        var job = await RequireRowAsync(id);
        if (applied is null)
        {
            var current = JobStates.From(job.State);
            throw new TandemException(
                ErrorCodes.JobStateForbids,
                $"Job {id} is {Words.Of(current)}, so it cannot be {verb}."
            ).WithData("state", current);
        }

        return job;
    }

    private sealed class PendingJobs : IPendingWrites
    {
        public List<NewJob> Jobs { get; } = [];

        public Task FlushAsync(UnitOfWork work) => EnqueueStore.InsertAsync(work, Jobs);
    }
}
