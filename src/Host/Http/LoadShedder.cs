using System.Diagnostics.Metrics;

namespace Tandem.Host;

/// <summary>
/// Bounds the requests that a node works on and the bodies that it holds, so that overload is a quick refusal and not a
/// growing queue.
/// </summary>
/// <remarks>
/// A burst may go up to <see cref="Limits.Requests"/>. If the load lasts, the node measures its throughput and admits
/// only as many requests as it finishes within <see cref="TargetLatency"/>.
/// </remarks>
internal sealed class LoadShedder(Limits limits, TimeProvider time, IMeterFactory meters)
{
    // This much of each body is not counted, so that large bodies cannot shut out small ones. The number of requests
    // bounds those well enough.
    private const int UncountedBytesPerRequest = 16 << 10;

    // What a parsed JSON value counts for, however short its text.
    private const int BytesPerJsonValue = 32;

    // This many requests are admitted however low the measured throughput is.
    private const int MinConcurrency = 200;

    // With no more requests than this the node is not under load, and its measurement starts afresh.
    private const int IdleConcurrency = MinConcurrency / 2;

    // A node that has finished fewer requests may only be starting or stalled, so it is measured over TargetLatency
    // instead of SampleWindow.
    private const int MinSamples = 20;

    private static readonly TimeSpan TargetLatency = TimeSpan.FromSeconds(2);

    // Short, so that a rush is cut before its requests time out waiting for a connection.
    private static readonly TimeSpan SampleWindow = TimeSpan.FromMilliseconds(400);

    private readonly Counter<long> _shedRequests = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.requests.shed", description: "Requests refused because the node was full.");
    private int _requestsInFlight;
    private long _bytesInFlight;
    private long _lastReportedSecond;

    // The measurement takes no lock. A race costs only a little precision.
    private long _windowStart;
    private int _finishedInWindow;
    private int _measuredCapacity = int.MaxValue;

    private int AdaptiveLimit => Math.Max(MinConcurrency, _measuredCapacity);

    /// <summary>
    /// Returns null when the node is full. An exception would cost more than much of the work that it sheds.
    /// </summary>
    public Ticket? TryEnter()
    {
        var requests = Interlocked.Increment(ref _requestsInFlight);
        MeasureCapacity(requests);
        if (requests <= Math.Min(limits.Requests, AdaptiveLimit))
        {
            return new Ticket(this);
        }

        Interlocked.Decrement(ref _requestsInFlight);
        return null;
    }

    /// <summary>What to answer when <see cref="TryEnter"/> found no place.</summary>
    public TandemException RefuseEntry()
    {
        if (AdaptiveLimit < limits.Requests)
        {
            return Refuse("it has as many requests as it can finish in two seconds");
        }

        return Refuse($"Tandem:Limits:{nameof(Limits.Requests)}");
    }

    private void MeasureCapacity(int requestsInFlight)
    {
        var now = time.GetTimestamp();
        if (requestsInFlight <= IdleConcurrency)
        {
            _measuredCapacity = int.MaxValue;
            _windowStart = now;
            _finishedInWindow = 0;
            return;
        }

        var elapsed = time.GetElapsedTime(_windowStart, now);
        var window = _finishedInWindow >= MinSamples ? SampleWindow : TargetLatency;
        if (elapsed >= window)
        {
            _windowStart = now;
            var finished = Interlocked.Exchange(ref _finishedInWindow, 0);
            _measuredCapacity = (int)(finished * (TargetLatency / elapsed));
        }
    }

    private TandemException Refuse(string reason)
    {
        _shedRequests.Add(1);
        var refusal = new TandemException(ErrorCodes.Overloaded, $"This node is full ({reason}).")
        {
            IsMessagePublic = true,
        };

        // One refusal a second goes to the log and the inbox, since reporting them all would add to the load.
        var second = time.GetUtcNow().ToUnixTimeSeconds();
        var isFirstThisSecond = Interlocked.Exchange(ref _lastReportedSecond, second) != second;
        return isFirstThisSecond ? refusal : refusal.WithoutReporting();
    }

    // A body that is the only one always fits.
    private bool IsOverByteLimit(long bytesOfAllRequests, long bytesOfThisRequest) =>
        bytesOfAllRequests > limits.BodyBytesInFlight && bytesOfAllRequests > bytesOfThisRequest;

    /// <summary>
    /// One admitted request's place, and the memory that is charged to it. Disposing it gives both back.
    /// </summary>
    internal sealed class Ticket(LoadShedder shedder) : IDisposable
    {
        private long _bytesSeen;
        private long _bytesCharged;
        private long _valuesOfLargestDocument;
        private int _isDisposed;

        /// <summary>
        /// Charges bytes as they arrive, so that declaring a large body reserves nothing. Throws if the node is full.
        /// </summary>
        public void ChargeBytes(long bytes)
        {
            _bytesSeen += bytes;
            var charge = Math.Min(bytes, _bytesSeen - UncountedBytesPerRequest);
            if (charge <= 0 || _isDisposed != 0)
            {
                return;
            }

            var bytesInFlight = Interlocked.Add(ref shedder._bytesInFlight, charge);
            _bytesCharged += charge;
            if (shedder.IsOverByteLimit(bytesInFlight, _bytesCharged))
            {
                // The bytes are given back at once, or all the other bodies that are arriving would be refused too.
                Dispose();
                throw shedder.Refuse($"Tandem:Limits:{nameof(Limits.BodyBytesInFlight)}");
            }
        }

        /// <summary>Charges the memory of parsed JSON values.</summary>
        public void ChargeValues(long count) => ChargeBytes(count * BytesPerJsonValue);

        /// <summary>
        /// Charges a parsed document. A request has one parsed at a time, so only its largest counts.
        /// </summary>
        public void ChargeDocument(long values)
        {
            ChargeValues(Math.Max(0, values - _valuesOfLargestDocument));
            _valuesOfLargestDocument = Math.Max(_valuesOfLargestDocument, values);
        }

        public void Dispose()
        {
            if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
            {
                Interlocked.Decrement(ref shedder._requestsInFlight);
                Interlocked.Increment(ref shedder._finishedInWindow);
                Interlocked.Add(ref shedder._bytesInFlight, -_bytesCharged);
            }
        }
    }
}
