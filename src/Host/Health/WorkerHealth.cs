namespace Tandem.Host;

internal sealed record WorkerHealth(int Nodes, int Threads);
