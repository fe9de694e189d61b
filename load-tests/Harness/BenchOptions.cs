namespace Tandem.LoadTests;

internal sealed record BenchOptions(int Seconds, int? Rounds, string? Url, string? Key);
