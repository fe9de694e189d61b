namespace Tandem.Jobs;

/// <summary>Makes jobs with a concurrency key ready as their key has room. Until then they cost workers nothing.</summary>
internal sealed class KeyAdmitter(LoopContext context) : BackgroundLoop(context, WakeupTopics.JobsAwaitingKey)
{
    private const int BatchSize = 2000;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var (marks, admitted) = await StagingStore.AdmitAsync(Context.Database.Reserved, BatchSize);
        if (admitted > 0)
        {
            Context.Wakeups.Raise(WakeupTopics.ReadyJobs);
        }

        var mayHaveMore = marks == BatchSize;
        return mayHaveMore ? TimeSpan.Zero : PollInterval;
    }
}
