using HdrHistogram;

namespace Tandem.LoadTests;

/// <summary>A histogram of durations that many threads can record into.</summary>
internal sealed class Latencies
{
    private const long MaxMicroseconds = 600_000_000;
    private const int SignificantDigits = 3;

    private readonly LongConcurrentHistogram _microseconds = new(1, MaxMicroseconds, SignificantDigits);

    public long Count => _microseconds.TotalCount;

    /// <summary>Records each interval that a query returns.</summary>
    public static async Task<Latencies> ReadAsync(Database database, string sql)
    {
        var latencies = new Latencies();
        foreach (var latency in await database.QueryAsync<TimeSpan>(sql))
        {
            latencies.Record(latency);
        }

        return latencies;
    }

    public void RecordSince(long timestamp) => Record(Stopwatch.GetElapsedTime(timestamp));

    public void Record(TimeSpan latency) => _microseconds.RecordValue((long)Math.Max(0, latency.TotalMicroseconds));

    public double PercentileMs(double percent) => Count == 0 ? 0 : _microseconds.GetValueAtPercentile(percent) / 1000.0;
}
