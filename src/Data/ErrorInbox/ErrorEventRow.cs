namespace Tandem.Data;

/// <summary>A stored error event. It has no pattern until it is grouped, and its report is JSON.</summary>
internal sealed record ErrorEventRow(
    Guid Id,
    long Number,
    long? PatternId,
    DateTime StoredAt,
    DateTime OccurredAt,
    string Report
);
