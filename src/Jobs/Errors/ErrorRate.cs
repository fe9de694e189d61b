namespace Tandem.Jobs;

/// <summary>The share of this node's requests and job attempts that have failed in the last five minutes.</summary>
internal sealed class ErrorRate(TimeProvider time)
{
    private const int SecondsPerBucket = 10;

    // Below this, one failure would be a high rate.
    private const int FewestOperations = 20;

    private readonly (long Period, long All, long Failed)[] _buckets = new (long, long, long)[30];

    private long Period => time.GetTimestamp() / time.TimestampFrequency / SecondsPerBucket;

    /// <summary>Since the node started.</summary>
    public (long Requests, long Jobs, long Failures) Totals { get; private set; }

    public void Count(bool hasFailed, bool isJob = false)
    {
        var period = Period;
        lock (_buckets)
        {
            Totals = (
                Totals.Requests + (isJob ? 0 : 1),
                Totals.Jobs + (isJob ? 1 : 0),
                Totals.Failures + (hasFailed ? 1 : 0)
            );
            ref var bucket = ref _buckets[period % _buckets.Length];
            bucket = bucket.Period == period ? bucket : (period, 0, 0);
            bucket.All = bucket.All + 1;
            bucket.Failed = bucket.Failed + (hasFailed ? 1 : 0);
        }
    }

    public (long Operations, long Failures, double Rate) Read()
    {
        lock (_buckets)
        {
            var recent = Array.FindAll(_buckets, bucket => bucket.Period > Period - _buckets.Length);
            var all = recent.Sum(bucket => bucket.All);
            var failed = recent.Sum(bucket => bucket.Failed);
            return (all, failed, all < FewestOperations ? 0 : Math.Round((double)failed / all, 4));
        }
    }
}
