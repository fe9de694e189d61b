using Hangfire.Common;
using Hangfire.States;
using Hangfire.Storage;

namespace Tandem.Jobs;

/// <summary>Applies a typed job's retry strategy and retention to its state changes.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TypedJobFilterAttribute : JobFilterAttribute, IElectStateFilter, IApplyStateFilter
{
    /// <summary>Hangfire's own name for the number of failed attempts.</summary>
    public const string FailuresParameter = "RetryCount";

    // Hangfire's statistics filter would count a retried attempt as a failed job if it ran first.
    private const int OrderBeforeStatistics = 10;

    public TypedJobFilterAttribute() => Order = OrderBeforeStatistics;

    /// <summary>At the end of an attempt: replaces a failure by a retry if one is due, and counts the outcome.</summary>
    public void OnStateElection(ElectStateContext context)
    {
        if (context.CandidateState is not (SucceededState or FailedState))
        {
            return;
        }

        if (context.Storage is not TandemJobStorage storage || context.Transaction is not JobTransaction transaction)
        {
            return;
        }

        if (TypedCall.Of(context.BackgroundJob.Job) is not { } call)
        {
            return;
        }

        var attempt = context.GetJobParameter<int>(FailuresParameter, allowStale: true) + 1;
        var failure = (context.CandidateState as FailedState)?.Exception;
        var outcome = AttemptOutcome.Succeeded;
        if (failure is not null)
        {
            outcome = RetryOrGiveUp(context, call, storage.Kinds.Find(call.Kind), attempt, failure);
        }

        transaction.Committed += () => RecordAttempt(storage, call.Kind, attempt, outcome, failure);
    }

    /// <summary>Applies the kind's retention, and lets a finished job that is queued again start afresh.</summary>
    public void OnStateApplied(ApplyStateContext context, IWriteOnlyTransaction transaction)
    {
        if (transaction is not JobTransaction jobTransaction || TypedCall.Of(context.BackgroundJob.Job) is not { } call)
        {
            return;
        }

        var storage = (TandemJobStorage)context.Storage;
        if (storage.Kinds.Find(call.Kind)?.Retention is { } retention)
        {
            context.JobExpirationTimeout = retention;
        }

        var startsAfresh = JobStates.IsFinished(context.OldStateName) && !JobStates.IsFinished(context.NewState.Name);
        if (startsAfresh)
        {
            var jobId = context.BackgroundJob.Id;
            jobTransaction.SetJobParameter(jobId, FailuresParameter, "0");
            jobTransaction.Add(JobStore.Reset(JobConnection.ParseJobId(jobId)));
        }
    }

    public void OnStateUnapplied(ApplyStateContext context, IWriteOnlyTransaction transaction) { }

    private static AttemptOutcome RetryOrGiveUp(
        ElectStateContext context,
        TypedCall call,
        JobKind? kind,
        int attempt,
        Exception failure
    )
    {
        var terms = call.ReadTerms();
        var code = ErrorClassifier.CodeOf(failure);
        var isCrash = code == ErrorCodes.WorkerLost;
        var kindStrategy = StrategyOfKind(kind, terms, isCrash);
        var strategy = terms.Retry?.ApplyTo(kindStrategy) ?? kindStrategy;

        // A crash or a timeout is no exception of the handler's, so the kind's choice of what to retry does not apply.
        var isHandlerFailure = !isCrash && code != ErrorCodes.JobTimeout;
        if (isHandlerFailure && !strategy.IsWorthRetrying(failure))
        {
            return AttemptOutcome.GaveUp;
        }

        if (attempt >= strategy.MaxAttempts)
        {
            return AttemptOutcome.Exhausted;
        }

        context.SetJobParameter(FailuresParameter, attempt);
        var reason = $"Retry attempt {attempt} of {strategy.MaxAttempts - 1} after {code.Id}";

        // After a crash the job has waited out its lease already.
        var delay = isCrash ? TimeSpan.Zero : strategy.DelayAfter(attempt, failure);
        if (delay > TimeSpan.Zero)
        {
            context.CandidateState = new ScheduledState(delay) { Reason = reason };
        }
        else
        {
            context.CandidateState = new EnqueuedState { Reason = reason };
        }

        return AttemptOutcome.Retrying;
    }

    private static RetryStrategy StrategyOfKind(JobKind? kind, JobTerms terms, bool isCrash)
    {
        if (kind is not null)
        {
            return kind.Retry;
        }

        // Any worker node may recover a crashed job, also one that does not know its kind.
        if (isCrash && terms.KindAttempts is { } maxAttempts)
        {
            return RetryStrategy.Jobs with { MaxAttempts = maxAttempts };
        }

        return RetryStrategy.Jobs;
    }

    private static void RecordAttempt(
        TandemJobStorage storage,
        string kind,
        int attempt,
        AttemptOutcome outcome,
        Exception? failure
    )
    {
        storage.Attempts.For($"job:{kind}").Record(attempt, outcome, failure);
        if (!InternalKinds.IsHousekeeping(kind))
        {
            storage.Services.GetRequiredService<ErrorRate>().Count(failure is not null, isJob: true);
        }
    }
}
