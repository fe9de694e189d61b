namespace Tandem.Jobs;

/// <summary>
/// One operation's counts on one node, in a form that adds up across nodes. <c>Attempts</c> counts only those of calls
/// that have ended. This is a stored format, as a part of the node's report.
/// </summary>
internal sealed record AttemptCounts(
    string Operation,
    long Calls,
    long Successes,
    long RetriedCalls,
    long Attempts,
    long Retries,
    Dictionary<string, long> Exceptions
);
