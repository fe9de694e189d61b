using System.Threading.Channels;

namespace Tandem.Host;

/// <summary>One stream as the hub sees it: its topics, and a bounded queue of what it has yet to send.</summary>
internal sealed class Subscriber(Caller caller, Topic[] topics, int bufferBytes) : IDisposable
{
    // A burst may overfill the buffer briefly and by a bounded factor. That is cheap, since all streams share its
    // bytes.
    private const int MaxOverflowMilliseconds = 1000;
    private const long MaxOverflowFactor = 16;

    // How long a write that is under way may take once the stream has ended.
    private static readonly TimeSpan FinalWriteTimeout = TimeSpan.FromSeconds(1);

    private readonly Channel<Update> _queue = Channel.CreateUnbounded<Update>(
        new UnboundedChannelOptions { SingleReader = true }
    );
    private readonly CancellationTokenSource _abort = new();
    private Update? _lastOffered;
    private long _queuedBytes;
    private long? _overflowingSince;

    public Caller Caller => caller;

    public Topic[] Topics => topics;

    /// <summary>Cancelled shortly after the stream has ended, which aborts a write that is stuck.</summary>
    public CancellationToken Aborted => _abort.Token;

    public bool IsEnded { get; private set; }

    /// <summary>When something was last sent, by <see cref="Environment.TickCount64"/>.</summary>
    public long LastSentAt { get; set; } = Environment.TickCount64;

    /// <summary>Queues an update that the caller may see. A client that reads too slowly is cut off instead.</summary>
    public void Offer(Update update)
    {
        var isHeartbeat = update.Value is null;
        if (!isHeartbeat && (IsRepeat(update) || !update.Value!.IsVisibleTo(caller)))
        {
            return;
        }

        // Only what was queued before counts, so one update always fits, however large it is.
        var queuedBefore = Interlocked.Add(ref _queuedBytes, update.Size) - update.Size;
        if (IsTooSlow(queuedBefore))
        {
            End();
            return;
        }

        _queue.Writer.TryWrite(update);
    }

    /// <summary>False once the stream has ended.</summary>
    public ValueTask<bool> WaitAsync() => _queue.Reader.WaitToReadAsync();

    /// <summary>The next update, or null if there is none or the stream has ended.</summary>
    public Update? Take()
    {
        if (IsEnded || !_queue.Reader.TryRead(out var update))
        {
            return null;
        }

        Interlocked.Add(ref _queuedBytes, -update.Size);
        return update;
    }

    /// <summary>Nothing more is sent. The client resumes from the last frame that it got.</summary>
    public void End()
    {
        lock (_abort)
        {
            if (!IsEnded)
            {
                IsEnded = true;
                _queue.Writer.TryComplete();
                _abort.CancelAfter(FinalWriteTimeout);
            }
        }
    }

    public void Dispose()
    {
        End();
        _abort.Dispose();
    }

    // The hub offers an update once for each of the stream's topics that matches it.
    private bool IsRepeat(Update update) => ReferenceEquals(Interlocked.Exchange(ref _lastOffered, update), update);

    private bool IsTooSlow(long queuedBytes)
    {
        if (queuedBytes <= bufferBytes)
        {
            _overflowingSince = null;
            return false;
        }

        _overflowingSince ??= Environment.TickCount64;
        return Environment.TickCount64 - _overflowingSince > MaxOverflowMilliseconds
            || queuedBytes > MaxOverflowFactor * bufferBytes;
    }
}
