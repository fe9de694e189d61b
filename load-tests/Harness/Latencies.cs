using HdrHistogram;

namespace Tandem.LoadTests;

internal sealed class Latencies
{
    private readonly LongConcurrentHistogram _microseconds = new(1, 600_000_000, 3);

    public long Count => _microseconds.TotalCount;

    public static async Task<Latencies> ReadAsync(Database database, string intervals)
    {
        var latencies = new Latencies();
        (await database.QueryAsync<TimeSpan>(intervals)).ForEach(latencies.Record);
        return latencies;
    }

    public void RecordSince(long timestamp) => Record(Stopwatch.GetElapsedTime(timestamp));

    public void Record(TimeSpan latency) => _microseconds.RecordValue((long)Math.Max(0, latency.TotalMicroseconds));

    public double Percentile(double percent) => Count == 0 ? 0 : _microseconds.GetValueAtPercentile(percent) / 1000.0;
}
