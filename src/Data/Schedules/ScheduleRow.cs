namespace Tandem.Data;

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
