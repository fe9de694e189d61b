namespace Tandem.Host;

/// <summary>The job that retries, cancels or deletes all the jobs that match a filter. This is a stored format.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Filter">To which jobs.</param>
/// <param name="CallerId">Who asked for it, and so may follow it.</param>
/// <param name="Grants">Their permissions at that time, which the sweep keeps to.</param>
[Job(Kind, Queue = "errors")]
internal sealed record Sweep(SweepAction Action, JobCriteria Filter, string CallerId, IReadOnlyList<string> Grants)
{
    public const string Kind = InternalKinds.Prefix + "sweep";

    public Caller ToCaller() => new(CallerId, Credential.Bearer, Grants);

    /// <summary>A running job is never deleted, since its worker still needs it.</summary>
    public bool AppliesTo(JobState state) =>
        Filter.AllowsState(state)
        && Action switch
        {
            SweepAction.Retry => state is JobState.Failed or JobState.Cancelled,
            SweepAction.Cancel => state is not (JobState.Succeeded or JobState.Failed or JobState.Cancelled),
            _ => state != JobState.Running,
        };
}
