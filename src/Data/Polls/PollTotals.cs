namespace Tandem.Data;

/// <summary>The sums over all polls that have the same interval.</summary>
internal sealed record PollTotals(
    TimeSpan Period,
    long Polls,
    long Enabled,
    long Failing,
    long Runs,
    long Failures,
    long SlowRuns
);
