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

    // Before Hangfire's statistics, which would count a retried attempt as a failed job.
    public TypedJobFilterAttribute() => Order = 10;

    public void OnStateElection(ElectStateContext context)
    {
        if (
            context
                is not {
                    CandidateState: SucceededState or FailedState,
                    Storage: TandemJobStorage storage,
                    Transaction: JobTransaction transaction
                }
            || TypedCall.Of(context.BackgroundJob.Job) is not { } call
        )
        {
            return;
        }

        var attempt = context.GetJobParameter<int>(FailuresParameter, allowStale: true) + 1;
        var failure = (context.CandidateState as FailedState)?.Exception;
        var outcome = failure is null
            ? AttemptOutcome.Succeeded
            : Retry(context, call, storage.Kinds.Find(call.Kind)?.Retry, attempt, failure);
        transaction.Committed += () => storage.Attempts.For($"job:{call.Kind}").Record(attempt, outcome, failure);
        if (!call.Kind.StartsWith(OwnKinds.Prefix, StringComparison.Ordinal))
        {
            transaction.Committed += () =>
                storage.Services.GetRequiredService<ErrorRate>().Count(failure is not null, isJob: true);
        }
    }

    public void OnStateApplied(ApplyStateContext context, IWriteOnlyTransaction transaction)
    {
        if (transaction is not JobTransaction own || TypedCall.Of(context.BackgroundJob.Job) is not { } call)
        {
            return;
        }

        if (((TandemJobStorage)context.Storage).Kinds.Find(call.Kind)?.Retention is { } retention)
        {
            context.JobExpirationTimeout = retention;
        }

        if (JobStates.IsFinished(context.OldStateName) && !JobStates.IsFinished(context.NewState.Name))
        {
            own.SetJobParameter(context.BackgroundJob.Id, FailuresParameter, "0");
            own.Add(JobStore.Reset(JobConnection.IdOf(context.BackgroundJob.Id)));
        }
    }

    public void OnStateUnapplied(ApplyStateContext context, IWriteOnlyTransaction transaction) { }

    private static AttemptOutcome Retry(
        ElectStateContext context,
        TypedCall call,
        RetryStrategy? ofKind,
        int attempt,
        Exception failure
    )
    {
        var terms = call.ReadTerms();
        var code = ErrorClassifier.CodeOf(failure);
        var isCrash = code == ErrorCodes.WorkerLost;
        var usual = ofKind
            ?? (
                isCrash && terms.KindAttempts is { } most
                    ? RetryStrategy.Jobs with
                    {
                        MaxAttempts = most,
                    }
                    : RetryStrategy.Jobs
            );
        var strategy = terms.Retry?.ApplyTo(usual) ?? usual;

        // These say nothing about the job's own work, so the kind's choice of what to retry does not apply.
        if (!isCrash && code != ErrorCodes.JobTimeout && !strategy.IsWorthRetrying(failure))
        {
            return AttemptOutcome.GaveUp;
        }

        if (attempt >= strategy.MaxAttempts)
        {
            return AttemptOutcome.Exhausted;
        }

        context.SetJobParameter(FailuresParameter, attempt);
        var reason = $"Retry attempt {attempt} of {strategy.MaxAttempts - 1} after {code.Id}";
        context.CandidateState =
            !isCrash && strategy.DelayAfter(attempt, failure) is { Ticks: > 0 } delay
                ? new ScheduledState(delay) { Reason = reason }
                : new EnqueuedState { Reason = reason };
        return AttemptOutcome.Retrying;
    }
}
