namespace Tandem.Data;

internal sealed record BatchRow(long Id, long? ThenJobId, DateTime CreatedAt);
