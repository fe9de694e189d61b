namespace Tandem.Jobs;

/// <summary>One operation's counts on one node, in a form that adds up across nodes. Attempts are those of ended calls.</summary>
internal sealed record AttemptCounts(
    string Operation,
    long Calls,
    long Successes,
    long RetriedCalls,
    long Attempts,
    long Retries,
    Dictionary<string, long> Exceptions
);
