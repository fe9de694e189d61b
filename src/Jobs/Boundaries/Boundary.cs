using System.Runtime.ExceptionServices;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace Tandem.Jobs;

/// <summary>
/// A named guard around calls to something that can fail. A failure that a method here swallows goes to the error
/// inbox; one that it throws or returns is the caller's. The caller's own cancellation is always thrown.
/// </summary>
/// <example>
/// <code>
/// var rates = await boundaries["externalService"].RunAsync(token =&gt; http.GetStringAsync("/rates", token));
/// </code>
/// </example>
public sealed class Boundary
{
    private static readonly TimeSpan DefaultRetryAfter = TimeSpan.FromSeconds(1);

    private readonly ResiliencePipeline _pipeline;
    private readonly RetryPlan _plan;
    private readonly CircuitBreakerStateProvider _circuitState = new();
    private readonly CircuitBreakerManualControl _circuitControl = new();
    private readonly ErrorHandler _errors;
    private readonly TimeProvider _time;

    internal Boundary(
        string name,
        BoundaryOptions options,
        AttemptLog log,
        ErrorHandler errors,
        TimeProvider time,
        Func<Exception, bool>? isFault = null
    )
    {
        Name = name;
        Options = options;
        _errors = errors;
        _time = time;

        var isOutboundHost = name.StartsWith($"{Boundaries.Outbound}:", StringComparison.Ordinal);
        _plan = new RetryPlan(options.Retry, log.For(name, isChosenByCaller: isOutboundHost));
        _pipeline = BuildPipeline(isFault ?? IsFaultOfDependency);
    }

    /// <summary>The boundary's name.</summary>
    public string Name { get; }

    /// <summary>What it does, with the settings applied.</summary>
    public BoundaryOptions Options { get; }

    internal CircuitState State => _circuitState.CircuitState;

    /// <summary>
    /// Returns the action's value or throws its last failure; BND001 if the circuit is open, SYS003 after a timeout.
    /// </summary>
    public async ValueTask<T> RunAsync<T>(
        Func<CancellationToken, Task<T>> action,
        CancellationToken cancellationToken = default
    )
    {
        var context = ResilienceContextPool.Shared.Get(cancellationToken);
        try
        {
            var outcome = await _pipeline.ExecuteOutcomeAsync(PipelineCalls.InvokeAsync, context, action);
            if (outcome.Exception is { } failure)
            {
                ExceptionDispatchInfo.Throw(Translate(failure));
            }

            return outcome.Result!;
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    /// <summary>The same for an action without a value.</summary>
    public async ValueTask RunAsync(
        Func<CancellationToken, Task> action,
        CancellationToken cancellationToken = default
    ) => await RunAsync(token => TrueWhenDoneAsync(action(token)), cancellationToken);

    /// <summary>
    /// Falls back when the action fails. If the fallback fails too, BND002 is thrown with both causes in an
    /// <see cref="AggregateException"/>.
    /// </summary>
    public async Task<T> RunOrFallBackAsync<T>(
        Func<CancellationToken, Task<T>> action,
        Func<Exception, CancellationToken, Task<T>> fallback,
        CancellationToken cancellationToken = default
    )
    {
        var result = await TryRunAsync(action, cancellationToken: cancellationToken);
        if (result.Succeeded)
        {
            return result.Value!;
        }

        try
        {
            var value = await fallback(result.Exception, cancellationToken);
            _errors.Handle(result.Exception, new ErrorOrigin(Name, "boundary"));
            return value;
        }
        catch (Exception fallbackFailure)
            when (fallbackFailure is not OperationCanceledException || !cancellationToken.IsCancellationRequested)
        {
            throw new TandemException(
                ErrorCodes.FallbackFailed,
                $"A call behind the boundary '{Name}' failed, and so did its fallback.",
                new AggregateException(result.Exception, fallbackFailure)
            ).WithOperation(Name, "boundary");
        }
    }

    /// <summary>Returns <paramref name="defaultValue"/> when the action fails.</summary>
    public Task<T> RunOrDefaultAsync<T>(
        Func<CancellationToken, Task<T>> action,
        T defaultValue,
        CancellationToken cancellationToken = default
    ) => RunOrFallBackAsync(action, (_, _) => Task.FromResult(defaultValue), cancellationToken);

    /// <summary>Runs something that the caller can do without, and returns whether it worked.</summary>
    public Task<bool> RunOptionalAsync(
        Func<CancellationToken, Task> action,
        CancellationToken cancellationToken = default
    ) => RunOrDefaultAsync(token => TrueWhenDoneAsync(action(token)), defaultValue: false, cancellationToken);

    /// <summary>Returns the value or the last failure, with the attempts and the time.</summary>
    public async Task<RunResult<T>> TryRunAsync<T>(
        Func<CancellationToken, Task<T>> action,
        RetryHooks? hooks = null,
        CancellationToken cancellationToken = default
    )
    {
        var planWithHooks = hooks is null ? null : _plan with { Hooks = hooks };
        var result = await _pipeline.MeasureAsync(action, planWithHooks, _time, cancellationToken);
        return result.Succeeded ? result : result with { Exception = Translate(result.Exception) };
    }

    /// <summary>Runs the action for each item. One item's failure does not stop the others.</summary>
    /// <param name="items">The items.</param>
    /// <param name="action">What to do with one.</param>
    /// <param name="maxErrorRate">Once more than this share of all the items has failed, no more are started.</param>
    /// <param name="parallelism">How many run at once.</param>
    /// <param name="cancellationToken">Ends the whole run.</param>
    public async Task<BulkResult<T>> RunEachAsync<TItem, T>(
        IEnumerable<TItem> items,
        Func<TItem, CancellationToken, Task<T>> action,
        double maxErrorRate = 1,
        int parallelism = 1,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parallelism, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(maxErrorRate);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxErrorRate, 1);

        var itemList = items.ToList();
        var results = new RunResult<T>[itemList.Count];
        var notTried = NotTriedResult<T>();
        var failures = 0;
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = parallelism,
            CancellationToken = cancellationToken,
        };
        await Parallel.ForAsync(0, itemList.Count, options, RunItemAsync);
        return new BulkResult<T>(results, WasStopped: HasTooManyFailures());

        async ValueTask RunItemAsync(int index, CancellationToken token)
        {
            var result = HasTooManyFailures()
                ? notTried
                : await TryRunAsync(attemptToken => action(itemList[index], attemptToken), cancellationToken: token);
            results[index] = result;
            if (!result.Succeeded)
            {
                Interlocked.Increment(ref failures);
            }
        }

        bool HasTooManyFailures() => (double)Volatile.Read(ref failures) / itemList.Count > maxErrorRate;
    }

    /// <summary>Runs several actions at once, and returns each one's result in their order.</summary>
    public Task<RunResult<T>[]> RunAllAsync<T>(
        IEnumerable<Func<CancellationToken, Task<T>>> actions,
        CancellationToken cancellationToken = default
    ) => Task.WhenAll(actions.Select(action => TryRunAsync(action, cancellationToken: cancellationToken)));

    internal Task CloseAsync() => _circuitControl.CloseAsync();

    // Neither a caller's mistake nor a cancellation says that the dependency is in trouble.
    private static bool IsFaultOfDependency(Exception failure)
    {
        var code = ErrorClassifier.CodeOf(failure);
        if (code == ErrorCodes.Cancelled || code == ErrorCodes.TargetRejected)
        {
            return false;
        }

        return code.HttpStatus >= 500 || code == ErrorCodes.RateLimited;
    }

    private static async Task<bool> TrueWhenDoneAsync(Task task)
    {
        await task;
        return true;
    }

    // The first step is the outermost: each retry passes the circuit breaker again, and has a timeout of its own.
    private ResiliencePipeline BuildPipeline(Func<Exception, bool> isFault)
    {
        var builder = new ResiliencePipelineBuilder { TimeProvider = _time };
        builder.AddRetry(RetryPlan.CreatePollyOptions(_plan));
        if (Options.Circuit is { } circuit)
        {
            builder.AddCircuitBreaker(
                new CircuitBreakerStrategyOptions
                {
                    FailureRatio = circuit.FailureRatio,
                    MinimumThroughput = circuit.MinimumCalls,
                    SamplingDuration = circuit.Window,
                    BreakDuration = circuit.BreakDuration,
                    ShouldHandle = call =>
                        ValueTask.FromResult(call.Outcome.Exception is { } failure && isFault(failure)),
                    StateProvider = _circuitState,
                    ManualControl = _circuitControl,
                }
            );
        }

        if (Options.Timeout is { } timeout)
        {
            builder.AddTimeout(timeout);
        }

        return builder.Build();
    }

    private RunResult<T> NotTriedResult<T>()
    {
        var reason = new TandemException(
            ErrorCodes.TooManyFailures,
            $"The item was not tried, because too many before it had failed behind '{Name}'."
        );
        return new RunResult<T>(Value: default, reason, Attempts: 0, Elapsed: TimeSpan.Zero);
    }

    /// <summary>Turns Polly's own exceptions into Tandem's, which have a code and name the boundary.</summary>
    private Exception Translate(Exception failure)
    {
        if (failure is BrokenCircuitException open)
        {
            var message = $"The circuit '{Name}' is open after repeated failures, so the call was not made.";
            var retryAfter = open.RetryAfter > TimeSpan.Zero ? open.RetryAfter.Value : DefaultRetryAfter;
            return new TandemException(ErrorCodes.CircuitOpen, message, open.InnerException)
                .WithOperation(Name, "boundary")
                .WithRetryDelay(retryAfter);
        }

        if (failure is TimeoutRejectedException timedOut)
        {
            var message = $"A call behind the boundary '{Name}' took longer than {Durations.Format(timedOut.Timeout)}.";
            return new TandemException(ErrorCodes.Timeout, message, timedOut).WithOperation(Name, "boundary");
        }

        return failure;
    }
}
