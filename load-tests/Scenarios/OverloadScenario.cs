namespace Tandem.LoadTests;

/// <summary>
/// Checkouts of one product at five times the rate that the node can take, and then normal load again.
/// </summary>
internal static class OverloadScenario
{
    private const string Product = "-rush";
    private const int CapacityClients = 16;
    private const int OverloadFactor = 5;
    private const int OverloadLengthInRounds = 6;
    private const int MaxMemoryMb = 512;

    public static async Task RunAsync(Bench bench)
    {
        var site = await bench.Sites.GetTandemAsync(Databases.DefaultScale);
        var roundDuration = TimeSpan.FromSeconds(bench.Options.Seconds);
        var checkout = ShopScenario.Checkout(queue: $"{Site.RunId}-rush", Product);
        var acknowledged = 0L;
        var step = new Step("checkout", async () =>
        {
            if (await site.TrySendAsync(checkout) is null)
            {
                return false;
            }

            Interlocked.Increment(ref acknowledged);
            return true;
        });

        var capacity = await MeasureCapacityAsync(bench, step, roundDuration);

        var usage = new UsageMeter(site.Server?.Process);
        var shape = new LoadShape(OverloadLengthInRounds * roundDuration, PerSecond: OverloadFactor * capacity.Value);
        var overload = await Driver.RunAsync(step, shape);
        var served = usage.AddTo(overload.ServedRate, overload.Served.Count);
        Console.WriteLine(
            $"   {overload.Served.Count} served: {served}; {overload.Shed.Count} shed: {overload.ShedRate}"
        );

        var capacityAfterwards = await MeasureCapacityAsync(bench, step, roundDuration);

        Bench.Verify(overload.Shed.Count > 0, "some requests are shed");

        // The stock starts at zero, and each checkout lowers it by one.
        var stock = (long)await site.GetAsync($"/api/state/{Site.RunId}.k{Product}?path=count");
        Bench.Verify(-stock == acknowledged, "what was acknowledged has happened, and nothing that was shed");

        bench.Add("Served under five times the capacity", "requests/s", served, "the capacity", capacity);
        ReportRefusals(bench, overload.Shed, served.P50Ms!.Value);
        bench.Add("Afterwards", "requests/s", capacityAfterwards, "the capacity", capacity, Goal.AtLeast(0.8));
        if (site.Server is not null)
        {
            var peakMb = Megabytes.FromBytes(site.Server.Process.PeakWorkingSet64);
            bench.Add("Peak resident memory", "MB", peakMb, "the limit", MaxMemoryMb, Goal.AtMost(1));
        }
    }

    private static Task<Sample> MeasureCapacityAsync(Bench bench, Step step, TimeSpan duration)
    {
        var contestant = new Contestant("capacity", async () =>
        {
            var result = await Driver.RunAsync(step, new LoadShape(duration, Clients: CapacityClients));
            return result.ServedRate;
        });
        return bench.MeasureAloneAsync(contestant);
    }

    private static void ReportRefusals(Bench bench, Latencies refusals, double servedMedianMs)
    {
        const string BaselineName = "a served request then";
        var median = new Sample(refusals.PercentileMs(50)).With(refusals);
        bench.Add("A refusal, p50", "ms", median, BaselineName, servedMedianMs, Goal.AtMost(0.1));
        bench.Add("A refusal, p99", "ms", refusals.PercentileMs(99), BaselineName, servedMedianMs, Goal.AtMost(0.25));
    }
}
