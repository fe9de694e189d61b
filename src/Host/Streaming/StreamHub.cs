using System.Collections.Concurrent;
using System.Diagnostics;

namespace Tandem.Host;

/// <summary>
/// Reads the log once for all of a node's streams. Streams join and leave between two rounds, so each joins at a known
/// position and gets everything after it. While there are none, it only keeps the log's inbox short.
/// </summary>
internal sealed class StreamHub(LoopContext context, LogUpdates updates, Limits limits)
    : BackgroundLoop(context, WakeupTopics.Log)
{
    private const int Span = 5000;

    // Under load, changes gather for this long instead of getting a round each.
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(10);

    private readonly ConcurrentDictionary<Subscriber, bool> _open = new();
    private readonly ConcurrentQueue<Joining> _arrivals = new();
    private readonly ConcurrentQueue<Subscriber> _departures = new();
    private readonly List<Joining> _joining = [];
    private readonly SubscriberIndex _index = new();
    private LogHead? _head;
    private long _position;
    private long _lastRound;
    private int _count;

    public IEnumerable<Subscriber> Subscribers => _open.Select(open => open.Key);

    /// <summary>Everything up to here has been offered to the streams.</summary>
    public long Position => Volatile.Read(ref _position);

    protected override bool RunsHere => true;

    protected override bool HeedsWakeups => Volatile.Read(ref _count) > 0;

    /// <summary>Returns the position after which the subscriber gets everything. All that was committed before the call lies at or before it.</summary>
    public Task<LogHead> JoinAsync(Subscriber subscriber)
    {
        _open[subscriber] = true;
        if (Interlocked.Increment(ref _count) > limits.Streams)
        {
            throw new TandemException(
                ErrorCodes.Overloaded,
                $"This node has {limits.Streams} open streams already (Tandem:Limits:Streams)."
            )
            {
                IsMessagePublic = true,
            };
        }

        var joining = new Joining(subscriber);
        _arrivals.Enqueue(joining);
        WakeUp();
        return joining.Joined.Task;
    }

    public void Leave(Subscriber subscriber)
    {
        subscriber.End();
        if (_open.TryRemove(subscriber, out _))
        {
            Interlocked.Decrement(ref _count);
            _departures.Enqueue(subscriber);
        }
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        while (_departures.TryDequeue(out var gone))
        {
            _index.Remove(gone);
        }

        var sinceLast = Stopwatch.GetElapsedTime(_lastRound);
        if (_index.IsEmpty && _arrivals.IsEmpty && _joining.Count == 0 && sinceLast < PollInterval)
        {
            return AtMostOnePoll(PollInterval - sinceLast);
        }

        if (sinceLast < Pace && !(_position < _head?.Position))
        {
            await Task.Delay(Pace - sinceLast, stopping);
        }

        _lastRound = Stopwatch.GetTimestamp();
        while (_arrivals.TryDequeue(out var arrival))
        {
            _joining.Add(arrival);
        }

        await LogStore.SequenceAsync(Context.Database.Reserved);
        await AdvanceAsync();
        foreach (var joining in _joining.Where(joining => (joining.Target ??= _head!.Position) <= _position))
        {
            _index.Add(joining.Subscriber);
            joining.Joined.SetResult(_head! with { Position = _position });
        }

        _joining.RemoveAll(joining => joining.Joined.Task.IsCompleted);
        return _position < _head!.Position ? TimeSpan.Zero : PollInterval;
    }

    protected override void OnFailure(Exception exception)
    {
        _joining.ForEach(joining => joining.Joined.TrySetException(exception));
        _joining.Clear();
        base.OnFailure(exception);
    }

    private async Task AdvanceAsync()
    {
        var pool = Context.Database.Reserved;
        var page = _index.IsEmpty
            ? null
            : await LogStore.ReadAsync(pool, _position, Span, [.. _index.Kinds.Select(kind => $"{kind}:*")]);
        var head = page?.Head ?? await LogStore.HeadAsync(pool);

        // After a very long pause or a restore, each stream must find out for itself what it has missed.
        if (
            page is null
            || head.Epoch != _head!.Epoch
            || head.Position < _position
            || _position < Math.Max(head.EventsPruned, head.ValuesPruned)
        )
        {
            _index.EndAll();
            _joining.ForEach(joining => joining.Target = null);
            Volatile.Write(ref _position, head.Position);
        }
        else
        {
            await foreach (var update in updates.LoadAsync(pool, page, _index.Wants))
            {
                _index.Offer(update);
                Volatile.Write(ref _position, update.Through);
            }

            Volatile.Write(ref _position, page.Through);
        }

        _head = head;
    }

    private sealed record Joining(Subscriber Subscriber)
    {
        public TaskCompletionSource<LogHead> Joined { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>The end of the log when the subscriber came.</summary>
        public long? Target { get; set; }
    }
}
