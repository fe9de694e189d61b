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
    private const int Portion = 250;
    private const int Crowd = 50;

    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestShift = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<Task, bool> _running = new();
    private (long Second, int Count) _firstRuns;
    private long _lastRound;

    async Task IBackgroundProcessAsync.ExecuteAsync(BackgroundProcessContext context)
    {
        await ExecuteAsync(context.StoppingToken);
        await Task.WhenAll(_running.Keys).WaitAsync(context.StoppedToken);
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (Pace - Stopwatch.GetElapsedTime(_lastRound) is { Ticks: > 0 } rest)
        {
            await Task.Delay(rest, stopping);
        }

        _lastRound = Stopwatch.GetTimestamp();
        if (
            await PollRunStore.TimeToNextAsync(Context.Database.Reserved, declared.Ids) is var untilNext
            && !(untilNext <= TimeSpan.Zero)
        )
        {
            return AtMostOnePoll(untilNext);
        }

        var askedAt = Stopwatch.GetTimestamp();
        foreach (var run in await ClaimAsync())
        {
            var task = RunDirectAsync(run, askedAt);
            _running[task] = true;
            _ = task.ContinueWith(done => _running.TryRemove(done, out _), TaskScheduler.Default);
        }

        return TimeSpan.Zero;
    }

    /// <summary>Returns the claims that this node runs itself.</summary>
    private async Task<List<PollRun>> ClaimAsync()
    {
        await using var work = Context.BeginWork();
        var claimed = await PollRunStore.ClaimDueAsync(work, declared.Ids, Portion, settings.Lease);
        if (claimed.FindAll(run => !run.IsDirect) is [_, ..] slow)
        {
            var jobs = await JobLifecycle.EnqueueAsync(work, slow.ConvertAll(JobFor));
            work.Queue(PollRunStore.NoteJobs(slow.SelectArray(run => run.Id), jobs.SelectArray(job => job.Id)));
        }

        await work.CommitAsync();
        return claimed.FindAll(run => run.IsDirect);
    }

    private NewJob JobFor(PollRun run)
    {
        var poll = (run.Code is null ? null : declared.Find(run.Code)?.Definition)
            ?? TandemJson.Read<PollDefinition>(run.Definition);
        var strategy = poll.GetStrategy();

        // Polls that were defined together would be due together for ever, and wait for each other each time.
        var second = Environment.TickCount64 / 1000;
        _firstRuns = (second, (_firstRuns.Second == second ? _firstRuns.Count : 0) + (run.LastMs is null ? 1 : 0));
        var shift =
            run.LastMs is null && _firstRuns.Count > Crowd
                ? (poll.Interval < LongestShift ? poll.Interval : LongestShift) * Random.Shared.NextDouble()
                : default;

        // While a source is down, ticks that come sooner than the longest backoff are retries enough.
        var attempts = run.Failures > 0 && poll.Interval <= strategy.MaxDelay ? 1 : strategy.MaxAttempts;
        return factory.Create(
            new PollJob(run.Id, run.Claim, attempts, shift),
            new() { Retry = strategy with { MaxAttempts = attempts } }
        );
    }

    private async Task RunDirectAsync(PollRun run, long askedAt)
    {
        var origin = PollExecution.OriginOf(run);
        try
        {
            if (await execution.RunAsync(run, askedAt, willRetry: _ => false) is { } failure)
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
