namespace Tandem.Data;

/// <summary>A job that need not wait for its parents any longer: all have succeeded, or one never will.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="Queue">Its queue.</param>
/// <param name="Delay">The time until its own run time, if it has one. Negative once that has passed.</param>
/// <param name="CancelledParent">A parent that will never succeed, if there is one.</param>
internal sealed record DecidedJob(long Id, string Queue, TimeSpan? Delay, long? CancelledParent);
