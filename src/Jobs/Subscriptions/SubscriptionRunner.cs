namespace Tandem.Jobs;

/// <summary>Keeps the subscriptions at the end of the log.</summary>
internal sealed class SubscriptionRunner(LoopContext context, Subscriptions subscriptions)
    : BackgroundLoop(context, WakeupTopics.Events)
{
    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var pool = Context.Database.Reserved;
        if (await SubscriptionStore.AnyAsync(pool))
        {
            await LogStore.SequenceAsync(pool);
            if (await SubscriptionStore.IsBehindAsync(pool))
            {
                await using var work = Context.BeginWork();
                var (through, head) = await subscriptions.AdvanceAsync(work);
                await work.CommitAsync();
                if (through < head)
                {
                    return TimeSpan.Zero;
                }
            }
        }

        // In a busy moment, events gather instead of getting a round each.
        await Task.Delay(20, stopping);
        return PollInterval;
    }
}
