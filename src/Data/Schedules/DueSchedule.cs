namespace Tandem.Data;

internal sealed record DueSchedule(
    string Id,
    string Definition,
    string? SealedDefinition,
    DateTime DueAt,
    bool IsBusy,
    DateTime Now
);
