using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace Tandem.Jobs;

/// <summary>
/// A named guard around calls to something that can fail. A failure that a method here swallows goes to the error
/// inbox; one that it throws or returns is the caller's. The caller's own cancellation is always thrown.
/// </summary>
public sealed class Boundary
{
    private readonly ResiliencePipeline _pipeline;
    private readonly RetryPlan _plan;
    private readonly CircuitBreakerStateProvider _circuit = new();
    private readonly CircuitBreakerManualControl _control = new();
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
        _plan = new(options.Retry, log.For(name, name.StartsWith($"{Boundaries.Outbound}:", StringComparison.Ordinal)));
        var builder = new ResiliencePipelineBuilder { TimeProvider = time }.AddRetry(RetryPlan.StepFor(_plan));
        if (options.Circuit is { } circuit)
        {
            isFault ??= IsFaultOfDependency;
            builder.AddCircuitBreaker(
                new()
                {
                    FailureRatio = circuit.FailureRatio,
                    MinimumThroughput = circuit.MinimumCalls,
                    SamplingDuration = circuit.Window,
                    BreakDuration = circuit.BreakDuration,
                    ShouldHandle = call => new(call.Outcome.Exception is { } failure && isFault(failure)),
                    StateProvider = _circuit,
                    ManualControl = _control,
                }
            );
        }

        _pipeline = (options.Timeout is { } timeout ? builder.AddTimeout(timeout) : builder).Build();
    }

    /// <summary>The boundary's name.</summary>
    public string Name { get; }

    /// <summary>What it does, with the settings applied.</summary>
    public BoundaryOptions Options { get; }

    internal CircuitState State => _circuit.CircuitState;

    /// <summary>Returns the action's value or throws its last failure; BND001 if the circuit is open, SYS003 after a timeout.</summary>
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
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(Translate(failure));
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
    ) => await RunAsync(token => WithValueAsync(action(token)), cancellationToken);

    /// <summary>Falls back when the action fails. If the fallback fails too, BND002 is thrown with both causes in an <see cref="AggregateException"/>.</summary>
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
            _errors.Handle(result.Exception, new(Name, "boundary"));
            return value;
        }
        catch (Exception second)
            when (!(second is OperationCanceledException && cancellationToken.IsCancellationRequested))
        {
            throw new TandemException(
                ErrorCodes.FallbackFailed,
                $"A call behind the boundary '{Name}' failed, and so did its fallback.",
                new AggregateException(result.Exception, second)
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
    ) => RunOrDefaultAsync(token => WithValueAsync(action(token)), false, cancellationToken);

    /// <summary>Returns the value or the last failure, with the attempts and the time.</summary>
    public async Task<RunResult<T>> TryRunAsync<T>(
        Func<CancellationToken, Task<T>> action,
        RetryHooks? hooks = null,
        CancellationToken cancellationToken = default
    )
    {
        var result = await _pipeline.MeasureAsync(
            action,
            hooks is null ? null : _plan with { Hooks = hooks },
            _time,
            cancellationToken
        );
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
        var all = items.ToList();
        var results = new RunResult<T>[all.Count];
        var notTried = new RunResult<T>(
            default,
            new TandemException(
                ErrorCodes.TooManyFailures,
                $"The item was not tried, because too many before it had failed behind '{Name}'."
            ),
            0,
            TimeSpan.Zero
        );
        var failures = 0;
        await Parallel.ForAsync(
            0,
            all.Count,
            new ParallelOptions { MaxDegreeOfParallelism = parallelism, CancellationToken = cancellationToken },
            async (index, token) =>
            {
                results[index] = IsOverLimit()
                    ? notTried
                    : await TryRunAsync(attempt => action(all[index], attempt), cancellationToken: token);
                Interlocked.Add(ref failures, results[index].Succeeded ? 0 : 1);
            }
        );
        return new(results, IsOverLimit());

        bool IsOverLimit() => (double)Volatile.Read(ref failures) / all.Count > maxErrorRate;
    }

    /// <summary>Runs several actions at once, and returns each one's result in their order.</summary>
    public Task<RunResult<T>[]> RunAllAsync<T>(
        IEnumerable<Func<CancellationToken, Task<T>>> actions,
        CancellationToken cancellationToken = default
    ) => Task.WhenAll(actions.Select(action => TryRunAsync(action, cancellationToken: cancellationToken)));

    internal Task CloseAsync() => _control.CloseAsync();

    // Neither a caller's mistake nor a cancellation says that the dependency is in trouble.
    private static bool IsFaultOfDependency(Exception failure) =>
        ErrorClassifier.CodeOf(failure) is var code
        && code != ErrorCodes.Cancelled
        && code != ErrorCodes.TargetRejected
        && (code.HttpStatus >= 500 || code == ErrorCodes.RateLimited);

    private static async Task<bool> WithValueAsync(Task task)
    {
        await task;
        return true;
    }

    private Exception Translate(Exception failure) =>
        failure switch
        {
            BrokenCircuitException open => new TandemException(
                ErrorCodes.CircuitOpen,
                $"The circuit '{Name}' is open after repeated failures, so the call was not made.",
                open.InnerException
            )
                .WithOperation(Name, "boundary")
                .WithRetryDelay(open.RetryAfter is { Ticks: > 0 } rest ? rest : TimeSpan.FromSeconds(1)),
            TimeoutRejectedException late => new TandemException(
                ErrorCodes.Timeout,
                $"A call behind the boundary '{Name}' took longer than {Durations.Format(late.Timeout)}.",
                late
            ).WithOperation(Name, "boundary"),
            _ => failure,
        };
}
