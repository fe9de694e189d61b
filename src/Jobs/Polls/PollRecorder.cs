namespace Tandem.Jobs;

/// <summary>Writes the beginnings and outcomes of runs, many to a commit.</summary>
internal sealed class PollRecorder(Database database, Wakeups wakeups, PollSettings settings)
{
    private readonly Batcher<PollOutcome, bool?> _outcomes = new(outcomes =>
        PollRunStore.FinishAsync(database.Reserved, outcomes, waits: false)
    );

    private readonly Batcher<(string Id, Guid Claim), PollRun?> _beginnings = new(async claims =>
    {
        var held = (await PollRunStore.RenewAsync(database.Reserved, claims, settings.Lease)).ToLookup(run =>
            run.Claim
        );
        return claims.SelectArray(claim => held[claim.Claim].FirstOrDefault());
    });

    /// <summary>For a job that has come to its turn. Null if its claim has passed to another.</summary>
    public Task<PollRun?> BeginAsync(string id, Guid claim) => _beginnings.AddAsync((id, claim));

    /// <summary>Returns whether the result counts.</summary>
    public async Task<bool> FinishAsync(PollOutcome outcome)
    {
        var counts = await _outcomes.AddAsync(outcome)
            ?? (await PollRunStore.FinishAsync(database, [outcome], waits: true))[0]
            ?? false;
        wakeups.Raise(WakeFor(outcome));
        wakeups.RaiseHere(WakeupTopics.Polls);
        return counts;
    }

    /// <summary>The same in one commit with what the poll's function wrote, and with its event. Those are dropped if the result does not count.</summary>
    public async Task<bool> FinishAsync(PollOutcome outcome, UnitOfWork work, Func<Task> publish)
    {
        if ((await PollRunStore.FinishAsync(work, [outcome], waits: true))[0] != true)
        {
            await work.RollbackAsync();
            return await FinishAsync(new(outcome.Run));
        }

        await publish();
        work.WakeAfterCommit(WakeFor(outcome));
        await work.CompleteAsync();
        wakeups.RaiseHere(WakeupTopics.Polls);
        return true;
    }

    // Readers learn of an unchanged result only by its age, for which their own refresh is soon enough.
    private static WakeupTopics WakeFor(PollOutcome outcome) =>
        outcome.Value is not null ? WakeupTopics.Log | WakeupTopics.PollResults
        : outcome.Duration is null ? WakeupTopics.Polls
        : outcome.Error is not null || outcome.Run.Failures > 0 || outcome.Run.LatenessMs > 1000
            ? WakeupTopics.PollResults
        : WakeupTopics.None;
}
