using System.Collections.Concurrent;
using System.Diagnostics;
using Hangfire.Server;

namespace Tandem.Jobs;

/// <summary>
/// The Hangfire background process that claims due polls, so that each runs once per interval in the cluster. It runs
/// the fast ones side by side, and enqueues a job for each of the others in the commit of its claim.
/// </summary>
internal sealed class PollRunner(
    LoopContext context,
    DeclaredPolls declared,
    PollExecution execution,
    JobFactory factory,
    PollSettings settings
) : BackgroundLoop(context, WakeupTopics.Polls), IBackgroundProcessAsync
{
    private const int BatchSize = 250;
    private const int MaxUnshiftedFirstRunsPerSecond = 50;

    private static readonly TimeSpan MinRoundInterval = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan MaxShift = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<Task, bool> _running = new();
    private long _currentSecond;
    private int _firstRunsInCurrentSecond;
    private long _lastRoundAt;

    async Task IBackgroundProcessAsync.ExecuteAsync(BackgroundProcessContext context)
    {
        await ExecuteAsync(context.StoppingToken);
        await Task.WhenAll(_running.Keys).WaitAsync(context.StoppedToken);
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var untilRound = MinRoundInterval - Stopwatch.GetElapsedTime(_lastRoundAt);
        if (untilRound > TimeSpan.Zero)
        {
            await Task.Delay(untilRound, stopping);
        }

        _lastRoundAt = Stopwatch.GetTimestamp();
        var untilDue = await PollRunStore.TimeToNextAsync(Context.Database.Reserved, declared.Ids);
        if (untilDue is null || untilDue > TimeSpan.Zero)
        {
            return ClampToPollInterval(untilDue);
        }

        var claimRequestedAt = Stopwatch.GetTimestamp();
        foreach (var run in await ClaimAsync())
        {
            var task = RunDirectAsync(run, claimRequestedAt);
            _running[task] = true;
            _ = task.ContinueWith(finished => _running.TryRemove(finished, out _), TaskScheduler.Default);
        }

        return TimeSpan.Zero;
    }

    /// <summary>Claims due polls, and returns those that this node runs itself. The others get a job.</summary>
    private async Task<List<PollRun>> ClaimAsync()
    {
        await using var work = Context.BeginWork();
        var claimed = await PollRunStore.ClaimDueAsync(work, declared.Ids, BatchSize, settings.Lease);

        var jobRuns = claimed.FindAll(run => !run.IsDirect);
        if (jobRuns.Count > 0)
        {
            var jobs = await JobLifecycle.EnqueueAsync(work, jobRuns.ConvertAll(CreateJob));
            work.QueueStatement(
                PollRunStore.SetJobIds(jobRuns.SelectArray(run => run.Id), jobs.SelectArray(job => job.Id))
            );
        }

        await work.CommitAsync();
        return claimed.FindAll(run => run.IsDirect);
    }

    private NewJob CreateJob(PollRun run)
    {
        var definition = declared.FindFor(run)?.Definition ?? TandemJson.Read<PollDefinition>(run.Definition);
        var strategy = definition.GetStrategy();
        var shift = ChooseShift(run, definition.Interval);

        // While a source is down, ticks that come sooner than the longest backoff take the place of retries.
        var ticksReplaceRetries = run.ConsecutiveFailures > 0 && definition.Interval <= strategy.MaxDelay;
        var maxAttempts = ticksReplaceRetries ? 1 : strategy.MaxAttempts;
        var options = new JobOptions { Retry = strategy with { MaxAttempts = maxAttempts } };
        return factory.Create(new PollJob(run.Id, run.Claim, maxAttempts, shift), options);
    }

    /// <summary>
    /// Polls that were defined together would be due together for ever, and wait for each other each time. So when
    /// many have their first run within a second, each further one has its later ticks moved by a random amount.
    /// </summary>
    private TimeSpan ChooseShift(PollRun run, TimeSpan interval)
    {
        var isFirstRun = run.LastMs is null;
        if (!isFirstRun)
        {
            return TimeSpan.Zero;
        }

        var second = Environment.TickCount64 / 1000;
        if (second != _currentSecond)
        {
            _currentSecond = second;
            _firstRunsInCurrentSecond = 0;
        }

        _firstRunsInCurrentSecond++;
        if (_firstRunsInCurrentSecond <= MaxUnshiftedFirstRunsPerSecond)
        {
            return TimeSpan.Zero;
        }

        var range = interval < MaxShift ? interval : MaxShift;
        return range * Random.Shared.NextDouble();
    }

    private async Task RunDirectAsync(PollRun run, long claimRequestedAt)
    {
        var origin = PollExecution.OriginOf(run);
        try
        {
            var failure = await execution.RunAsync(run, claimRequestedAt, willRetry: _ => false);
            if (failure is not null)
            {
                Context.Errors.Handle(failure, origin);
            }
        }
        catch (Exception exception)
        {
            // The outcome could not be recorded. The poll runs again when its lease has run out.
            Context.Errors.Handle(exception, origin);
        }
    }
}
