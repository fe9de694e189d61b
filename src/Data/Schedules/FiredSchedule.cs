namespace Tandem.Data;

/// <summary>What came of a schedule's tick, or of a run by hand.</summary>
/// <param name="Id">The schedule's id.</param>
/// <param name="NextRunAt">Its next tick, or null to leave that as it is.</param>
/// <param name="JobId">The last job that was enqueued, if any was.</param>
/// <param name="Skipped">How many ticks got no job.</param>
internal sealed record FiredSchedule(string Id, DateTime? NextRunAt, long? JobId, int Skipped);
