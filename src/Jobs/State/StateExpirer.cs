namespace Tandem.Jobs;

/// <summary>Clears the documents whose time is up, which tells their streams. Reads stop seeing them without it.</summary>
internal sealed class StateExpirer(LoopContext context) : BackgroundLoop(context)
{
    private const int Portion = 1000;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var cleared = await StateStore.ExpireAsync(Context.Database.Reserved, Portion);
        Context.Wakeups.Raise(cleared > 0 ? WakeupTopics.Log : WakeupTopics.None);
        return cleared == Portion ? TimeSpan.Zero : PollInterval;
    }
}
