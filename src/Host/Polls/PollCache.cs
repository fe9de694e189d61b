using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Host;

/// <summary>
/// The polls that this node's callers have asked for lately. One query refreshes them all, on a wake-up and once a
/// second, so a read costs none. It also keeps the bindings running that are being read or streamed.
/// </summary>
internal sealed class PollCache(LoopContext context, StreamHub hub, PollSettings settings)
    : BackgroundLoop(context, WakeupTopics.PollResults)
{
    private const int KeptForMs = 30_000;
    private const int FirstValueWaitMs = 2000;

    private readonly ConcurrentDictionary<string, CachedPoll> _polls = new();
    private long _streamsWatchedAt;

    protected override bool RunsHere => true;

    private long WatchEveryMs => (long)(settings.IdleAfter.TotalMilliseconds / 4);

    /// <summary>Fails with 404 if there is no such poll.</summary>
    public async ValueTask<CachedPoll> OpenAsync(string id)
    {
        var poll = _polls.GetOrAdd(id, static (id, cache) => cache.Create(id), this);
        try
        {
            await poll.Loaded.Value;
            return poll.Snapshot is null ? throw TandemException.NotFound("poll", id) : poll;
        }
        catch
        {
            _polls.TryRemove(KeyValuePair.Create(id, poll));
            throw;
        }
    }

    /// <summary>The latest value. It waits briefly for the first, and for a fresh one of a binding that has been at rest.</summary>
    public async ValueTask<PollSnapshot> ReadAsync(CachedPoll poll, CancellationToken cancellationToken)
    {
        var now = poll.UsedAt = Environment.TickCount64;
        if (poll.Snapshot is { Reading.IsBinding: true } binding && now - poll.WatchedAt >= WatchEveryMs)
        {
            poll.WatchedAt = now;
            poll.Woken = await WatchAsync([poll.Id]) ? (binding.Reading.Runs, now) : null;
        }

        var snapshot =
            poll.Snapshot is { } latest && IsReady(latest)
                ? latest
                : await WaitAsync(poll, IsReady, TimeSpan.FromMilliseconds(FirstValueWaitMs), cancellationToken);
        if (snapshot.Json is null)
        {
            var cause =
                snapshot.Reading.LastError is { } error ? TandemJson.Read<ErrorSummary>(error).Message
                : snapshot.Reading.Enabled ? "it has not run yet."
                : "it is disabled.";
            throw new TandemException(ErrorCodes.PollHasNoValue, $"The poll '{poll.Id}' has no value: {cause}")
            {
                IsMessagePublic = true,
            };
        }

        return snapshot;

        bool IsReady(PollSnapshot one) =>
            one.Json is null
                ? one.Reading is { LastError: not null } or { Enabled: false }
                : !(poll.Woken is var (runs, at) && one.Reading.Runs == runs && now - at < FirstValueWaitMs);
    }

    /// <summary>Returns the snapshot as soon as it meets the condition, or as it is when the time is up.</summary>
    public async Task<PollSnapshot> WaitAsync(
        CachedPoll poll,
        Func<PollSnapshot, bool> condition,
        TimeSpan longest,
        CancellationToken cancellationToken
    )
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            poll = await OpenAsync(poll.Id);
            poll.UsedAt = Environment.TickCount64;
            var changed = poll.Changed;
            var left = longest - Stopwatch.GetElapsedTime(started);
            if (
                poll.Snapshot is { } snapshot
                && (condition(snapshot) || left <= TimeSpan.Zero || cancellationToken.IsCancellationRequested)
            )
            {
                return snapshot;
            }

            await changed
                .WaitAsync(AtMostOnePoll(left), cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Makes the next read ask the database, so that a caller sees its own change.</summary>
    public void Forget(string id)
    {
        if (_polls.TryRemove(id, out var poll))
        {
            poll.Notify();
        }
    }

    public void ForgetAfterCommit(UnitOfWork work, string id) =>
        work.AfterCommit(() =>
        {
            Forget(id);
            return Task.CompletedTask;
        });

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var started = Stopwatch.GetTimestamp();
        var now = Environment.TickCount64;
        var polls = _polls.Values.Where(poll => poll.IsLoaded).ToList();
        polls.FindAll(poll => now - poll.UsedAt > KeptForMs).ForEach(poll => Forget(poll.Id));

        var watched = polls.FindAll(poll =>
            poll.Snapshot?.Reading.IsBinding == true && poll.UsedAt - poll.WatchedAt >= WatchEveryMs / 2
        );
        watched.ForEach(poll => poll.WatchedAt = now);
        await WatchAsync([.. watched.Select(poll => poll.Id).Union(StreamedIds(now))]);
        await RefreshAsync(Context.Database.Reserved, polls);

        // However many polls are cached and however often they change, refreshing takes a tenth of the time at most.
        await Task.Delay(
            AtMostOnePoll(TimeSpan.FromMilliseconds(5) + (Stopwatch.GetElapsedTime(started) * 9)),
            stopping
        );
        return AtMostOnePoll(settings.IdleAfter / 4);
    }

    public async Task<bool> WatchAsync(string[] ids)
    {
        var wakes =
            ids.Length > 0 && await PollStore.WatchAsync(Context.Database.Reserved, ids, settings.IdleAfter) > 0;
        Context.Wakeups.Raise(wakes ? WakeupTopics.Polls : WakeupTopics.None);
        return wakes;
    }

    private static async Task RefreshAsync(ISqlSession session, List<CachedPoll> polls)
    {
        if (polls.Count > 0)
        {
            var readings = (
                await PollStore.ReadAsync(
                    session,
                    polls.SelectArray(poll => poll.Id),
                    polls.SelectArray(poll => poll.Snapshot?.Reading.Hash)
                )
            ).ToDictionary(reading => reading.Id);
            polls.ForEach(poll => poll.Update(readings.GetValueOrDefault(poll.Id)));
        }
    }

    private CachedPoll Create(string id)
    {
        var poll = new CachedPoll(id) { UsedAt = Environment.TickCount64 };
        poll.Loaded = new(async () =>
        {
            await RefreshAsync(Context.Database, [poll]);

            // A wake-up may have come while the poll was being loaded, and so passed it by.
            if (poll.IsLoaded = poll.Snapshot is not null)
            {
                WakeUp();
            }
        });
        return poll;
    }

    private List<string> StreamedIds(long now)
    {
        if (now - _streamsWatchedAt < WatchEveryMs)
        {
            return [];
        }

        _streamsWatchedAt = now;
        return
        [
            .. hub
                .Subscribers.SelectMany(subscriber => subscriber.Topics)
                .Select(topic => topic.Watches)
                .OfType<string>(),
        ];
    }
}
