namespace Tandem.Jobs;

/// <summary>
/// Clears expired documents, which tells their streams. Reads do not depend on it: they skip an expired document
/// anyway.
/// </summary>
internal sealed class StateExpirer(LoopContext context) : BackgroundLoop(context)
{
    private const int BatchSize = 1000;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var cleared = await StateStore.ExpireAsync(Context.Database.Reserved, BatchSize);
        Context.Wakeups.Raise(cleared > 0 ? WakeupTopics.Log : WakeupTopics.None);
        return cleared == BatchSize ? TimeSpan.Zero : PollInterval;
    }
}
