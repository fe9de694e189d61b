using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Queues typed jobs whose time has come or whose parents have succeeded, and cancels those whose parents never will.</summary>
internal sealed class JobStager(LoopContext context, JobSettings settings)
    : BackgroundLoop(context, WakeupTopics.StagedJobs)
{
    private const int Portion = 1000;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (
            await StagingStore.TimeToNextAsync(Context.Database.Reserved) is var untilNext
            && !(untilNext <= TimeSpan.Zero)
        )
        {
            return AtMostOnePoll(untilNext);
        }

        await using var work = Context.BeginWork();
        await work.LockAsync(AdvisoryLock.JobStager, settings.Lease);
        await Statement.PlanByIndex.ExecuteAsync(work);
        var due = await StagingStore.LockDueAsync(work, Portion);
        var (edges, decided) = await DependencyStore.CheckAsync(work, Portion);

        var write = new JobWrite();
        write.Changes.AddRange(due.Select(job => Enqueue(job.Id, job.Queue, "Its time has come")));
        write.Changes.AddRange(decided.Select(Decide));
        write.Statements.Add(HangfireStatements.RemoveFromSet("retries", due.SelectArray(job => Numbers.Text(job.Id))));
        write.Statements.Add(
            HangfireStatements.RemoveFromSet("awaiting", decided.SelectArray(job => Numbers.Text(job.Id)))
        );
        write.Counters.AddRange(
            decided
                .Where(job => job.CancelledParent is not null)
                .Select(_ => new CounterChange("stats:deleted", 1, null))
        );
        work.WakeAfterCommit(JobWriteStore.Write(await work.GetConnectionAsync(stopping), [write]));
        await work.CommitAsync();

        // What was due but skipped is locked by its writer, which needs a moment.
        return due.Count + edges > 0 ? TimeSpan.Zero : TimeSpan.FromMilliseconds(20);
    }

    private static JobChange Enqueue(long id, string queue, string reason) =>
        new(id)
        {
            State = StateEntries.From(new EnqueuedState { Reason = reason }, queue),
            Move = QueueMove.Enter,
            Queue = queue,
        };

    private JobChange Decide(DecidedJob job) =>
        job switch
        {
            { CancelledParent: { } parent } => new(job.Id)
            {
                State = StateEntries.From(
                    new DeletedState { Reason = $"Job {parent}, which it runs after, was cancelled" }
                ),
                ExpireIn = settings.Retention,
                Finished = true,
            },
            { Delay: { Ticks: > 0 } delay } => new(job.Id)
            {
                State = StateEntries.From(new ScheduledState(delay)),
                Move = QueueMove.Enter,
                Queue = job.Queue,
                Delay = delay,
            },
            _ => Enqueue(job.Id, job.Queue, "The jobs that it runs after have succeeded"),
        };
}
