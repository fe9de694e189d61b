namespace Tandem.Data;

internal sealed record FiredSchedule(string Id, DateTime? NextRunAt, long? JobId, int Skipped);
