namespace Tandem.Jobs;

/// <summary>Passes this node's wake-ups on to the others.</summary>
internal sealed class WakeupSender(LoopContext context) : BackgroundLoop(context)
{
    protected override bool RunsHere => true;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        await Context.Wakeups.SendAsync(stopping);

        // The first wake-up after a lull leaves at once; under load, those of the next moments leave together.
        return TimeSpan.FromMilliseconds(5);
    }
}
