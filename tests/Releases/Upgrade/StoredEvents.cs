namespace Tandem.Tests;

/// <summary>The log with its cursors, subscriptions that lag behind it, and an event for a durable handler.</summary>
internal sealed class StoredEvents(UpgradeScene scene) : StoredFeature(scene)
{
    private const string Topics = "event:invoice:*,state:ledger.*,component:till:streamed";

    public override async Task WriteAsync(ApiClient api)
    {
        var where = JsonNode.Parse("""{"total": {"$gte": 100}}""");
        var large = new
        {
            events = "invoice:*",
            where,
            job = Webhook("/events/large"),
        };
        (await api.PutAsync("/api/subscriptions/large", large)).AssertStatus(201);
        await KeepReplyAsync(api, "/api/subscriptions/large");
        (await api.PutAsync("/shop/subscription", null)).AssertStatus(200);

        await PublishAsync(api, 100);
        await Outside.WaitForAsync("/events/large");
        await api.WaitForJobAsync("succeeded", await FindJobAsync(api, "queue=subscribed"));

        await PauseAsync(api, "billing");
        (await api.PostAsync("/shop/place")).AssertStatus(200);
        Keep("durable", await FindJobAsync(api, "queue=billing"));
    }

    public override async Task WriteWithoutWorkersAsync(ApiClient api)
    {
        using (var stream = await SseClient.OpenAsync(api, "event:invoice:*"))
        {
            Keep("cursor", stream.Cursor);
        }

        await PublishAsync(api, 5);
        await PublishAsync(api, 200);
        await api.PutAsync("/api/state/ledger.open", 205);
        (await api.PostAsync("/api/components/till:streamed/actions/ring")).AssertStatus(200);

        await Eventually(() => api.GetAsync("/api/events?name=invoice:*"), page => page.Items.Count == 3);
        await KeepReplyAsync(api, "/api/events?name=invoice:*");
        Keep("page", (await api.GetAsync("/api/events?name=invoice:*&limit=1"))["next"]);
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertSameReplyAsync(api, "/api/events?name=invoice:*", "next");
        await AssertSameReplyAsync(api, "/api/subscriptions/large", "position", "lag");
        var rest = await api.GetAsync($"/api/events?name=invoice:*&after={Uri.EscapeDataString(Kept("page"))}");
        Assert.Equal([5, 200], rest.Items.Select(logged => (int)logged!["data"]!["total"]!));

        await CheckStreamAsync(api);

        // The subscriptions get what they had missed and what is new, and nothing twice.
        var webhooks = await Outside.WaitForAsync("/events/large", 2);
        Assert.All(webhooks, AssertUnsealed);
        var totals = webhooks.Select(request => (int)JsonNode.Parse(request.Body)!["data"]!["total"]!);
        Assert.Equal([200, 300], totals.Order());
        var shipped = await Eventually(
            () => api.GetAsync("/api/jobs?queue=subscribed&state=succeeded"),
            page => page.Items.Count == 4
        );
        Assert.Equal("invoice:sent", (await api.GetJobAsync(shipped["items.0.id"]!))["result.cause"]);

        await ResumeAsync(api, "billing");
        Assert.Equal("whole", (await api.WaitForJobAsync("succeeded", Kept("durable")))["result.order"]);
    }

    private async Task CheckStreamAsync(ApiClient api)
    {
        using var stream = await SseClient.OpenAsync(api, Topics, Kept("cursor"));
        Assert.Equal("ready", stream.First.Kind);
        await PublishAsync(api, 300);

        var frames = new List<SseFrame>();
        while (frames.LastOrDefault()?["data.total"] != "300")
        {
            frames.Add(await stream.NextAsync());
        }

        var events = frames.Where(frame => frame.Kind == "event");
        Assert.Equal(["5", "200", "300"], events.Select(frame => frame["data.total"]));
        Assert.Contains(frames, frame => frame.Kind == "state" && frame["value"] == "205");
        Assert.Contains(frames, frame => frame.Kind == "component" && frame["state.count"] == "102");
    }

    private static async Task PublishAsync(ApiClient api, int total)
    {
        var reply = await api.PostAsync("/api/events", new { name = "invoice:sent", data = new { total } });
        Assert.InRange(reply.Status, 200, 202);
    }
}
