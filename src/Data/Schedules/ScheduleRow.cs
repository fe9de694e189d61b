namespace Tandem.Data;

/// <summary>A stored schedule, with its next tick and its last run.</summary>
internal sealed record ScheduleRow(
    string Id,
    string Definition,
    string? SealedDefinition,
    string Queue,
    bool IsDeclared,
    bool Paused,
    DateTime NextRunAt,
    DateTime? LastRunAt,
    long? LastJobId,
    long Skipped,
    DateTime? LastSkippedAt
);
