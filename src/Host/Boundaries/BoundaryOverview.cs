namespace Tandem.Host;

internal sealed record BoundaryOverview(IReadOnlyList<CircuitView> Items, string? Next, RetryStatistics Retries);
