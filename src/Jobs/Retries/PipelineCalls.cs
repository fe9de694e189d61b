using Polly;

namespace Tandem.Jobs;

/// <summary>Calls through a Polly pipeline that end in an outcome instead of an exception.</summary>
internal static class PipelineCalls
{
    public static async ValueTask<Outcome<T>> InvokeAsync<T>(
        ResilienceContext context,
        Func<CancellationToken, Task<T>> action
    )
    {
        try
        {
            return Outcome.FromResult(await action(context.CancellationToken));
        }
        catch (Exception exception)
        {
            return Outcome.FromException<T>(exception);
        }
    }

    /// <summary>
    /// Runs an action through the pipeline, counting its attempts and its time. A <paramref name="plan"/> replaces the
    /// pipeline's own for this call. Only the caller's own cancellation is thrown.
    /// </summary>
    public static async Task<RunResult<T>> MeasureAsync<T>(
        this ResiliencePipeline pipeline,
        Func<CancellationToken, Task<T>> action,
        RetryPlan? plan,
        TimeProvider time,
        CancellationToken cancellationToken
    )
    {
        var context = ResilienceContextPool.Shared.Get(cancellationToken);
        var attempts = 0;
        var startedAt = time.GetTimestamp();
        Outcome<T> outcome;
        try
        {
            if (plan is not null)
            {
                context.Properties.Set(RetryPlan.Key, plan);
            }

            outcome = await pipeline.ExecuteOutcomeAsync(InvokeAsync, context, (CancellationToken token) =>
            {
                attempts++;
                return action(token);
            });
        }
        catch (Exception hookFailure)
        {
            // InvokeAsync catches the action's failures, so this one comes from a hook such as BeforeRetry.
            outcome = Outcome.FromException<T>(hookFailure);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }

        if (outcome.Exception is OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        return new RunResult<T>(outcome.Result, outcome.Exception, attempts, time.GetElapsedTime(startedAt));
    }
}
