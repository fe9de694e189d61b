namespace Tandem.Data;

/// <summary>
/// A poll's status and statistics. <c>Answered</c> is the latest request for a run that has been met.
/// </summary>
internal sealed record PollRow(
    string Id,
    string? Code,
    string Definition,
    bool Enabled,
    string? Owner,
    bool IsIdle,
    DateTime? NextRunAt,
    DateTime? LastRunAt,
    string? LastError,
    long Runs,
    long Failures,
    long SlowRuns,
    double TotalMs,
    double? LastMs,
    double? LastLatenessMs,
    long Answered,
    string Source
);
