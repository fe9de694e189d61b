using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;

namespace Tandem.Jobs;

/// <summary>Runs a <see cref="RetryStrategy"/> as the retry step of a Polly pipeline.</summary>
internal sealed record RetryPlan(RetryStrategy Strategy, AttemptLog.Operation Log, RetryHooks? Hooks = null)
{
    /// <summary>Under this key a call's context holds a plan that takes the place of the pipeline's default.</summary>
    public static readonly ResiliencePropertyKey<RetryPlan> Key = new("Tandem.RetryPlan");

    // Somebody is waiting for a call, so it fails rather than obey a longer Retry-After. This does not bind jobs.
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromMinutes(1);

    /// <summary>
    /// A retry step that leaves every decision to the plan. Polly numbers attempts from 0, and we from 1.
    /// </summary>
    /// <param name="defaultPlan">Null if every call brings its own.</param>
    public static RetryStrategyOptions CreatePollyOptions(RetryPlan? defaultPlan)
    {
        return new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            ShouldHandle = attempt =>
            {
                var plan = PlanOf(attempt.Context);
                var number = attempt.AttemptNumber + 1;
                var failure = attempt.Outcome.Exception;
                var outcome = plan.Classify(number, failure, attempt.Context.CancellationToken);
                plan.Log.Record(number, outcome, failure);
                return ValueTask.FromResult(outcome == AttemptOutcome.Retrying);
            },
            DelayGenerator = attempt =>
            {
                var strategy = PlanOf(attempt.Context).Strategy;
                var delay = strategy.DelayAfter(attempt.AttemptNumber + 1, attempt.Outcome.Exception!);
                return ValueTask.FromResult<TimeSpan?>(delay);
            },
            OnRetry = attempt =>
            {
                var beforeRetry = PlanOf(attempt.Context).Hooks?.BeforeRetry;
                var cleanUp = beforeRetry?.Invoke(attempt.Outcome.Exception!, attempt.Context.CancellationToken);
                return new ValueTask(cleanUp ?? Task.CompletedTask);
            },
        };

        RetryPlan PlanOf(ResilienceContext context) => context.Properties.GetValue(Key, defaultPlan!);
    }

    private AttemptOutcome Classify(int attempt, Exception? failure, CancellationToken cancellationToken)
    {
        if (failure is null)
        {
            return AttemptOutcome.Succeeded;
        }

        if (
            cancellationToken.IsCancellationRequested
            || failure is BrokenCircuitException
            || !Strategy.IsWorthRetrying(failure)
        )
        {
            return AttemptOutcome.GaveUp;
        }

        if (attempt >= Strategy.MaxAttempts)
        {
            return AttemptOutcome.Exhausted;
        }

        if (ErrorClassifier.RetryDelayOf(failure) > MaxRetryAfter)
        {
            return AttemptOutcome.GaveUp;
        }

        var isVetoed = Hooks?.MayRetry is { } mayRetry && !mayRetry(failure, attempt);
        return isVetoed ? AttemptOutcome.GaveUp : AttemptOutcome.Retrying;
    }
}
