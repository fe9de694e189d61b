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
    internal static RetryStatistics Of(IEnumerable<AttemptCounts> counts)
    {
        var all = counts.ToList();
        var calls = all.Sum(count => count.Calls);
        return new(
            calls,
            Share(all.Sum(count => count.Successes)),
            Share(all.Sum(count => count.RetriedCalls)),
            Share(all.Sum(count => count.Attempts)),
            Top(all.Select(count => KeyValuePair.Create(count.Operation, count.Retries))),
            Top(all.SelectMany(count => count.Exceptions))
        );

        double Share(long part) => calls == 0 ? 0 : (double)part / calls;
    }

    private static List<NamedCount> Top(IEnumerable<KeyValuePair<string, long>> counts) =>
        [
            .. counts
                .GroupBy(count => count.Key, (name, same) => new NamedCount(name, same.Sum(count => count.Value)))
                .Where(count => count.Count > 0)
                .OrderByDescending(count => count.Count)
                .ThenBy(count => count.Name, StringComparer.Ordinal)
                .Take(10),
        ];
}
