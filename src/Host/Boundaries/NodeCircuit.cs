using Polly.CircuitBreaker;

namespace Tandem.Host;

// The state of a boundary's circuit on one node.
internal sealed record NodeCircuit(string Node, CircuitState State);
