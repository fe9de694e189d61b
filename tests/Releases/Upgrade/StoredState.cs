namespace Tandem.Tests;

/// <summary>Documents with their history, deadlines and rules.</summary>
internal sealed class StoredState(UpgradeScene scene) : StoredFeature(scene)
{
    private const string Exact = """{"z":0.10,"a":[815289915557675120,1e400],"text":"Zoë\u0000","token":"kept"}""";

    private const string Rule = """
        {"initial": {"lines": []}, "schema": {"lines.*": ["required", "integer"]}, "readOnly": ["customer"],
         "derived": {"total": {"sum": ["lines.*"]}}, "history": 3, "ttl": "30d"}
        """;

    public override async Task WriteAsync(ApiClient api)
    {
        await api.PutAsync("/api/state/doc.exact", Exact);
        (await api.PutAsync("/shop/orders/doc.typed", null)).AssertStatus(200);
        await api.PutAsync("/api/state/doc.expiring?ttl=5m", 1);
        await api.PutAsync("/api/state/doc.deleted", 1);
        await api.PutAsync("/api/state/doc.deleted", 2);
        (await api.DeleteAsync("/api/state/doc.deleted")).AssertStatus(204);
        await KeepReplyAsync(api, "/api/state/doc.deleted/history");

        (await api.PutAsync("/api/state-rules/basket.*", Rule)).AssertStatus(201);
        await KeepReplyAsync(api, "/api/state-rules/basket.*");
        await api.PutAsync("/api/state/basket.1", new { customer = "ann", lines = new[] { 2, 3 } });
        Keep("etag", (await api.GetAsync("/api/state/basket.1")).AssertStatus(200).Header("ETag"));
        Keep("page", (await api.GetAsync("/api/state?prefix=doc.&limit=1"))["next"]);
    }

    public override async Task CheckAsync(ApiClient api)
    {
        Assert.Equal(Exact, (await api.GetAsync("/api/state/doc.exact")).Text);
        Assert.Equal("whole", (await api.GetAsync("/shop/orders/doc.typed")).Text);
        (await api.GetAsync("/api/state/doc.expiring")).AssertStatus(404);
        var rest = await api.GetAsync($"/api/state?prefix=doc.&after={Uri.EscapeDataString(Kept("page"))}");
        Assert.Equal("doc.typed", (string?)Assert.Single(rest.Items)!["key"]);

        await AssertSameReplyAsync(api, "/api/state/doc.deleted/history");
        await api.PostAsync("/api/state/doc.deleted/restore", new { version = 1 });
        var restored = await api.GetAsync("/api/state/doc.deleted");
        Assert.Equal("1", restored.Text);
        Assert.Equal("\"4\"", restored.Header("ETag"));

        await AssertSameReplyAsync(api, "/api/state-rules/basket.*");
        const string Append = "/api/state/basket.1/actions/append";
        (await api.PostAsync(Append, new { path = "lines", value = 4 }, $"If-Match: {Kept("etag")}")).AssertStatus(200);
        Assert.Equal("9", (await api.GetAsync("/api/state/basket.1"))["total"]);
        (await api.PostAsync(Append, new { path = "lines", value = "four" })).AssertStatus(400);
        (await api.PutAsync("/api/state/basket.1?path=customer", "\"bob\"")).AssertStatus(400);
    }
}
