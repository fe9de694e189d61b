using System.Threading.Channels;

namespace Tandem.Host;

/// <summary>One stream's place at the hub: its topics, and a bounded queue of what it has yet to send.</summary>
internal sealed class Subscriber(Caller caller, Topic[] topics, int bufferBytes) : IDisposable
{
    private readonly Channel<Update> _queue = Channel.CreateUnbounded<Update>(new() { SingleReader = true });
    private readonly CancellationTokenSource _dropped = new();
    private Update? _lastOffered;
    private long _queuedBytes;
    private long? _overSince;

    public Caller Caller => caller;

    public Topic[] Topics => topics;

    /// <summary>Cancelled when the reader is too slow or must not read on, which ends a write that is stuck.</summary>
    public CancellationToken Dropped => _dropped.Token;

    public bool IsEnded { get; private set; }

    /// <summary>When something was last sent, by <see cref="Environment.TickCount64"/>.</summary>
    public long ActiveAt { get; set; } = Environment.TickCount64;

    public void Offer(Update update)
    {
        // Several of a stream's topics can match one update.
        if (
            update.Value is not null
            && (
                ReferenceEquals(Interlocked.Exchange(ref _lastOffered, update), update)
                || !update.Value.IsVisibleTo(caller)
            )
        )
        {
            return;
        }

        // One update always fits, however large it is. A burst gets a second to go out; its bytes are shared with the other streams.
        var queued = Interlocked.Add(ref _queuedBytes, update.Size) - update.Size;
        _overSince = queued > bufferBytes ? _overSince ?? Environment.TickCount64 : null;
        if (Environment.TickCount64 - _overSince > 1000 || queued > 16L * bufferBytes)
        {
            End();
            return;
        }

        _queue.Writer.TryWrite(update);
    }

    /// <summary>False once the stream has ended.</summary>
    public ValueTask<bool> WaitAsync() => _queue.Reader.WaitToReadAsync();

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
        lock (_dropped)
        {
            if (!IsEnded)
            {
                IsEnded = true;
                _queue.Writer.TryComplete();
                _dropped.CancelAfter(TimeSpan.FromSeconds(1));
            }
        }
    }

    public void Dispose()
    {
        End();
        _dropped.Dispose();
    }
}
