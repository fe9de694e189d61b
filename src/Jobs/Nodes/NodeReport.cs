using Polly.CircuitBreaker;

namespace Tandem.Jobs;

/// <summary>What one node tells the others. Nodes of different versions read each other's.</summary>
internal sealed record NodeReport(
    SortedDictionary<string, CircuitState> Circuits,
    List<AttemptCounts> Counts,
    string Roles,
    int Workers,
    string Version,
    DateTimeOffset StartedAt
);
