using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>Takes over the claims of workers that have died or frozen.</summary>
/// <remarks>
/// <see cref="ClaimStore.ClaimExpired"/> shuts the old worker out. A job that was running has then failed an attempt.
/// One that had not started goes back to the front of its queue.
/// </remarks>
internal sealed class JobRecovery(LoopContext context, TandemJobStorage storage) : BackgroundLoop(context)
{
    private const int RoundsPerLease = 8;

    private readonly TimeSpan _lease = storage.Settings.Lease;
    private long _connectedSince;
    private long? _lastPingTime;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        // After an outage every lease has run out, though its holder may be alive. So holders get time to renew first.
        if (await HasBeenConnectedForHalfALeaseAsync())
        {
            // Hangfire's state changes block, so they get a thread of their own.
            await Task.Factory.StartNew(RecoverAll, stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        return ClampToPollInterval(_lease / RoundsPerLease);
    }

    private static bool IsTemporary(Exception exception) =>
        DatabaseErrors.IsTransient(exception)
        || JobWriteStore.IsFenced(exception)
        || exception is DistributedLockTimeoutException;

    private async Task<bool> HasBeenConnectedForHalfALeaseAsync()
    {
        await Context.Database.PingAsync();
        var now = Environment.TickCount64;
        var halfLeaseMs = _lease.TotalMilliseconds / 2;

        // A long gap between two successful pings counts as an outage.
        if (_lastPingTime is null || now - _lastPingTime > halfLeaseMs)
        {
            _connectedSince = now;
        }

        _lastPingTime = now;
        return now - _connectedSince >= halfLeaseMs;
    }

    private void RecoverAll()
    {
        while (true)
        {
            var jobs = ClaimStore.ClaimExpired(Context.Database.Reserved, _lease);
            if (jobs.Count == 0)
            {
                return;
            }

            Recover(jobs.ConvertAll(job => new JobClaim(job, storage.Dispatcher) { IsRecovery = true }));
        }
    }

    private void Recover(List<JobClaim> claims)
    {
        try
        {
            foreach (var claim in claims)
            {
                storage.Dispatcher.Hold(claim);
            }

            var running = claims.FindAll(claim => claim.Tracked.State == ProcessingState.StateName);
            foreach (var claim in running)
            {
                FailAttempt(claim);
            }

            var unsettled = claims.FindAll(claim => !claim.IsSettled);
            storage.Dispatcher.HandBack(unsettled, JobWriteStore.RecoveredRank);
        }
        finally
        {
            foreach (var claim in claims)
            {
                claim.Dispose();
            }
        }
    }

    private void FailAttempt(JobClaim claim)
    {
        var crashes = claim.Crashes + 1;
        var isLastCrash = crashes >= storage.Settings.MaxCrashes;
        var message = isLastCrash
            ? $"The job's worker was lost {crashes} times (Tandem:Jobs:MaxCrashes), so the job may be what kills it."
            : "The job's worker stopped renewing its lease: its process died or froze, or lost the database.";
        var cause = new TandemException(ErrorCodes.WorkerLost, message);

        // It is a filter that turns a failure into a retry, so without filters the job fails for good.
        var useFilters = !isLastCrash;
        var wasFenced = false;
        while (true)
        {
            try
            {
                ChangeToFailed(claim, cause, useFilters);
                return;
            }
            catch (Exception exception) when (!wasFenced && JobWriteStore.IsFenced(exception))
            {
                // One more try, which takes the job's lock and reads it again.
                wasFenced = true;
            }
            catch (Exception exception) when (useFilters && !IsTemporary(exception))
            {
                // A filter of the app's would throw again at every round, and hold up the jobs behind this one.
                Context.Errors.Handle(exception, new ErrorOrigin("job recovery", "job", new { jobId = claim.JobId }));
                useFilters = false;
            }
        }
    }

    private void ChangeToFailed(JobClaim claim, Exception cause, bool useFilters)
    {
        var filters = new JobFilterProviderCollection();
        if (useFilters)
        {
            filters.Add(storage.Filters);
            filters.Add(RetryAtOnce.AfterAllOtherFilters());
        }

        using var connection = new JobConnection(storage, work: null) { Claim = claim };
        var failed = new FailedState(cause) { Reason = "Its worker was lost" };
        var change = new StateChangeContext(storage, connection, claim.JobId, failed, ProcessingState.StateName);
        new BackgroundJobStateChanger(filters).ChangeState(change);
    }

    // A plain job has waited out the lease already, so it skips the delay that Hangfire's retry filter chose.
    private sealed class RetryAtOnce : IElectStateFilter
    {
        public static JobFilterCollection AfterAllOtherFilters()
        {
            var filters = new JobFilterCollection();
            filters.Add(new RetryAtOnce(), order: int.MaxValue);
            return filters;
        }

        public void OnStateElection(ElectStateContext context)
        {
            if (context.CandidateState is ScheduledState retry)
            {
                context.CandidateState = new EnqueuedState { Reason = retry.Reason };
            }
        }
    }
}
