namespace Tandem.Data;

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
    long Answered
);
