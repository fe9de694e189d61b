namespace Tandem.Data;

/// <summary>Which jobs a node asks to claim, and how many.</summary>
/// <param name="MaxJobs">The most jobs to claim.</param>
/// <param name="Lease">How long the claims last unless they are renewed.</param>
/// <param name="Queues">The queues to claim from.</param>
/// <param name="ClaimsByQueue">How many claims this node holds per queue. The queue with the fewest goes first.</param>
/// <param name="MaxCrashes">Jobs whose workers died more often than this are left for later.</param>
internal sealed record ClaimRequest(
    int MaxJobs,
    TimeSpan Lease,
    QueueSelection Queues,
    Dictionary<string, int> ClaimsByQueue,
    int MaxCrashes
)
{
    /// <summary>Jobs with lower ids are passed over. See <see cref="LowerBound"/>.</summary>
    public long FromId { get; init; }

    /// <summary>Where the search for queues starts, backwards. It matters only if more have ready jobs than one claim looks at.</summary>
    public string BeforeQueue { get; init; } = "";
}
