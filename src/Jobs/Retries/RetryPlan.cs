using Polly;
using Polly.Retry;

namespace Tandem.Jobs;

/// <summary>Runs a <see cref="RetryStrategy"/> as the retry step of a Polly pipeline.</summary>
internal sealed record RetryPlan(RetryStrategy Strategy, AttemptLog.Operation Log, RetryHooks? Hooks = null)
{
    /// <summary>A call's own plan, which takes the place of its pipeline's.</summary>
    public static readonly ResiliencePropertyKey<RetryPlan> Key = new("Tandem.RetryPlan");

    // Somebody is waiting for a call, so it fails rather than obey a Retry-After of hours. A job has the time.
    private static readonly TimeSpan LongestAskedWait = TimeSpan.FromMinutes(1);

    public static RetryStrategyOptions StepFor(RetryPlan? usual) =>
        new()
        {
            MaxRetryAttempts = int.MaxValue,
            ShouldHandle = attempt =>
                new(
                    PlanOf(attempt.Context, usual)
                        .Decide(attempt.AttemptNumber + 1, attempt.Outcome.Exception, attempt.Context.CancellationToken)
                ),
            DelayGenerator = attempt =>
                new(
                    PlanOf(attempt.Context, usual)
                        .Strategy.DelayAfter(attempt.AttemptNumber + 1, attempt.Outcome.Exception!)
                ),
            OnRetry = attempt =>
                new(
                    PlanOf(attempt.Context, usual)
                        .Hooks?.BeforeRetry?.Invoke(attempt.Outcome.Exception!, attempt.Context.CancellationToken)
                        ?? Task.CompletedTask
                ),
        };

    private static RetryPlan PlanOf(ResilienceContext context, RetryPlan? usual) =>
        context.Properties.GetValue(Key, usual!);

    private bool Decide(int attempt, Exception? failure, CancellationToken cancellationToken)
    {
        var outcome =
            failure is null ? AttemptOutcome.Succeeded
            : cancellationToken.IsCancellationRequested
            || failure is Polly.CircuitBreaker.BrokenCircuitException
            || !Strategy.IsWorthRetrying(failure)
                ? AttemptOutcome.GaveUp
            : attempt >= Strategy.MaxAttempts ? AttemptOutcome.Exhausted
            : ErrorClassifier.RetryDelayOf(failure) > LongestAskedWait
            || Hooks?.MayRetry?.Invoke(failure, attempt) == false
                ? AttemptOutcome.GaveUp
            : AttemptOutcome.Retrying;
        Log.Record(attempt, outcome, failure);
        return outcome == AttemptOutcome.Retrying;
    }
}
