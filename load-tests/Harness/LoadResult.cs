namespace Tandem.LoadTests;

/// <summary>What <see cref="Driver"/> saw: the steps that were served, and those that the server shed.</summary>
internal sealed record LoadResult(Latencies Served, Latencies Shed, TimeSpan Elapsed)
{
    public Sample ServedRate => RateOf(Served);

    public Sample ShedRate => RateOf(Shed);

    private Sample RateOf(Latencies steps) => new Sample(steps.Count / Elapsed.TotalSeconds).With(steps);
}
