namespace Tandem.Jobs;

/// <summary>Writes the beginnings and outcomes of runs, in batches where it can.</summary>
/// <remarks>A result <em>counts</em> only if the poll's claim and definition are still those of its run.</remarks>
internal sealed class PollRecorder(Database database, Wakeups wakeups, PollSettings settings)
{
    // After a run that began later than this, readers are woken even though the value is the same.
    private const int LateRunMs = 1000;

    private readonly Batcher<PollOutcome, bool?> _outcomes = new(outcomes =>
        PollRunStore.FinishAsync(database.Reserved, outcomes, waitsForLocks: false)
    );

    private readonly Batcher<(string Id, Guid Claim), PollRun?> _renewals = new(async claims =>
    {
        var renewed = await PollRunStore.RenewAsync(database.Reserved, claims, settings.Lease);
        var runsByClaim = renewed.ToLookup(run => run.Claim);
        return claims.SelectArray(claim => runsByClaim[claim.Claim].FirstOrDefault());
    });

    /// <summary>Renews the claim of a poll whose job is starting. Null if the job has lost that claim.</summary>
    public Task<PollRun?> BeginAsync(string id, Guid claim) => _renewals.AddAsync((id, claim));

    /// <summary>Gives up a claim without recording a result.</summary>
    public Task ReleaseAsync(PollRun run) => FinishAsync(new PollOutcome(run));

    /// <summary>Records an outcome, and returns whether its result counts.</summary>
    public async Task<bool> FinishAsync(PollOutcome outcome)
    {
        // A batch skips a locked row, so as not to hold up the others. That outcome then waits for the lock alone.
        var counts = await _outcomes.AddAsync(outcome) ?? await FinishAloneAsync(database, outcome);
        wakeups.Raise(TopicsToWake(outcome));
        wakeups.RaiseLocally(WakeupTopics.Polls);
        return counts;
    }

    /// <summary>
    /// Records an outcome in one commit with what the poll's function wrote and with its event, and returns whether
    /// its result counts. If it does not, the writes and the event are dropped.
    /// </summary>
    public async Task<bool> FinishWithWorkAsync(PollOutcome outcome, UnitOfWork work, Func<Task> publishEvent)
    {
        if (!await FinishAloneAsync(work, outcome))
        {
            await work.RollbackAsync();
            await ReleaseAsync(outcome.Run);
            return false;
        }

        await publishEvent();
        work.WakeAfterCommit(TopicsToWake(outcome));
        await work.CommitAsOwnerAsync();
        wakeups.RaiseLocally(WakeupTopics.Polls);
        return true;
    }

    private static async Task<bool> FinishAloneAsync(ISqlSession session, PollOutcome outcome)
    {
        var counts = await PollRunStore.FinishAsync(session, [outcome], waitsForLocks: true);
        return counts[0] ?? false;
    }

    private static WakeupTopics TopicsToWake(PollOutcome outcome)
    {
        if (outcome.Value is not null)
        {
            return WakeupTopics.Log | WakeupTopics.PollResults;
        }

        // A poll that is released without a result is due again at once, and any node may take it.
        if (outcome.Duration is null)
        {
            return WakeupTopics.Polls;
        }

        if (outcome.Error is not null || outcome.Run.ConsecutiveFailures > 0 || outcome.Run.LatenessMs > LateRunMs)
        {
            return WakeupTopics.PollResults;
        }

        // Only the value's age has changed, and the readers' regular refresh is soon enough for that.
        return WakeupTopics.None;
    }
}
