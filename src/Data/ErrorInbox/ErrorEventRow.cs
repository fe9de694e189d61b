namespace Tandem.Data;

internal sealed record ErrorEventRow(
    Guid Id,
    long Number,
    long? PatternId,
    DateTime StoredAt,
    DateTime OccurredAt,
    string Report
);
