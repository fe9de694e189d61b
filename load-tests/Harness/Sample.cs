using System.Globalization;

namespace Tandem.LoadTests;

/// <summary>One contestant's figure in one round, with whatever else is known of that round.</summary>
internal sealed record Sample(double Value)
{
    public double? P50Ms { get; init; }

    public double? P99Ms { get; init; }

    /// <summary>Of the contestant's own process for one operation, without PostgreSQL's.</summary>
    public double? CpuMicroseconds { get; init; }

    /// <summary>What that process had resident at the end.</summary>
    public double? MemoryMb { get; init; }

    /// <summary>For a median, the figures that it was chosen from.</summary>
    public IReadOnlyList<double> Rounds { get; init; } = [];

    public static implicit operator Sample(double value) => new(value);

    public static Sample MedianOf(IReadOnlyList<Sample> rounds) =>
        rounds.OrderBy(round => round.Value).ElementAt(rounds.Count / 2) with
        {
            Rounds = rounds.SelectArray(round => round.Value),
        };

    public static string Figure(double? value) =>
        value?.ToString(value < 100 ? "0.##" : "N0", CultureInfo.InvariantCulture) ?? "";

    public Sample With(Latencies latencies) =>
        this with
        {
            P50Ms = latencies.Percentile(50),
            P99Ms = latencies.Percentile(99),
        };

    public override string ToString() =>
        Figure(Value)
        + (P50Ms is null ? "" : $", p50 {Figure(P50Ms)} ms, p99 {Figure(P99Ms)} ms")
        + (MemoryMb is null ? "" : $", {Figure(CpuMicroseconds)} µs of CPU, {Figure(MemoryMb)} MB");
}
