using System.Diagnostics;
using System.Text;

namespace Tandem.Jobs;

/// <summary>One attempt at a claimed poll, from the call to its record.</summary>
internal sealed partial class PollExecution(
    DeclaredPolls declared,
    PollSources sources,
    PollLeases leases,
    PollRecorder recorder,
    SecretVault vault,
    EventBus bus,
    ErrorHandler errors,
    BackgroundConnectionLimit connectionLimit,
    PollSettings settings,
    Limits limits,
    Database database,
    LogThrottle throttle,
    IServiceScopeFactory scopes,
    IHostApplicationLifetime lifetime,
    ILogger<PollExecution> logger
)
{
    // How long a function gets to notice its timeout before the failure is recorded without it.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns the failure, if there was one. It has not been reported yet.</summary>
    /// <param name="run">The claim.</param>
    /// <param name="askedAt">The timestamp from before the claim was asked for.</param>
    /// <param name="willRetry">Whether another attempt under the same claim will follow a failure.</param>
    /// <param name="shift">How far to move the poll's later ticks.</param>
    public async Task<Exception?> RunAsync(
        PollRun run,
        long askedAt,
        Func<Exception, bool> willRetry,
        TimeSpan shift = default
    )
    {
        var code = run.Code is null ? null : declared.Find(run.Code);
        if (!run.IsWanted || (code is null && run.Code is not null))
        {
            await recorder.FinishAsync(new(run) { HandsBack = run.IsWanted });
            return null;
        }

        using var operation = OperationScope.Begin();
        using var held = leases.Hold(run, askedAt, lifetime.ApplicationStopping);
        await using var scope = scopes.CreateWorkScope(WorkOwner.Poll(connectionLimit.Semaphore));
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();

        // If the keys cannot open the definition, the call fails. The masked one is enough to record that.
        var poll = code?.Definition
            ?? TandemJson.Read<PollDefinition>(
                vault.TryOpen(new(run.Definition, run.SealedDefinition)) ?? run.Definition
            );
        var timeout = poll.Timeout ?? PollDefinition.UsualTimeout;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(held.Lost);
        deadline.CancelAfter(code?.Function is null ? timeout + Grace : timeout);
        var started = Stopwatch.GetTimestamp();
        var call = StartAsync(run, code, timeout, scope.ServiceProvider, deadline.Token);
        try
        {
            var fetched = await call.WaitAsync(timeout + (2 * Grace));
            await SucceedAsync(
                new(run)
                {
                    Duration = Stopwatch.GetElapsedTime(started),
                    Validators = fetched.Validators,
                    Shift = shift,
                },
                fetched.Json,
                poll,
                scope.ServiceProvider
            );
            return null;
        }
        catch (Exception exception)
        {
            var isHanging = !call.IsCompleted;
            await (isHanging ? Task.CompletedTask : work.RollbackAsync());
            var failure =
                held.Lost.IsCancellationRequested ? null
                : deadline.IsCancellationRequested
                    ? new TandemException(
                        ErrorCodes.Timeout,
                        $"The poll did not finish within its timeout of {Durations.Format(timeout)}.",
                        exception
                    )
                    {
                        IsMessagePublic = true,
                    }
                : exception;
            var retries = failure is not null && willRetry(failure) && !Stops(run, poll, failure);
            try
            {
                var outcome = new PollOutcome(run) { Releases = !retries && !isHanging, Shift = shift };
                await (
                    failure is null
                        ? recorder.FinishAsync(outcome)
                        : FailAsync(outcome with { Duration = Stopwatch.GetElapsedTime(started) }, failure, poll)
                );
            }
            finally
            {
                // Runs never overlap, so a function that ignores its token keeps the claim until it returns.
                await ((Task)call).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await (isHanging && !retries ? recorder.FinishAsync(new(run)) : Task.CompletedTask);
            return failure;
        }
    }

    // An open circuit may be the doing of other calls to the host.
    private static bool Stops(PollRun run, PollDefinition poll, Exception failure) =>
        poll.StopOnError
        && ErrorClassifier.CodeOf(failure) != ErrorCodes.CircuitOpen
        && run.Failures + 1 >= poll.GetStrategy().MaxAttempts;

    // All bindings of a closure fail as one.
    public static ErrorOrigin OriginOf(PollRun run) => new($"poll {run.Code ?? run.Id}", "poll", new { id = run.Id });

    // The app's function may block. Unless it has been quick, it gets a thread that no other poll is waiting for.
    private Task<Fetched> StartAsync(
        PollRun run,
        DeclaredPoll? code,
        TimeSpan timeout,
        IServiceProvider scope,
        CancellationToken token
    ) =>
        Task
            .Factory.StartNew(
                async () =>
                {
                    token.ThrowIfCancellationRequested();
                    var stored =
                        code is null || run.Id != code.Id
                            ? TandemJson.Read<PollDefinition>(vault.Open(run.Definition, run.SealedDefinition))
                            : null;
                    var poll = code?.Definition ?? stored!;
                    return code?.Function is { } function
                            ? new(await function.CallAsync(scope, stored?.Arguments, token))
                        : poll.Sql is { } sql ? await sources.FetchAsync(sql, timeout, token)
                        : await sources.FetchAsync(poll.Http!, run.Validators, timeout, token);
                },
                CancellationToken.None,
                code?.Function is null || run.LastMs < 20 ? TaskCreationOptions.None : TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .Unwrap();

    private async Task SucceedAsync(PollOutcome outcome, string? json, PollDefinition poll, IServiceProvider scope)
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

        var hash = json is null ? outcome.Run.ValueHash : Hashes.Short(json);
        var hasChanged = hash != outcome.Run.ValueHash;
        outcome = Timed(outcome) with { Value = hasChanged ? json : null, ValueHash = hash };
        var work = scope.GetRequiredService<UnitOfWork>();
        var announces = hasChanged && poll.Event is not null;
        await work.FlushAllAsync();
        var counts =
            work.HasWork || announces
                ? await recorder.FinishAsync(outcome, work, () =>
                    announces
                        ? scope
                            .GetRequiredService<EventPublisher>()
                            .PublishJsonAsync(poll.Event!, json!, isOwn: poll is { Http: null, Sql: null })
                        : Task.CompletedTask
                )
                : await recorder.FinishAsync(outcome);
        if (counts && bus.HasHandlers<PollExecuted>(outcome.Run.Id))
        {
            json ??= (await PollStore.ValuesAsync(database, [outcome.Run.Id])).FirstOrDefault().Value;
            await AnnounceAsync(outcome, json, null);
        }
    }

    private async Task FailAsync(PollOutcome outcome, Exception failure, PollDefinition poll)
    {
        var run = outcome.Run;
        var described = errors.Describe(failure, OriginOf(run));
        described.Attach();

        // Readers get this, so the message of a failure in the app's own code stays in the inbox.
        var isPublic =
            poll.Http is not null
            || (
                failure is TandemException own
                && (poll.Sql is not null || own.Code.HttpStatus < 500 || own.IsMessagePublic)
            );
        var message = isPublic ? described.Report.Message : $"{described.Code.Title} ({failure.GetType().Name}).";
        var error = new ErrorSummary(described.Code.Id, message, described.Report.Id.ToString());
        outcome = Timed(outcome) with
        {
            Error = TandemJson.Write(error),
            Backoff = poll.GetStrategy().DelayAfter(run.Failures + 1, failure),
            Stops = Stops(run, poll, failure),
        };
        if (await recorder.FinishAsync(outcome))
        {
            await AnnounceAsync(outcome, null, error);
        }
    }

    private Task AnnounceAsync(PollOutcome outcome, string? json, ErrorSummary? error) =>
        bus.RaiseAsync(
            new PollExecuted(
                outcome.Run.Id,
                json is null ? null : TandemJson.Element(json),
                outcome.Value is not null,
                outcome.Duration!.Value,
                TimeSpan.FromMilliseconds(outcome.Run.LatenessMs),
                error
            )
        );

    private PollOutcome Timed(PollOutcome outcome)
    {
        var isSlow = outcome.Duration > settings.SlowRun;
        if (isSlow && throttle.Admit($"slow poll {outcome.Run.Code ?? outcome.Run.Id}", out var heldBack))
        {
            LogSlow(logger, outcome.Run.Id, (long)outcome.Duration!.Value.TotalMilliseconds, heldBack);
        }

        return outcome with
        {
            IsSlow = isSlow,
        };
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The poll {Id} took {Milliseconds} ms, which is over Tandem:Polling:SlowRun ({HeldBack} like it not logged)."
    )]
    private static partial void LogSlow(ILogger logger, string id, long milliseconds, int heldBack);
}
