namespace Tandem.Tests;

public sealed class ShowcaseTests
{
    [Fact]
    public async Task Anyone_can_count_and_a_checkout_becomes_a_shipped_order()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var showcase = AppProcess.StartShowcase(database);
        var shop = await showcase.WaitUntilReadyAsync();
        Assert.Equal(
            """{"count":0}""",
            (await shop.WithToken(null).ReadAsync("counter:demo")).Json["state"]!.ToJsonString()
        );
        Assert.Equal(
            "5",
            (await shop.WithToken(null).ActAsync("counter:demo", "increment", new { amount = 5 }))["state.count"]
        );

        using var stream = await SseClient.OpenAsync(shop, "component:cart:main");
        (await shop.ActAsync("cart:main", "add", new { sku = "tea", quantity = 2 })).AssertStatus(200);
        var job = (await shop.ActAsync("cart:main", "checkout", null, "Idempotency-Key: 1")).AssertStatus(200)[
            "result.jobId"
        ]!;
        await stream.UntilAsync(frame => frame["state.shipment.parcel"] == $"P-{job}");
        Assert.NotNull((await shop.GetJobAsync(job))["progress.percent"]);
        Assert.Equal("13.00", (await shop.GetAsync("/api/events?name=order:placed"))["items.0.data.total"]);
        Assert.Equal(1, await database.CountAsync("orders WHERE parcel IS NOT NULL"));
    }
}
