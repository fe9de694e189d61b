namespace Tandem.Jobs;

/// <summary>How calls and jobs have fared since their node started.</summary>
/// <param name="Calls">How many have ended.</param>
/// <param name="SuccessRate">The share of those that succeeded in the end, from 0 to 1.</param>
/// <param name="RetryRate">The share that took more than one attempt.</param>
/// <param name="MeanAttempts">Attempts per call.</param>
/// <param name="MostRetried">The ten operations with the most retries.</param>
/// <param name="CommonestExceptions">The ten exception types, or codes for Tandem's own, that failed the most attempts.</param>
public sealed record RetryStatistics(
    long Calls,
    double SuccessRate,
    double RetryRate,
    double MeanAttempts,
    IReadOnlyList<NamedCount> MostRetried,
    IReadOnlyList<NamedCount> CommonestExceptions
)
{
    private const int TopCount = 10;

    internal static RetryStatistics Of(IEnumerable<AttemptCounts> counts)
    {
        var operations = counts.ToList();
        var calls = operations.Sum(operation => operation.Calls);
        var retries = operations.Select(operation => KeyValuePair.Create(operation.Operation, operation.Retries));
        return new RetryStatistics(
            calls,
            SuccessRate: PerCall(operations.Sum(operation => operation.Successes)),
            RetryRate: PerCall(operations.Sum(operation => operation.RetriedCalls)),
            MeanAttempts: PerCall(operations.Sum(operation => operation.Attempts)),
            MostRetried: Top(retries),
            CommonestExceptions: Top(operations.SelectMany(operation => operation.Exceptions))
        );

        double PerCall(long total) => calls == 0 ? 0 : (double)total / calls;
    }

    /// <summary>Adds up the counts of each name, and returns the highest.</summary>
    private static List<NamedCount> Top(IEnumerable<KeyValuePair<string, long>> counts) =>
        counts
            .GroupBy(count => count.Key, count => count.Value)
            .Select(group => new NamedCount(group.Key, group.Sum()))
            .Where(total => total.Count > 0)
            .OrderByDescending(total => total.Count)
            .ThenBy(total => total.Name, StringComparer.Ordinal)
            .Take(TopCount)
            .ToList();
}
