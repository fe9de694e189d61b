using Polly.CircuitBreaker;

namespace Tandem.Host;

internal sealed record NodeCircuit(string Node, CircuitState State);
