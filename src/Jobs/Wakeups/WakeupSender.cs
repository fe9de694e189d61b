namespace Tandem.Jobs;

/// <summary>Passes this node's wake-ups on to the others.</summary>
internal sealed class WakeupSender(LoopContext context) : BackgroundLoop(context)
{
    // The first wake-up after a quiet time is sent at once. Those that follow within this time are sent together.
    private static readonly TimeSpan MinSendInterval = TimeSpan.FromMilliseconds(5);

    protected override bool RunsOnThisNode => true;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        await Context.Wakeups.SendAsync(stopping);
        return MinSendInterval;
    }
}
