namespace Tandem.Host;

/// <summary>All polls, added up.</summary>
/// <param name="Total">How many there are.</param>
/// <param name="Enabled">How many are enabled.</param>
/// <param name="Failing">How many failed their last run.</param>
/// <param name="Runs">All their runs.</param>
/// <param name="Failures">The runs that failed.</param>
/// <param name="SlowRuns">The runs that were slow.</param>
/// <param name="ByInterval">How many polls have each interval.</param>
/// <param name="Slowest">The ten whose runs take longest.</param>
public sealed record PollStatistics(
    long Total,
    long Enabled,
    long Failing,
    long Runs,
    long Failures,
    long SlowRuns,
    IReadOnlyDictionary<string, long> ByInterval,
    IReadOnlyList<PollInfo> Slowest
);
