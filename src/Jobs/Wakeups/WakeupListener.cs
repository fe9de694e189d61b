namespace Tandem.Jobs;

/// <summary>
/// Keeps the node's one listening connection open. A pooler would pass its notifications to other clients, so behind
/// one the loops only poll.
/// </summary>
internal sealed class WakeupListener(LoopContext context) : BackgroundLoop(context)
{
    protected override bool RunsOnThisNode => !Context.Database.IsBehindPooler;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        await Context.Wakeups.ListenAsync(stopping);
        return TimeSpan.Zero;
    }
}
