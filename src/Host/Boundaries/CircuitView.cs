using Polly.CircuitBreaker;

namespace Tandem.Host;

/// <summary>A boundary across the cluster. Its state is the worst that any node has.</summary>
internal sealed record CircuitView(
    string Name,
    CircuitState State,
    IReadOnlyList<NodeCircuit> Nodes,
    RetryStatistics Statistics
);
