namespace Tandem.Data;

/// <summary>A waiting job whose parents have decided its fate.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="Queue">Its queue.</param>
/// <param name="Delay">How long its own run time is still away, if it has one.</param>
/// <param name="CancelledParent">A parent that will never succeed, if there is one.</param>
internal sealed record DecidedJob(long Id, string Queue, TimeSpan? Delay, long? CancelledParent);
