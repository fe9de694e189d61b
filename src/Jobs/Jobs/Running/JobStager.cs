using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>
/// Queues typed jobs whose time has come or whose parents have succeeded, and cancels those whose parents never will.
/// </summary>
/// <remarks>It writes the states in bulk, without Hangfire's state machine, so it also keeps the dashboard's sets and counters.</remarks>
internal sealed class JobStager(LoopContext context, JobSettings settings)
    : BackgroundLoop(context, WakeupTopics.StagedJobs)
{
    private const int BatchSize = 1000;

    private static readonly TimeSpan PauseForLockedJobs = TimeSpan.FromMilliseconds(20);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var untilNext = await StagingStore.TimeToNextAsync(Context.Database.Reserved);
        if (untilNext is null || untilNext > TimeSpan.Zero)
        {
            return ClampToPollInterval(untilNext);
        }

        await using var work = Context.BeginWork();
        await work.LockAsync(AdvisoryLock.JobStager, settings.Lease);
        await Statement.PlanByIndex.ExecuteAsync(work);
        var due = await StagingStore.LockDueAsync(work, BatchSize);
        var (checkedEdges, decided) = await DependencyStore.CheckAsync(work, BatchSize);

        var write = new JobWrite();
        AddDueJobs(write, due);
        AddDecidedJobs(write, decided);

        var connection = await work.GetConnectionAsync(stopping);
        var topics = JobWriteStore.Write(connection, [write]);
        work.WakeAfterCommit(topics);
        await work.CommitAsync();

        // If something was due and yet nothing was found, another transaction has it locked and needs a moment.
        var hasProgressed = due.Count > 0 || checkedEdges > 0;
        return hasProgressed ? TimeSpan.Zero : PauseForLockedJobs;
    }

    private static void AddDueJobs(JobWrite write, List<(long Id, string Queue)> jobs)
    {
        foreach (var job in jobs)
        {
            write.Changes.Add(Enqueue(job.Id, job.Queue, "Its time has come"));
        }

        var ids = jobs.SelectArray(job => Numbers.Format(job.Id));
        write.Statements.Add(HangfireStatements.RemoveFromSet("retries", ids));
    }

    private void AddDecidedJobs(JobWrite write, List<DecidedJob> jobs)
    {
        foreach (var job in jobs)
        {
            if (job.CancelledParent is { } parentId)
            {
                write.Changes.Add(Cancel(job.Id, parentId));
                write.Counters.Add(new CounterChange("stats:deleted", Amount: 1, ExpireIn: null));
            }
            else if (job.Delay is { } delay && delay > TimeSpan.Zero)
            {
                write.Changes.Add(Schedule(job.Id, job.Queue, delay));
            }
            else
            {
                write.Changes.Add(Enqueue(job.Id, job.Queue, "The jobs that it runs after have succeeded"));
            }
        }

        var ids = jobs.SelectArray(job => Numbers.Format(job.Id));
        write.Statements.Add(HangfireStatements.RemoveFromSet("awaiting", ids));
    }

    private static JobChange Enqueue(long id, string queue, string reason) =>
        new(id)
        {
            State = StateEntries.From(new EnqueuedState { Reason = reason }, queue),
            Move = QueueMove.Enter,
            Queue = queue,
        };

    private static JobChange Schedule(long id, string queue, TimeSpan delay) =>
        new(id)
        {
            State = StateEntries.From(new ScheduledState(delay)),
            Move = QueueMove.Enter,
            Queue = queue,
            Delay = delay,
        };

    private JobChange Cancel(long id, long parentId)
    {
        var deleted = new DeletedState { Reason = $"Job {parentId}, which it runs after, was cancelled" };
        return new JobChange(id)
        {
            State = StateEntries.From(deleted),
            ExpireIn = settings.Retention,
            IsFinished = true,
        };
    }
}
