using Polly;

namespace Tandem.Jobs;

/// <summary>
/// Retries calls, and tells how all retries on this node are going: those of boundaries and jobs too.
/// </summary>
public sealed class Retries
{
    private readonly AttemptLog _log;
    private readonly TimeProvider _time;
    private readonly ResiliencePipeline _pipeline;

    internal Retries(AttemptLog log, TimeProvider time)
    {
        _log = log;
        _time = time;
        _pipeline = new ResiliencePipelineBuilder { TimeProvider = time }
            .AddRetry(RetryPlan.CreatePollyOptions(defaultPlan: null))
            .Build();
    }

    /// <summary>
    /// Raised after each attempt, on the thread that made it. An observer's exception is reported and changes nothing.
    /// </summary>
    public event Action<AttemptEvent> Attempted
    {
        add => _log.Attempted += value;
        remove => _log.Attempted -= value;
    }

    /// <summary>This node's statistics. <c>GET /api/boundaries</c> gives the cluster's.</summary>
    public RetryStatistics GetStatistics() => RetryStatistics.Of(_log.Snapshot());

    /// <summary>
    /// Calls until the action succeeds or the strategy gives up. It throws only when
    /// <paramref name="cancellationToken"/> fires.
    /// </summary>
    /// <param name="operation">A name for statistics, without ids in it.</param>
    /// <param name="strategy">When and how often to retry.</param>
    /// <param name="action">The call.</param>
    /// <param name="hooks">A veto and a clean-up.</param>
    /// <param name="cancellationToken">Ends the attempts and the waits.</param>
    public Task<RunResult<T>> RunAsync<T>(
        string operation,
        RetryStrategy strategy,
        Func<CancellationToken, Task<T>> action,
        RetryHooks? hooks = null,
        CancellationToken cancellationToken = default
    )
    {
        if (RetryOverrides.FindError(strategy) is { } error)
        {
            throw new ArgumentException(error, nameof(strategy));
        }

        var plan = new RetryPlan(strategy, _log.For(operation), hooks);
        return _pipeline.MeasureAsync(action, plan, _time, cancellationToken);
    }
}
