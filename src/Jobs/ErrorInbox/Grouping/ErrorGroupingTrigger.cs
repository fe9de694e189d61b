namespace Tandem.Jobs;

/// <summary>Enqueues one grouping job for the cluster whenever there are events without a pattern.</summary>
internal sealed class ErrorGroupingTrigger(LoopContext context, JobFactory factory)
    : BackgroundLoop(context, WakeupTopics.Errors)
{
    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (await ErrorStore.HasUngroupedAsync(Context.Database.Reserved))
        {
            await using (var work = Context.BeginWork())
            {
                await JobLifecycle.EnqueueAsync(
                    work,
                    [factory.Create(new GroupErrors(), null) with { UniqueKey = GroupErrors.UniqueKey }]
                );
                await work.CommitAsync();
            }

            // In a storm, events gather for a moment instead of getting a job each.
            await Task.Delay(100, stopping);
        }

        return 5 * PollInterval;
    }
}
