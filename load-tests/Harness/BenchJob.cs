namespace Tandem.LoadTests;

[Job("bench")]
internal sealed record BenchJob;
