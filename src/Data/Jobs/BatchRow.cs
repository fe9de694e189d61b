namespace Tandem.Data;

/// <summary>A batch of jobs, with the id of the follow-up job that runs once all of them have succeeded.</summary>
internal sealed record BatchRow(long Id, long? ThenJobId, DateTime CreatedAt);
