using System.Diagnostics.Metrics;

namespace Tandem.Host;

/// <summary>Bounds the requests that a node works on and the bodies that it holds, so that overload is a quick refusal and not a growing queue.</summary>
internal sealed class LoadShedder(Limits limits, TimeProvider time, IMeterFactory meters)
{
    // Large bodies must not shut out the usual ones, which the number of requests bounds well enough.
    private const int FreeBytes = 16 << 10;

    // What a parsed JSON value counts for, however short its text.
    private const int ValueBytes = 32;

    // So many may always wait. A burst of more is let in too, but a crowd that stays is cut to what the node gets through in Patience.
    private const int Crowd = 200;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // The pace is judged after a glance, so that a rush is cut before it outgrows the wait for a connection. A node
    // that has finished too few to tell by may only be starting or stalled, and is given all of Patience.
    private const int Telling = 20;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(400);

    private readonly Counter<long> _shed = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.requests.shed", description: "Requests refused because the node was full.");
    private int _requests;
    private long _bytes;
    private long _reportedAt;
    private int _finished;

    // Races on these cost only a little precision.
    private long _countedSince;
    private int _pace = int.MaxValue;

    /// <summary>Null when the node is full. Throwing would make a refusal cost more than much of the work that it sheds.</summary>
    public Ticket? TryEnter()
    {
        var requests = Interlocked.Increment(ref _requests);
        var now = time.GetTimestamp();
        if (requests <= Crowd / 2)
        {
            _pace = int.MaxValue;
            _countedSince = now;
            _finished = 0;
        }
        else if (
            time.GetElapsedTime(_countedSince, now) is var elapsed
            && elapsed >= (_finished >= Telling ? Glance : Patience)
        )
        {
            _countedSince = now;
            _pace = (int)(Interlocked.Exchange(ref _finished, 0) * (Patience / elapsed));
        }

        if (requests <= Math.Min(limits.Requests, Math.Max(Crowd, _pace)))
        {
            return new(this);
        }

        Interlocked.Decrement(ref _requests);
        return null;
    }

    /// <summary>What to answer when <see cref="TryEnter"/> found no place.</summary>
    public TandemException RefuseEntry() =>
        Refuse(
            Math.Max(Crowd, _pace) < limits.Requests
                ? "it has as many requests as it can finish in two seconds"
                : $"Tandem:Limits:{nameof(Limits.Requests)}"
        );

    // One refusal a second goes to the log and the inbox, since reporting them all would add to the load.
    private TandemException Refuse(string bound)
    {
        _shed.Add(1);
        var refusal = new TandemException(ErrorCodes.Overloaded, $"This node is full ({bound}).")
        {
            IsMessagePublic = true,
        };
        var second = time.GetUtcNow().ToUnixTimeSeconds();
        return Interlocked.Exchange(ref _reportedAt, second) != second ? refusal : refusal.WithoutReporting();
    }

    private bool IsOver(long total, long own) => total > limits.BodyBytesInFlight && total > own;

    internal sealed class Ticket(LoadShedder admission) : IDisposable
    {
        private long _read;
        private long _held;
        private long _heaviestDocument;
        private int _isReturned;

        /// <summary>Counts bytes as they arrive, so that declaring a large body reserves nothing. A body that is alone always fits.</summary>
        public void Hold(long bytes)
        {
            var added = Math.Min(bytes, (_read += bytes) - FreeBytes);
            if (
                added > 0
                && _isReturned == 0
                && admission.IsOver(Interlocked.Add(ref admission._bytes, added), _held += added)
            )
            {
                // At once, or all the others that are arriving would be refused with it.
                Dispose();
                throw admission.Refuse($"Tandem:Limits:{nameof(Limits.BodyBytesInFlight)}");
            }
        }

        public void HoldValues(long count) => Hold(count * ValueBytes);

        /// <summary>A request has one document parsed at a time, so only its heaviest counts.</summary>
        public void HoldDocument(long values)
        {
            HoldValues(Math.Max(0, values - _heaviestDocument));
            _heaviestDocument = Math.Max(_heaviestDocument, values);
        }

        public void Dispose()
        {
            if (Interlocked.Exchange(ref _isReturned, 1) == 0)
            {
                Interlocked.Decrement(ref admission._requests);
                Interlocked.Increment(ref admission._finished);
                Interlocked.Add(ref admission._bytes, -_held);
            }
        }
    }
}
