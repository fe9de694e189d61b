namespace Tandem.Data;

/// <param name="Wanted">The most jobs to claim.</param>
/// <param name="Lease">How long the claims last unless they are renewed.</param>
/// <param name="Served">The queues to claim from; empty for all.</param>
/// <param name="Load">How many claims this node holds per queue. The least loaded queue is served first.</param>
/// <param name="MostCrashes">Jobs whose workers died more often than this are left for later.</param>
internal sealed record ClaimRequest(
    int Wanted,
    TimeSpan Lease,
    string[] Served,
    IReadOnlyList<KeyValuePair<string, int>> Load,
    int MostCrashes
);
