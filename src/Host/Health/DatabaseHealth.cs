namespace Tandem.Host;

internal sealed record DatabaseHealth(bool Reachable, double LatencyMs);
