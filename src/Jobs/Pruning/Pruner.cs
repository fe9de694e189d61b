namespace Tandem.Jobs;

/// <summary>Deletes what has outlived its retention, in batches small enough to hold no lock for long.</summary>
internal sealed class Pruner(
    LoopContext context,
    JobSettings settings,
    EventSettings events,
    PollSettings polls,
    ErrorSettings errors
) : BackgroundLoop(context)
{
    private const int BatchSize = 2000;

    // Each upload takes its chunks with it.
    private const int UploadBatchSize = 50;

    /// <summary>Runs every step. One that fails is reported, and keeps no other table from being pruned.</summary>
    public async Task PruneAsync(CancellationToken stopping)
    {
        foreach (var step in Steps(stopping))
        {
            stopping.ThrowIfCancellationRequested();
            try
            {
                await step();
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                OnFailure(exception);
            }
        }
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        await PruneAsync(stopping);
        return settings.PruneInterval;
    }

    private Func<Task>[] Steps(CancellationToken stopping)
    {
        var database = Context.Database;
        return
        [
            () => JobPruneStore.SumCountersAsync(database),
            () => JobPruneStore.PruneHangfireKeysAsync(database),
            () => JobPruneStore.PruneQueueStartsAsync(database),
            () => JobPruneStore.PruneBatchesAsync(database),
            () => BoundaryStore.PruneAsync(database),
            () => NodeStore.PruneAsync(database),
            () => DrainAsync(JobPruneStore.PruneJobsAsync, stopping),
            () => DrainAsync(IdempotencyStore.PruneAsync, stopping),
            () => DrainAsync(RateWindows.PruneAsync, stopping),
            () => DrainAsync(StreamTicketStore.PruneAsync, stopping),
            () => UploadStore.PruneAsync(database, UploadBatchSize),
            () => DrainAsync(PruneEventsAsync, stopping),
            () => DrainAsync(PruneValuesAsync, stopping),
            () => DrainAsync((_, limit) => PruneErrorsAsync(limit), stopping),
            () => EventStore.VacuumInboxAsync(database),
            () => PollStore.PruneAsync(database, polls.BindingRetention),
        ];
    }

    private Task<int> PruneEventsAsync(ISqlSession session, int limit) =>
        EventStore.PruneEventsAsync(session, events.Retention, limit);

    private Task<int> PruneValuesAsync(ISqlSession session, int limit) =>
        EventStore.PruneValuesAsync(session, events.ChangeRetention, limit);

    private async Task<int> PruneErrorsAsync(int limit)
    {
        await using var work = new UnitOfWork(Context.Database.Shared, Context.Wakeups, WorkOwner.Creator);
        await work.LockAsync(AdvisoryLock.ErrorGrouping, settings.Lease);
        var pruned = await ErrorStore.PruneAsync(work, errors.Retention.BySeverity(), errors.SamplesPerPattern, limit);
        await work.CommitAsync();
        return pruned;
    }

    private async Task DrainAsync(Func<ISqlSession, int, Task<int>> prune, CancellationToken stopping)
    {
        while (await prune(Context.Database, BatchSize) == BatchSize)
        {
            stopping.ThrowIfCancellationRequested();
        }
    }
}
