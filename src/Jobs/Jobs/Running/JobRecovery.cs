using System.Diagnostics;
using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>Takes over the claims of workers that have died or frozen.</summary>
/// <remarks>
/// <see cref="ClaimStore.ClaimExpired"/> shuts the old worker out. A typed job that was running has then failed an
/// attempt. A plain one has not, as on stock Hangfire: like a job that had not started, it goes to the front of its queue.
/// </remarks>
internal sealed class JobRecovery(LoopContext context, TandemJobStorage storage) : BackgroundLoop(context)
{
    private const int RoundsPerLease = 8;

    private readonly TimeSpan _lease = storage.Settings.Lease;
    private readonly FullPasses _passes = new(shortestPause: TimeSpan.Zero);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        // Hangfire's state changes block, so they get a thread of their own.
        if (_passes.IsDue)
        {
            await Task.Factory.StartNew(RecoverAll, stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        return ClampToPollInterval(_lease / RoundsPerLease);
    }

    private static bool IsTemporary(Exception exception) =>
        DatabaseErrors.IsTransient(exception)
        || DatabaseErrors.IsFenced(exception)
        || exception is DistributedLockTimeoutException;

    private void RecoverAll()
    {
        while (storage.Leases.Clock.FindExpiredBefore() is { } expiredBefore)
        {
            var startedAt = Stopwatch.GetTimestamp();
            var jobs = ClaimStore.ClaimExpired(Context.Database.Reserved, _lease, expiredBefore);
            if (jobs.Count == 0)
            {
                _passes.OnPassed(startedAt);
                return;
            }

            Recover(jobs.ConvertAll(job => new JobClaim(job, storage.Dispatchers.Own) { IsRecovery = true }));
        }
    }

    private void Recover(List<JobClaim> claims)
    {
        try
        {
            foreach (var claim in claims)
            {
                storage.Dispatchers.Own.Hold(claim);
            }

            var running = claims.FindAll(claim => claim.Tracked.State == ProcessingState.StateName);
            foreach (var claim in running)
            {
                CountCrash(claim);
            }

            var unsettled = claims.FindAll(claim => !claim.IsSettled);
            storage.Dispatchers.Own.HandBack(unsettled, JobWriteStore.RecoveredRank);
        }
        finally
        {
            foreach (var claim in claims)
            {
                claim.Dispose();
            }
        }
    }

    private void CountCrash(JobClaim claim)
    {
        var crashes = claim.Crashes + 1;
        var isLastCrash = crashes >= storage.Settings.MaxCrashes;
        var message = isLastCrash
            ? $"The job's worker was lost {crashes} times (Tandem:Jobs:MaxCrashes), so the job may be what kills it."
            : "The job's worker stopped renewing its lease: its process died or froze, or lost the database.";
        var cause = new TandemException(ErrorCodes.WorkerLost, message);

        if (claim.IsPlain && !isLastCrash)
        {
            var operation = claim.Tracked.Job?.ToString() ?? "unknown";
            Context.Errors.Handle(
                cause,
                new ErrorOrigin(operation, "job", new { id = claim.JobId, queue = claim.Queue })
            );
            return;
        }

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
            catch (Exception exception) when (!wasFenced && DatabaseErrors.IsFenced(exception))
            {
                // One more try, which takes the job's lock and reads it again.
                wasFenced = true;
            }
            catch (Exception exception) when (useFilters && !IsTemporary(exception))
            {
                // A filter of the app's would throw again at every round, and hold up the jobs behind this one.
                Context.Errors.Handle(exception, new ErrorOrigin("job recovery", "job", new { id = claim.JobId }));
                useFilters = false;
            }
        }
    }

    private void ChangeToFailed(JobClaim claim, Exception cause, bool useFilters)
    {
        var filters = useFilters ? storage.Filters : new JobFilterProviderCollection();
        using var connection = new JobConnection(storage, work: null) { Claim = claim };
        var failed = new FailedState(cause) { Reason = "Its worker was lost" };
        var change = new StateChangeContext(storage, connection, claim.JobId, failed, ProcessingState.StateName);
        new BackgroundJobStateChanger(filters).ChangeState(change);
    }
}
