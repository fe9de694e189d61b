namespace Tandem.Host;

// A page of the cluster's circuits, with the retry statistics of all its operations.
internal sealed record BoundaryOverview(IReadOnlyList<CircuitView> Items, string? Next, RetryStatistics Retries);
