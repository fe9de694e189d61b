namespace Tandem.Data;

internal sealed record PollTotals(
    TimeSpan Period,
    long Polls,
    long Enabled,
    long Failing,
    long Runs,
    long Failures,
    long SlowRuns
);
