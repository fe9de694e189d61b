namespace Tandem.Jobs;

/// <summary>Lets jobs with a concurrency key into their queue as their key has room. The rest cost workers nothing.</summary>
internal sealed class KeyAdmitter(LoopContext context) : BackgroundLoop(context, WakeupTopics.HeldJobs)
{
    private const int Portion = 2000;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var (marks, admitted) = await StagingStore.AdmitAsync(Context.Database.Reserved, Portion);
        Context.Wakeups.Raise(admitted > 0 ? WakeupTopics.ReadyJobs : WakeupTopics.None);
        return marks == Portion ? TimeSpan.Zero : PollInterval;
    }
}
