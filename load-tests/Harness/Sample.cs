using System.Globalization;

namespace Tandem.LoadTests;

/// <summary>One contestant's figure in one round, with whatever else is known of that round.</summary>
internal sealed record Sample(double Value)
{
    public double? P50Ms { get; init; }

    public double? P99Ms { get; init; }

    /// <summary>The processor time of the contestant's own process for one operation, without PostgreSQL's.</summary>
    public double? CpuMicroseconds { get; init; }

    /// <summary>That process's resident memory at the end of the round.</summary>
    public double? MemoryMb { get; init; }

    /// <summary>For a median, the figures that it was chosen from.</summary>
    public IReadOnlyList<double> Rounds { get; init; } = [];

    public static implicit operator Sample(double value) => new(value);

    public static Sample MedianOf(IReadOnlyList<Sample> rounds)
    {
        var median = rounds.OrderBy(round => round.Value).ElementAt(rounds.Count / 2);
        return median with { Rounds = rounds.SelectArray(round => round.Value) };
    }

    /// <summary>Shows up to two decimals below 100, and none from there on.</summary>
    public static string Format(double? value)
    {
        if (value is null)
        {
            return "";
        }

        var format = value < 100 ? "0.##" : "N0";
        return value.Value.ToString(format, CultureInfo.InvariantCulture);
    }

    public Sample With(Latencies latencies)
    {
        return this with { P50Ms = latencies.PercentileMs(50), P99Ms = latencies.PercentileMs(99) };
    }

    public override string ToString()
    {
        var text = Format(Value);
        if (P50Ms is not null)
        {
            text += $", p50 {Format(P50Ms)} ms, p99 {Format(P99Ms)} ms";
        }

        if (MemoryMb is not null)
        {
            text += $", {Format(CpuMicroseconds)} µs of CPU, {Format(MemoryMb)} MB";
        }

        return text;
    }
}
