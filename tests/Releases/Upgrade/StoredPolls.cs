namespace Tandem.Tests;

/// <summary>Polls of every origin, with their values, their bindings and a run that is queued as a job.</summary>
internal sealed class StoredPolls(UpgradeScene scene) : StoredFeature(scene)
{
    private static readonly Dictionary<string, object> Sources = new()
    {
        ["plain"] = new { url = $"{OutsideWorld.Url}/down/plain" },
        ["query"] = new { url = $"{OutsideWorld.Url}/down/query?code=USD" },
        ["sealed"] = new
        {
            url = $"{OutsideWorld.Url}/down/sealed?token=not-a-secret",
            headers = new { Authorization = OutsideWorld.Credential },
        },
    };

    public override async Task WriteAsync(ApiClient api)
    {
        foreach (var id in Sources.Keys)
        {
            Outside.Serve($"/down/{id}", 1);
            (await DefineAsync(api, id)).AssertStatus(201);
            await WaitForValueAsync(api, id, "1");
        }

        Outside.Serve("/down/declared", 1);
        await RunAsync(api, "config.declared", "1");
        await api.PutAsync("/api/state/stock", 1);
        await RunAsync(api, "stock", "1");
        (await api.PostAsync("/api/polls/stock/disable")).AssertStatus(200);
        await api.PutAsync("/api/state/stock", 2);
        await WaitForValueAsync(api, "config.answer", "42");

        var ann = api.WithToken(ShopApp.TokenFor("ann"));
        Keep("shared", (await ann.PostAsync("/shop/quotes/shared")).AssertStatus(200).Id);
        Keep("mine", (await ann.PostAsync("/shop/quotes/mine")).AssertStatus(200).Id);
        await WaitForQuotesAsync(ann);
    }

    public override async Task LeaveUnfinishedAsync(ApiClient api)
    {
        await PauseAsync(api, "polls");
        var pending = new { http = new { url = $"{OutsideWorld.Url}/down/pending" }, interval = "1h" };
        (await api.PutAsync("/api/polls/pending", pending)).AssertStatus(201);
        Keep("job", await FindJobAsync(api, "queue=polls&state=queued"));
    }

    public override async Task CheckAsync(ApiClient api)
    {
        // The sources are down, so a value that is served is the stored one. The node has declared its polls again.
        Assert.Equal("1", (await api.GetAsync("/poll/config.declared")).AssertStatus(200).Text);
        Assert.Equal("42", (await api.GetAsync("/poll/config.answer")).AssertStatus(200).Text);
        Assert.Equal("false", (await api.GetAsync("/api/polls/stock"))["enabled"]);
        Assert.Equal("1", (await api.GetAsync("/poll/stock")).AssertStatus(200).Text);

        Outside.Serve("/down/pending", 2);
        await ResumeAsync(api, "polls");
        await api.WaitForJobAsync("succeeded", Kept("job"));
        await WaitForValueAsync(api, "pending", "2");

        // It runs from the stored definition, before that is written again.
        Outside.Serve("/down/sealed", 1);
        await RunAsync(api, "sealed", "1");
        AssertUnsealed((await Outside.WaitForAsync("/down/sealed"))[0]);

        await CheckDefiningAgainAsync(api);
        await CheckBindingsAsync(api);
        await RunAsync(api, "stock", "2");
        Outside.Serve("/down/declared", 2);
        await RunAsync(api, "config.declared", "2");
    }

    private async Task CheckDefiningAgainAsync(ApiClient api)
    {
        // No run can bring a lost value back while the queue is paused.
        await PauseAsync(api, "polls");
        foreach (var id in Sources.Keys)
        {
            Assert.Equal("1", (await api.GetAsync($"/poll/{id}")).AssertStatus(200).Text);
            (await DefineAsync(api, id)).AssertStatus(200);
            var kept = await api.GetAsync($"/poll/{id}");
            Assert.True(kept.Text == "1", $"The poll '{id}' lost its value to an unchanged definition: {kept}");
            Outside.Serve($"/down/{id}", 2);
        }

        await ResumeAsync(api, "polls");
        foreach (var id in Sources.Keys)
        {
            await RunAsync(api, id, "2");
        }

        Assert.Equal("USD", Outside.RequestsTo("/down/query")[^1].Query["code"]);
    }

    private async Task CheckBindingsAsync(ApiClient api)
    {
        const string MakeDue = "UPDATE tandem.poll SET next_run_at = now() WHERE id = @id AND claim IS NULL";
        var ann = api.WithToken(ShopApp.TokenFor("ann"));
        foreach (var id in new[] { Kept("shared"), Kept("mine") })
        {
            // A run reads the stored arguments.
            var runs = await CountGoodRunsAsync(ann, id);
            (await ann.GetAsync($"/poll/{id}")).AssertStatus(200);
            await Database.Sql.ExecuteAsync(MakeDue, new { id });
            await Eventually(() => CountGoodRunsAsync(ann, id), count => count > runs);
        }

        await WaitForQuotesAsync(ann);
        (await api.WithToken(ShopApp.TokenFor("bob")).GetAsync($"/poll/{Kept("mine")}")).AssertStatus(404);
        Assert.Equal(Kept("shared"), (await ann.PostAsync("/shop/quotes/shared")).Id);
        Assert.Equal(Kept("mine"), (await ann.PostAsync("/shop/quotes/mine")).Id);
    }

    private async Task WaitForQuotesAsync(ApiClient ann)
    {
        await WaitForValueAsync(ann, Kept("shared"), "\"ExtraLarge 01:30:00 for anyone\"");
        await WaitForValueAsync(ann, Kept("mine"), "\"ExtraLarge 01:30:00 for ann\"");
    }

    private static async Task<int> CountGoodRunsAsync(ApiClient api, string id)
    {
        var poll = (await api.GetAsync($"/api/polls/{id}")).AssertStatus(200).Json;
        return (int)poll["runs"]! - (int)poll["failures"]!;
    }

    private static Task<ApiResponse> DefineAsync(ApiClient api, string id) =>
        api.PutAsync(
            $"/api/polls/{id}",
            new
            {
                http = Sources[id],
                interval = "1h",
                timeout = "20s",
            }
        );

    private static async Task RunAsync(ApiClient api, string id, string expected)
    {
        (await api.PostAsync($"/api/polls/{id}/run")).AssertStatus(200);
        await WaitForValueAsync(api, id, expected);
    }

    private static Task<ApiResponse> WaitForValueAsync(ApiClient api, string id, string expected) =>
        Eventually(() => api.GetAsync($"/poll/{id}"), value => value.Text == expected, $"{id} to be {expected}");
}
