namespace Tandem.LoadTests;

/// <summary>A job that does no work, so that only the queue is measured.</summary>
[Job("bench")]
internal sealed record BenchJob;
