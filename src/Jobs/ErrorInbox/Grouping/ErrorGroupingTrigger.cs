namespace Tandem.Jobs;

/// <summary>Enqueues one grouping job for the cluster whenever there are events without a pattern.</summary>
internal sealed class ErrorGroupingTrigger(LoopContext context, JobFactory factory)
    : BackgroundLoop(context, WakeupTopics.Errors)
{
    // In a storm, events gather for this long instead of getting a job each.
    private static readonly TimeSpan GatheringDelay = TimeSpan.FromMilliseconds(100);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (await ErrorStore.HasUngroupedAsync(Context.Database.Reserved))
        {
            await EnqueueGroupingAsync();
            await Task.Delay(GatheringDelay, stopping);
        }

        // Storing an event wakes this loop, so it seldom needs to look by itself.
        return 5 * PollInterval;
    }

    private async Task EnqueueGroupingAsync()
    {
        await using var work = Context.BeginWork();
        var job = factory.Create(new GroupErrors(), options: null) with { UniqueKey = GroupErrors.UniqueKey };
        await JobLifecycle.EnqueueAsync(work, [job]);
        await work.CommitAsync();
    }
}
