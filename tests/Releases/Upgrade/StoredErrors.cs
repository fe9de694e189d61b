namespace Tandem.Tests;

/// <summary>Patterns that new occurrences must join, an event that waits to be grouped, and an unsent alert.</summary>
internal sealed class StoredErrors(UpgradeScene scene) : StoredFeature(scene)
{
    private const string Stack = """
           at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12
           at Shop.Checkout.Pay()
        """;

    // Each service gets one pattern: from its first messages before the upgrade, and its last one after it.
    private static readonly Dictionary<string, string[]> Messages = new()
    {
        ["numbers"] = ["No reply from pay-3 in 5000 ms", "No reply from pay-7 in 30 ms"],
        ["quoted"] = ["Column 'total' does not exist", "Column 'price' does not exist"],
        ["wording"] = ["The token bucket is empty", "The token bucket is empty"],
        ["secret"] = ["Login refused for Host=db;Password=hunter2", "Login refused for Host=db;Password=hunter3"],
        ["bearer"] = ["Refused Authorization: Bearer not-a-secret-1", "Refused Authorization: Bearer not-a-secret-2"],
        ["url"] = ["Cannot open postgres://app:hunter2@db/shop", "Cannot open postgres://app:hunter3@db/shop"],
        ["learned"] = ["Lost server paris", "Lost server lyon", "Lost server nice", "Lost server brest"],
        ["custom"] = ["One wording", "Quite another"],
        ["merged"] = ["The disk is full", "Out of space", "Out of space"],
        ["resolved"] = ["The printer is on fire", "The printer is on fire"],
    };

    public override async Task WriteAsync(ApiClient api)
    {
        foreach (var (service, messages) in Messages)
        {
            foreach (var message in messages[..^1])
            {
                await ReportAsync(api, service, message);
            }
        }

        var twins = await WaitForCountAsync(api, "service=merged", 2);
        var merge = new { ids = new[] { twins["items.1.id"] } };
        (await api.PostAsync($"/api/errors/patterns/{twins["items.0.id"]}/merge", merge)).AssertStatus(200);
        foreach (var (service, messages) in Messages)
        {
            var page = await WaitForCountAsync(api, $"service={service}", messages.Length - 1);
            Assert.True(page.Items.Count == 1, page.Text);
            Keep(service, page["items.0.id"]);
        }

        (
            await api.PostAsync($"/api/errors/patterns/{Kept("resolved")}/resolve", new { note = "Put out" })
        ).AssertStatus(200);
        await KeepReplyAsync(api, $"/api/errors/patterns/{Kept("secret")}/events");
        (await api.PostAsync("/shop/sell-out")).AssertStatus(409);
        Keep("thrown", (await WaitForCountAsync(api, "q=warehouse", 1))["items.0.id"]);

        // Its target is down, so it is retried until the upgrade.
        Keep("alert", await FindJobAsync(api, "kind=tandem.alert"));
    }

    public override async Task LeaveUnfinishedAsync(ApiClient api)
    {
        await WaitForCountAsync(api, "q=packing", 1);
        await PauseAsync(api, "errors");
        await ReportAsync(api, "ungrouped", "It came just before the upgrade");
        Keep("grouping", await FindJobAsync(api, "kind=tandem.group-errors&state=queued"));
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertSameReplyAsync(api, $"/api/errors/patterns/{Kept("secret")}/events");
        Assert.Equal("resolved", (await api.GetAsync($"/api/errors/patterns/{Kept("resolved")}"))["status"]);

        Outside.Serve("/down/alerts", 1);
        await ResumeAsync(api, "errors");
        await api.WaitForJobAsync("succeeded", Kept("grouping"));
        await WaitForCountAsync(api, "service=ungrouped", 1);
        await CheckAlertAsync(api);

        (await api.PostAsync("/shop/sell-out")).AssertStatus(409);
        foreach (var (service, messages) in Messages)
        {
            await ReportAsync(api, service, messages[^1]);
        }

        AssertOnlyPattern(await WaitForCountAsync(api, "q=warehouse", 2), Kept("thrown"));
        foreach (var (service, messages) in Messages)
        {
            AssertOnlyPattern(await WaitForCountAsync(api, $"service={service}", messages.Length), Kept(service));
        }

        var reopened = await api.GetAsync($"/api/errors/patterns/{Kept("resolved")}");
        Assert.Equal("open", reopened["status"]);
        Assert.Equal("1", reopened["regressions"]);
    }

    private async Task CheckAlertAsync(ApiClient api)
    {
        var job = await api.WaitForJobAsync("succeeded", Kept("alert"));
        var sent = Outside
            .RequestsTo("/down/alerts")
            .Single(request => request.Headers["webhook-id"].StartsWith($"alert_{job.Id}_", StringComparison.Ordinal));
        var pattern = JsonNode.Parse(sent.Body)!["patterns"]![0]!;
        Assert.Equal("new", (string?)pattern["reason"]);
        Assert.Equal(job["args.patterns.0.title"], (string?)pattern["title"]);
    }

    private static void AssertOnlyPattern(ApiResponse page, string id) =>
        Assert.True(page.Items.Count == 1 && page["items.0.id"] == id, $"An error did not join pattern {id}: {page}");

    private static async Task ReportAsync(ApiClient api, string service, string message)
    {
        string[]? fingerprint = service == "custom" ? ["billing", "declined"] : null;
        var context = new { order = 7, password = "hunter2" };
        var report = new
        {
            type = "ShopError",
            service,
            message,
            stackTrace = Stack,
            fingerprint,
            context,
        };
        (await api.PostAsync("/api/errors", report)).AssertStatus(202);
    }

    private static Task<ApiResponse> WaitForCountAsync(ApiClient api, string query, int count) =>
        Eventually(
            () => api.GetAsync($"/api/errors/patterns?{query}"),
            page => page.Items.Sum(pattern => (int)pattern!["count"]!) == count,
            $"{count} errors with {query}"
        );
}
