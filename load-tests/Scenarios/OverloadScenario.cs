namespace Tandem.LoadTests;

/// <summary>Checkouts of one product at five times the rate that the node can take, and then the usual load again.</summary>
internal static class OverloadScenario
{
    public static async Task RunAsync(Bench bench)
    {
        var site = await bench.Sites.TandemAsync(Databases.Usual);
        var queue = $"{Site.Run}-rush";
        var length = TimeSpan.FromSeconds(bench.Options.Seconds);
        var checkout = ShopScenario.Checkout(queue, "-rush");
        var acknowledged = 0L;
        var step = new Step("checkout", async () =>
            await site.TrySendAsync(checkout) is not null && Interlocked.Increment(ref acknowledged) > 0
        );

        var capacity = await CapacityAsync();
        var usage = new Usage(site.Server?.Process);
        var rush = await Driver.RunAsync(step, new(6 * length, PerSecond: 5 * capacity.Value));
        var served = usage.AddTo(rush.Rate, rush.Done.Count);
        Console.WriteLine(
            $"   {rush.Done.Count} served: {served}; {rush.Shed.Count} shed: {new Sample(rush.Shed.Count / rush.Elapsed.TotalSeconds).With(rush.Shed)}"
        );
        var recovered = await CapacityAsync();

        Bench.Verify(rush.Shed.Count > 0, "some requests are shed");
        Bench.Verify(
            -(long)await site.GetAsync($"/api/state/{Site.Run}.k-rush?path=count") == acknowledged,
            "what was acknowledged has happened, and nothing that was shed"
        );
        bench.Add("Served under five times the capacity", "requests/s", served, "the capacity", capacity, null);
        bench.Add(
            "A refusal, p50",
            "ms",
            new Sample(rush.Shed.Percentile(50)).With(rush.Shed),
            "a served request then",
            served.P50Ms!.Value,
            Goal.AtMost(0.1)
        );
        bench.Add(
            "A refusal, p99",
            "ms",
            rush.Shed.Percentile(99),
            "a served request then",
            served.P50Ms!.Value,
            Goal.AtMost(0.25)
        );
        bench.Add("Afterwards", "requests/s", recovered, "the capacity", capacity, Goal.AtLeast(0.8));
        if (site.Server?.Process is { } process)
        {
            bench.Add("Peak resident memory", "MB", process.PeakWorkingSet64 / 1e6, "the limit", 512, Goal.AtMost(1));
        }

        async Task<Sample> CapacityAsync() =>
            (
                await bench.AlternateAsync(
                    new Peer("capacity", null, async () => (await Driver.RunAsync(step, new(length, Clients: 16))).Rate)
                )
            )[0];
    }
}
