namespace Tandem.LoadTests;

internal sealed record Outcome(Latencies Done, Latencies Shed, TimeSpan Elapsed)
{
    public Sample Rate => new Sample(Done.Count / Elapsed.TotalSeconds).With(Done);
}
