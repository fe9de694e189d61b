namespace Tandem.Jobs;

/// <summary>Holds reports until they are stored, so that capturing one never waits for the database.</summary>
internal sealed class ErrorBuffer(ErrorSettings settings)
{
    // A rough size of a report without its texts.
    private const int BytesPerReport = 2000;

    private readonly BatchQueue<BufferedReport> _queue = new();
    private readonly Signal _hasReports = new();
    private long _bytes;
    private long _dropped;

    /// <summary>How many reports were lost since the node started.</summary>
    public long Dropped => Volatile.Read(ref _dropped);

    public void Add(ErrorReport report)
    {
        var characters =
            report.Message.Length + (report.StackTrace?.Length ?? 0) + TandemJson.Write(report.Context).Length;
        var bytes = BytesPerReport + (sizeof(char) * characters);
        if (Interlocked.Add(ref _bytes, bytes) > settings.BufferBytes)
        {
            Interlocked.Add(ref _bytes, -bytes);
            CountDropped();
            return;
        }

        if (_queue.Enqueue(new BufferedReport(report, bytes)))
        {
            _hasReports.Set();
        }
    }

    public void CountDropped() => Interlocked.Increment(ref _dropped);

    public List<ErrorReport> TakeBatch(int maxSize)
    {
        var batch = _queue.TakeBatch(maxSize);
        Interlocked.Add(ref _bytes, -batch.Sum(buffered => (long)buffered.Bytes));
        return batch.ConvertAll(buffered => buffered.Report);
    }

    /// <summary>After an empty batch, waits for the next report.</summary>
    public async Task WaitAsync(CancellationToken cancellationToken) =>
        await _hasReports.WaitAsync(Timeout.InfiniteTimeSpan, cancellationToken);

    private sealed record BufferedReport(ErrorReport Report, int Bytes);
}
