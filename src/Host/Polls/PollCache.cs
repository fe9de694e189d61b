using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Host;

/// <summary>
/// The polls that this node's callers have asked for lately. One query refreshes them all, on a wake-up and once a
/// second, so a read costs none. It also <em>watches</em> the bindings that are being read or streamed: it tells the
/// database that they have readers, which keeps them running.
/// </summary>
internal sealed class PollCache(LoopContext context, StreamHub hub, PollSettings settings)
    : BackgroundLoop(context, WakeupTopics.PollResults)
{
    private const int EvictAfterMs = 30_000;
    private const int FirstValueTimeoutMs = 2000;
    private const int WatchesPerIdlePeriod = 4;

    // However many polls are cached and however often they change, refreshing takes a tenth of the time at most.
    private const int PauseToRefreshRatio = 9;

    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(5);

    private readonly ConcurrentDictionary<string, CachedPoll> _polls = new();
    private long _streamsWatchedAt;

    protected override bool RunsOnThisNode => true;

    private long WatchIntervalMs => (long)(settings.IdleAfter.TotalMilliseconds / WatchesPerIdlePeriod);

    /// <summary>Returns the poll, loading it if it is not cached. Fails with 404 if there is no such poll.</summary>
    public async ValueTask<CachedPoll> OpenAsync(string id)
    {
        var poll = _polls.GetOrAdd(id, static (id, cache) => cache.Create(id), this);
        try
        {
            await poll.FirstLoad.Value;
            if (poll.Snapshot is null)
            {
                throw TandemException.NotFound("poll", id);
            }

            return poll;
        }
        catch
        {
            // Neither a failed load nor a missing poll is cached.
            _polls.TryRemove(KeyValuePair.Create(id, poll));
            throw;
        }
    }

    /// <summary>
    /// The latest value. It waits briefly for the first, and for a fresh one of a binding that was idle.
    /// </summary>
    public async ValueTask<PollSnapshot> ReadAsync(CachedPoll poll, CancellationToken cancellationToken)
    {
        var now = Environment.TickCount64;
        poll.UsedAt = now;
        if (poll.Snapshot is { Reading.IsBinding: true } binding && now - poll.WatchedAt >= WatchIntervalMs)
        {
            poll.WatchedAt = now;
            var wasIdle = await WatchAsync([poll.Id]);
            poll.Woken = wasIdle ? (binding.Reading.Runs, now) : null;
        }

        var snapshot = poll.Snapshot;
        if (snapshot is null || !IsReady(poll, snapshot, now))
        {
            var timeout = TimeSpan.FromMilliseconds(FirstValueTimeoutMs);
            snapshot = await WaitAsync(poll, latest => IsReady(poll, latest, now), timeout, cancellationToken);
        }

        if (snapshot.Json is null)
        {
            var message = $"The poll '{poll.Id}' has no value: {ExplainMissingValue(snapshot.Reading)}";
            throw new TandemException(ErrorCodes.PollHasNoValue, message) { IsMessagePublic = true };
        }

        return snapshot;
    }

    /// <summary>
    /// Returns the snapshot as soon as it meets the condition, or as it is on timeout or cancellation.
    /// </summary>
    public async Task<PollSnapshot> WaitAsync(
        CachedPoll poll,
        Func<PollSnapshot, bool> condition,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        var startedAt = Stopwatch.GetTimestamp();
        while (true)
        {
            // The entry may have been forgotten during the wait.
            poll = await OpenAsync(poll.Id);
            poll.UsedAt = Environment.TickCount64;

            var changed = poll.Changed;
            var remaining = timeout - Stopwatch.GetElapsedTime(startedAt);
            var isOver = remaining <= TimeSpan.Zero || cancellationToken.IsCancellationRequested;
            if (poll.Snapshot is { } snapshot && (condition(snapshot) || isOver))
            {
                return snapshot;
            }

            await changed
                .WaitAsync(ClampToPollInterval(remaining), cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Keeps bindings running, and returns whether any of them had stopped for lack of readers.</summary>
    public async Task<bool> WatchAsync(string[] ids)
    {
        if (ids.Length == 0)
        {
            return false;
        }

        var wokenCount = await PollStore.WatchAsync(Context.Database.Reserved, ids, settings.IdleAfter);
        if (wokenCount == 0)
        {
            return false;
        }

        Context.Wakeups.Raise(WakeupTopics.Polls);
        return true;
    }

    /// <summary>Makes the next read ask the database, so that a caller sees its own change.</summary>
    public void Forget(string id)
    {
        if (_polls.TryRemove(id, out var poll))
        {
            poll.NotifyWaiters();
        }
    }

    public void ForgetAfterCommit(UnitOfWork work, string id)
    {
        work.AfterCommit(() =>
        {
            Forget(id);
            return Task.CompletedTask;
        });
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var now = Environment.TickCount64;
        var polls = _polls.Values.Where(poll => poll.IsLoaded).ToList();

        EvictUnused(polls, now);
        await WatchBindingsInUseAsync(polls, now);
        await RefreshAsync(Context.Database.Reserved, polls);

        // A wake-up cannot cut this pause short, as it can the one that is returned.
        var pause = MinPause + (Stopwatch.GetElapsedTime(startedAt) * PauseToRefreshRatio);
        await Task.Delay(ClampToPollInterval(pause), stopping);
        return ClampToPollInterval(settings.IdleAfter / WatchesPerIdlePeriod);
    }

    /// <summary>Whether a read that began at <paramref name="now"/> has nothing better to wait for.</summary>
    private static bool IsReady(CachedPoll poll, PollSnapshot snapshot, long now)
    {
        if (snapshot.Json is null)
        {
            return snapshot.Reading.LastError is not null || !snapshot.Reading.Enabled;
        }

        var awaitsRunAfterIdling =
            poll.Woken is { } woken && snapshot.Reading.Runs == woken.Runs && now - woken.At < FirstValueTimeoutMs;
        return !awaitsRunAfterIdling;
    }

    private static string ExplainMissingValue(PollReading reading)
    {
        if (reading.LastError is not null)
        {
            return TandemJson.Read<ErrorSummary>(reading.LastError).Message;
        }

        return reading.Enabled ? "it has not run yet." : "it is disabled.";
    }

    private static async Task RefreshAsync(ISqlSession session, List<CachedPoll> polls)
    {
        if (polls.Count == 0)
        {
            return;
        }

        var ids = polls.SelectArray(poll => poll.Id);
        var cachedHashes = polls.SelectArray(poll => poll.Snapshot?.Reading.Hash);
        var readings = await PollStore.ReadAsync(session, ids, cachedHashes);

        var readingsById = readings.ToDictionary(reading => reading.Id);
        foreach (var poll in polls)
        {
            poll.Update(readingsById.GetValueOrDefault(poll.Id));
        }
    }

    private CachedPoll Create(string id)
    {
        var poll = new CachedPoll(id) { UsedAt = Environment.TickCount64 };
        poll.FirstLoad = new Lazy<Task>(() => LoadAsync(poll));
        return poll;
    }

    private async Task LoadAsync(CachedPoll poll)
    {
        await RefreshAsync(Context.Database, [poll]);
        poll.IsLoaded = poll.Snapshot is not null;

        // A refresh that ran during the load has left this poll out, and may have been for a change of it.
        if (poll.IsLoaded)
        {
            WakeUp();
        }
    }

    private void EvictUnused(List<CachedPoll> polls, long now)
    {
        foreach (var poll in polls.FindAll(poll => now - poll.UsedAt > EvictAfterMs))
        {
            Forget(poll.Id);
        }
    }

    private async Task WatchBindingsInUseAsync(List<CachedPoll> polls, long now)
    {
        // Half the interval, so that this loop usually does it before a read has to.
        var recentlyRead = polls.FindAll(poll =>
            poll.Snapshot is { Reading.IsBinding: true } && poll.UsedAt - poll.WatchedAt >= WatchIntervalMs / 2
        );
        foreach (var poll in recentlyRead)
        {
            poll.WatchedAt = now;
        }

        var ids = recentlyRead.Select(poll => poll.Id).ToHashSet();
        if (now - _streamsWatchedAt >= WatchIntervalMs)
        {
            _streamsWatchedAt = now;
            var streamedTopics = hub.Subscribers.SelectMany(subscriber => subscriber.Topics);
            ids.UnionWith(streamedTopics.Select(topic => topic.BoundPollId).OfType<string>());
        }

        await WatchAsync([.. ids]);
    }
}
