namespace Tandem.Tests;

public sealed class ShowcaseTests
{
    [Fact]
    public async Task Anyone_can_count_and_a_checkout_becomes_a_shipped_order()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var showcase = AppProcess.Showcase(database);
        var shop = await showcase.ReadyAsync();
        Assert.Equal("""{"count":0}""", (await shop.As(null).ReadAsync("counter:demo")).Json["state"]!.ToJsonString());
        Assert.Equal(
            "5",
            (await shop.As(null).ActAsync("counter:demo", "increment", new { amount = 5 }))["state.count"]
        );

        using var stream = await Sse.OpenAsync(shop, "component:cart:main");
        (await shop.ActAsync("cart:main", "add", new { sku = "tea", quantity = 2 })).Is(200);
        var job = (await shop.ActAsync("cart:main", "checkout", null, "Idempotency-Key: 1")).Is(200)["result.jobId"]!;
        await stream.UntilAsync(frame => frame["state.shipment.parcel"] == $"P-{job}");
        Assert.NotNull((await shop.JobAsync(job))["progress.percent"]);
        Assert.Equal("13.00", (await shop.GetAsync("/api/events?name=order:placed"))["items.0.data.total"]);
        Assert.Equal(1, await database.CountAsync("orders WHERE parcel IS NOT NULL"));
    }
}
