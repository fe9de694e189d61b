namespace Tandem.Jobs;

/// <summary>A batch that has been enqueued.</summary>
/// <param name="Id">The batch's id.</param>
/// <param name="JobIds">The ids of its jobs, in the order given.</param>
/// <param name="ThenId">The id of the follow-up job.</param>
public sealed record JobBatch(long Id, IReadOnlyList<long> JobIds, long? ThenId);
