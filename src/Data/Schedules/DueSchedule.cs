namespace Tandem.Data;

/// <summary>A schedule whose tick has come. <c>Now</c> is the time by the database's clock.</summary>
internal sealed record DueSchedule(
    string Id,
    string Definition,
    string? SealedDefinition,
    DateTime DueAt,
    bool IsLastJobUnfinished,
    DateTime Now
);
