using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>Takes over the claims of workers that have died or frozen. A job that was running has failed an attempt; the others have not.</summary>
internal sealed class JobRecovery(LoopContext context, TandemJobStorage storage) : BackgroundLoop(context)
{
    private readonly TimeSpan _lease = storage.Settings.Lease;
    private long _connectedSince;
    private long? _lastRound;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        // After an outage every lease has run out, though its holder may be alive. Holders get time to renew first.
        await Context.Database.PingAsync();
        var now = Environment.TickCount64;
        _connectedSince = now - _lastRound <= _lease.TotalMilliseconds / 2 ? _connectedSince : now;
        _lastRound = now;
        if (now - _connectedSince >= _lease.TotalMilliseconds / 2)
        {
            await Task.Factory.StartNew(RecoverAll, stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        return AtMostOnePoll(_lease / 8);
    }

    private static bool WillPass(Exception exception) =>
        DatabaseErrors.IsTransient(exception)
        || JobWriteStore.IsFenced(exception)
        || exception is DistributedLockTimeoutException;

    private void RecoverAll()
    {
        var dispatcher = storage.Dispatcher;
        while (
            ClaimStore
                .ClaimExpired(Context.Database.Reserved, _lease)
                .ConvertAll(job => new JobClaim(job, dispatcher) { IsRecovery = true })
                is [_, ..] claims
        )
        {
            try
            {
                claims.ForEach(dispatcher.Hold);
                claims.FindAll(claim => claim.Known.State == ProcessingState.StateName).ForEach(FailAttempt);
                dispatcher.HandBack(claims.FindAll(claim => !claim.IsSettled), JobWriteStore.RecoveredRank);
            }
            finally
            {
                claims.ForEach(claim => claim.Dispose());
            }
        }
    }

    private void FailAttempt(JobClaim claim)
    {
        var crashes = claim.Crashes + 1;
        var isLast = crashes >= storage.Settings.MaxCrashes;
        var cause = new TandemException(
            ErrorCodes.WorkerLost,
            isLast
                ? $"The job's worker was lost {crashes} times (Tandem:Jobs:MaxCrashes), so the job may be what kills it."
                : "The job's worker stopped renewing its lease: its process died or froze, or lost the database."
        );

        // Without filters, nothing turns the failure into a retry.
        for (var (hasFilters, isContended) = (!isLast, false); ; )
        {
            try
            {
                using var connection = new JobConnection(storage, null) { Claim = claim };
                var filters = hasFilters
                    ? new JobFilterProviderCollection(
                        storage.Filters,
                        new JobFilterCollection { { new RetryAtOnce(), int.MaxValue } }
                    )
                    : [];
                new BackgroundJobStateChanger(filters).ChangeState(
                    new(
                        storage,
                        connection,
                        claim.JobId,
                        new FailedState(cause) { Reason = "Its worker was lost" },
                        ProcessingState.StateName
                    )
                );
                return;
            }
            catch (Exception exception) when (!isContended && JobWriteStore.IsFenced(exception))
            {
                // The next try takes the job's lock and reads it again.
                isContended = true;
            }
            catch (Exception exception) when (hasFilters && !WillPass(exception))
            {
                // A filter of the app's would throw again at every round, and hold up the jobs behind this one.
                Context.Errors.Handle(exception, new("job recovery", "job", new { jobId = claim.JobId }));
                hasFilters = false;
            }
        }
    }

    // A plain job has waited out the lease already, so it skips the delay that Hangfire's retry filter chose.
    private sealed class RetryAtOnce : IElectStateFilter
    {
        public void OnStateElection(ElectStateContext context)
        {
            if (context.CandidateState is ScheduledState retry)
            {
                context.CandidateState = new EnqueuedState { Reason = retry.Reason };
            }
        }
    }
}
