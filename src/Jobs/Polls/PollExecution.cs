using System.Diagnostics;
using System.Text;

namespace Tandem.Jobs;

/// <summary>Makes one attempt at a claimed poll: fetches its value, and records the result or the failure.</summary>
internal sealed partial class PollExecution(
    DeclaredPolls declared,
    PollSources sources,
    PollLeases leases,
    PollRecorder recorder,
    SecretVault vault,
    EventBus bus,
    ErrorHandler errors,
    ConnectionLimit connectionLimit,
    PollSettings settings,
    Limits limits,
    Database database,
    LogThrottle throttle,
    IServiceScopeFactory scopes,
    IHostApplicationLifetime lifetime,
    ILogger<PollExecution> logger
)
{
    // A function whose last run took less than this is trusted with a thread of the pool.
    private const int QuickRunMs = 20;

    // How long a fetch gets to notice its timeout before the failure is recorded without waiting for it.
    private static readonly TimeSpan GracePeriod = TimeSpan.FromMilliseconds(250);

    /// <summary>The operation names the declaration, so that all bindings of a closure share their errors.</summary>
    public static ErrorOrigin OriginOf(PollRun run) => new($"poll {run.Code ?? run.Id}", "poll", new { id = run.Id });

    /// <summary>Returns the failure, if there was one. The caller must report it.</summary>
    /// <param name="run">The claimed poll.</param>
    /// <param name="claimRequestedAt">The timestamp from before the claim was requested or last renewed.</param>
    /// <param name="willRetry">Whether another attempt under the same claim will follow a failure.</param>
    /// <param name="shift">How far to move the poll's later ticks.</param>
    public async Task<Exception?> RunAsync(
        PollRun run,
        long claimRequestedAt,
        Func<Exception, bool> willRetry,
        TimeSpan shift = default
    )
    {
        var declaration = declared.FindFor(run);
        var lacksCode = run.Code is not null && declaration is null;
        if (!run.IsWanted || lacksCode)
        {
            await recorder.FinishAsync(new PollOutcome(run) { IsHandedBack = run.IsWanted });
            return null;
        }

        using var operation = OperationScope.Begin();
        using var claim = leases.Hold(run, claimRequestedAt, lifetime.ApplicationStopping);
        await using var scope = scopes.CreateWorkScope(WorkOwner.Poll(connectionLimit));
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        var definition = declaration?.Definition ?? ReadDefinitionEvenIfMasked(run);

        // An HTTP or SQL source enforces the timeout itself, so for it this deadline is only a backstop.
        var timeout = definition.Timeout ?? PollDefinition.DefaultTimeout;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(claim.Lost);
        deadline.CancelAfter(declaration?.Function is null ? timeout + GracePeriod : timeout);

        var attempt = new Attempt(run, definition, scope.ServiceProvider, shift, StartedAt: Stopwatch.GetTimestamp());
        var fetch = StartFetchAsync(run, declaration, timeout, scope.ServiceProvider, deadline.Token);
        try
        {
            var result = await fetch.WaitAsync(timeout + (2 * GracePeriod));
            await RecordSuccessAsync(attempt, result);
            return null;
        }
        catch (Exception exception)
        {
            // A function that has not returned may still be using its unit of work.
            var isHanging = !fetch.IsCompleted;
            if (!isHanging)
            {
                await work.RollbackAsync();
            }

            var failure = FailureOf(exception, timeout, claim.Lost, deadline.Token);
            var retryFollows = failure is not null && willRetry(failure) && !DisablesPoll(attempt, failure);
            try
            {
                await RecordNoSuccessAsync(attempt, failure, releasesClaim: !retryFollows && !isHanging);
            }
            finally
            {
                // Runs never overlap, so a function that ignores its token keeps the claim until it returns.
                await ((Task)fetch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            if (isHanging && !retryFollows)
            {
                await recorder.ReleaseAsync(run);
            }

            return failure;
        }
    }

    /// <summary>Null if the claim was lost or the node is stopping, which is no failure of the poll.</summary>
    private static Exception? FailureOf(
        Exception exception,
        TimeSpan timeout,
        CancellationToken claimLost,
        CancellationToken deadline
    )
    {
        if (claimLost.IsCancellationRequested)
        {
            return null;
        }

        if (deadline.IsCancellationRequested)
        {
            var message = $"The poll did not finish within its timeout of {Durations.Format(timeout)}.";
            return new TandemException(ErrorCodes.Timeout, message, exception) { IsMessagePublic = true };
        }

        return exception;
    }

    // An open circuit disables no poll, since other calls to the same host may have opened it.
    private static bool DisablesPoll(Attempt attempt, Exception failure) =>
        attempt.Definition.StopOnError
        && ErrorClassifier.CodeOf(failure) != ErrorCodes.CircuitOpen
        && attempt.Run.ConsecutiveFailures + 1 >= attempt.Definition.GetStrategy().MaxAttempts;

    // The poll's readers see its last error, so the message of a failure in the app's own code stays in the inbox.
    private static bool MayReadersSeeMessage(PollDefinition definition, Exception failure)
    {
        if (definition.Http is not null)
        {
            return true;
        }

        return failure is TandemException coded
            && (definition.Sql is not null || coded.Code.HttpStatus < 500 || coded.IsMessagePublic);
    }

    // If this node's keys cannot open the definition, the fetch fails. The masked one is enough to record that.
    private PollDefinition ReadDefinitionEvenIfMasked(PollRun run)
    {
        var json = vault.TryOpen(new SealedJson(run.Definition, run.SealedDefinition)) ?? run.Definition;
        return TandemJson.Read<PollDefinition>(json);
    }

    private Task<FetchResult> StartFetchAsync(
        PollRun run,
        DeclaredPoll? declaration,
        TimeSpan timeout,
        IServiceProvider scope,
        CancellationToken token
    )
    {
        // The app's function may block. Unless its last run was quick, it gets a thread that no other poll waits for.
        var mayUsePool = declaration?.Function is null || run.LastMs < QuickRunMs;
        var started = Task.Factory.StartNew(
            () => FetchAsync(run, declaration, timeout, scope, token),
            CancellationToken.None,
            mayUsePool ? TaskCreationOptions.None : TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return started.Unwrap();
    }

    private async Task<FetchResult> FetchAsync(
        PollRun run,
        DeclaredPoll? declaration,
        TimeSpan timeout,
        IServiceProvider scope,
        CancellationToken token
    )
    {
        token.ThrowIfCancellationRequested();

        // Only the stored definition has a binding's arguments, or the source of a poll that was defined over REST.
        PollDefinition? stored = null;
        if (declaration is null || run.Id != declaration.Id)
        {
            stored = TandemJson.Read<PollDefinition>(vault.Open(run.Definition, run.SealedDefinition));
        }

        if (declaration?.Function is { } function)
        {
            return new FetchResult(await function.CallAsync(scope, stored?.Arguments, token));
        }

        var definition = declaration?.Definition ?? stored!;
        if (definition.Sql is { } sql)
        {
            return await sources.FetchAsync(sql, timeout, token);
        }

        return await sources.FetchAsync(definition.Http!, run, timeout, token);
    }

    private async Task RecordSuccessAsync(Attempt attempt, FetchResult result)
    {
        var duration = Stopwatch.GetElapsedTime(attempt.StartedAt);
        var run = attempt.Run;
        var json = result.Json;
        RequireWithinSizeLimit(json);

        var hash = json is null ? run.ValueHash : PollValues.NextHash(json, run.ValueHash);
        var outcome = new PollOutcome(run)
        {
            Duration = duration,
            IsSlow = ReportIfSlow(run, duration),
            Value = hash == run.ValueHash ? null : json,
            ValueHash = hash,
            Validators = result.Validators,
            Shift = attempt.Shift,
        };
        var counts = await CommitSuccessAsync(attempt, outcome);
        if (!counts || !bus.HasHandlers<PollExecuted>(run.Id))
        {
            return;
        }

        if (json is null)
        {
            var storedValues = await PollStore.ReadValuesAsync(database, [run.Id]);
            json = storedValues.FirstOrDefault()?.Value;
        }

        await RaiseExecutedAsync(outcome, json, error: null);
    }

    private void RequireWithinSizeLimit(string? json)
    {
        if (json is not null && Encoding.UTF8.GetByteCount(json) > limits.DocumentBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The value's size in bytes",
                limits.DocumentBytes,
                nameof(Limits.DocumentBytes)
            );
        }
    }

    /// <summary>Commits the outcome with the function's writes and the event, and returns whether it counts.</summary>
    private async Task<bool> CommitSuccessAsync(Attempt attempt, PollOutcome outcome)
    {
        var definition = attempt.Definition;
        var work = attempt.Scope.GetRequiredService<UnitOfWork>();
        var publishesEvent = outcome.Value is not null && definition.Event is not null;
        await work.FlushBuffersAndEntitiesAsync();
        if (!work.HasWork && !publishesEvent)
        {
            return await recorder.FinishAsync(outcome);
        }

        return await recorder.FinishWithWorkAsync(outcome, work, PublishEventAsync);

        async Task PublishEventAsync()
        {
            if (publishesEvent)
            {
                var isFromAppCode = definition.Http is null && definition.Sql is null;
                var publisher = attempt.Scope.GetRequiredService<EventPublisher>();
                await publisher.PublishJsonAsync(definition.Event!, outcome.Value!, isOwn: isFromAppCode);
            }
        }
    }

    /// <summary>
    /// Records an attempt that failed, or that was interrupted if <paramref name="failure"/> is null.
    /// </summary>
    private async Task RecordNoSuccessAsync(Attempt attempt, Exception? failure, bool releasesClaim)
    {
        var run = attempt.Run;
        var outcome = new PollOutcome(run) { ReleasesClaim = releasesClaim, Shift = attempt.Shift };
        if (failure is null)
        {
            await recorder.FinishAsync(outcome);
            return;
        }

        var duration = Stopwatch.GetElapsedTime(attempt.StartedAt);
        var error = Summarize(attempt, failure);
        outcome = outcome with
        {
            Duration = duration,
            IsSlow = ReportIfSlow(run, duration),
            Error = TandemJson.Write(error),
            Backoff = attempt.Definition.GetStrategy().DelayAfter(run.ConsecutiveFailures + 1, failure),
            DisablesPoll = DisablesPoll(attempt, failure),
        };
        if (await recorder.FinishAsync(outcome))
        {
            await RaiseExecutedAsync(outcome, json: null, error);
        }
    }

    private ErrorSummary Summarize(Attempt attempt, Exception failure)
    {
        var described = errors.Describe(failure, OriginOf(attempt.Run));
        described.Attach();

        var message = MayReadersSeeMessage(attempt.Definition, failure)
            ? described.Report.Message
            : $"{described.Code.Title} ({failure.GetType().Name}).";
        return new ErrorSummary(described.Code.Id, message, described.Report.Id.ToString());
    }

    private Task RaiseExecutedAsync(PollOutcome outcome, string? json, ErrorSummary? error)
    {
        var executed = new PollExecuted(
            outcome.Run.Id,
            Value: json is null ? null : TandemJson.ParseElement(json),
            HasChanged: outcome.Value is not null,
            outcome.Duration!.Value,
            Lateness: TimeSpan.FromMilliseconds(outcome.Run.LatenessMs),
            error
        );
        return bus.RaiseAsync(executed);
    }

    /// <summary>Returns whether the run was slow.</summary>
    private bool ReportIfSlow(PollRun run, TimeSpan duration)
    {
        var isSlow = duration > settings.SlowRun;
        if (isSlow && throttle.TryAdmit($"slow poll {run.Code ?? run.Id}", out var heldBack))
        {
            LogSlow(logger, run.Id, (long)duration.TotalMilliseconds, heldBack);
        }

        return isSlow;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The poll {Id} took {Milliseconds} ms, which is over Tandem:Polling:SlowRun ({HeldBack} like it not logged)."
    )]
    private static partial void LogSlow(ILogger logger, string id, long milliseconds, int heldBack);

    /// <summary>What the steps that record an attempt need to know about it.</summary>
    private readonly record struct Attempt(
        PollRun Run,
        PollDefinition Definition,
        IServiceProvider Scope,
        TimeSpan Shift,
        long StartedAt
    );
}
