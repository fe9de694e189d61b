namespace Tandem.Tests;

public sealed class GuardTests(ComponentNode shared) : IClassFixture<ComponentNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task Nobody_reaches_anothers_instance_by_any_route()
    {
        var ann = _node.AsUser("ann");
        var bob = _node.AsUser("bob", scope: "admin");
        using var watching = await SseClient.OpenAsync(bob, "component:*,state:*");
        (await ann.ActAsync("note:mine", "write", new { text = "anns" }, "Idempotency-Key: same")).AssertStatus(200);
        await ann.ActAsync("tally:marker", "add");

        string[] seen =
        [
            (await watching.NextAsync()).Data,
            (await bob.ReadAsync("note:mine")).Text,
            (await bob.GetAsync("/api/state")).Text,
            (await bob.GetAsync("/api/state/note:mine")).Text,
            (
                await bob.PostAsync(
                    "/api/batch",
                    """{"operations": [{"action": {"component": "note:mine", "name": "leave"}}]}"""
                )
            )
                .AssertStatus(200)
                .Text,
        ];
        Assert.Contains("tally:marker", seen[0]);
        Assert.DoesNotContain("anns", string.Concat(seen));
        Assert.Null(
            (await bob.ActAsync("note:mine", "write", new { text = "anns" }, "Idempotency-Key: same")).Header(
                "Idempotency-Replayed"
            )
        );
        (await bob.DeleteAsync("/api/components/note:mine")).AssertStatus(204);
        (await ann.DeleteAsync("/api/components/tally:marker")).AssertStatus(403);
        Assert.Equal("anns", (await ann.ReadAsync("note:mine"))["state.text"]);
    }

    [Fact]
    public async Task A_visitor_is_known_by_a_cookie_and_writes_with_a_token()
    {
        var stranger = _node.WithToken(null);
        (await stranger.ReadAsync("tally:1")).AssertProblem(401, "AUTH001");
        var first = (await stranger.ReadAsync("note:visit")).AssertStatus(200);
        var cookie =
            "Cookie: "
            + string.Join("; ", first.Message.Headers.GetValues("Set-Cookie").Select(set => set.Split(';')[0]));
        (await stranger.ActAsync("note:visit", "write", new { text = "forged" }, cookie)).AssertProblem(403, "SEC001");
        (
            await stranger.ActAsync(
                "note:visit",
                "write",
                new { text = "mine" },
                cookie,
                string.Join(": ", first.Header("Antiforgery-Token")!.Split('=', 2))
            )
        ).AssertStatus(200);
        Assert.Equal(
            ("mine", ""),
            (
                (await stranger.ReadAsync("note:visit", cookie))["state.text"],
                (await stranger.ReadAsync("note:visit"))["state.text"]
            )
        );
    }

    [Fact]
    public async Task Roles_permissions_and_policies_must_all_hold()
    {
        (string Action, ApiClient Admitted, ApiClient Refused)[] guards =
        [
            ("publish", _node.AsUser("bob", role: "editor"), _node.AsUser("bob")),
            ("archive", await _node.WithKeyAsync("notes:read", "notes:write"), await _node.WithKeyAsync("notes:read")),
            ("sign", _node.AsUser("ann"), _node.AsUser("bob")),
        ];
        foreach (var (action, admitted, refused) in guards)
        {
            (await admitted.ActAsync("note:1", action)).AssertStatus(200);
            (await refused.ActAsync("note:1", action)).AssertProblem(403, "AUTHZ001");
            (await _node.WithToken(null).ActAsync("note:1", action)).AssertStatus(401);
        }
    }

    [Fact]
    public async Task An_idempotent_action_needs_a_key_and_keeps_it_for_its_own_time()
    {
        (await _node.ActAsync("note:pay", "pay")).AssertProblem(400, "VAL001", "Idempotency-Key");
        await _node.ActAsync("note:pay", "pay", null, "Idempotency-Key: pay");
        Assert.Equal("1", (await _node.ActAsync("note:pay", "pay", null, "Idempotency-Key: pay"))["state.edits"]);
        Assert.Equal(
            1,
            await _node.Database.CountAsync("tandem.idempotency WHERE expires_at < now() + interval '6 minutes'")
        );
    }

    [Fact]
    public async Task Rate_limits_and_the_number_of_instances_hold_across_nodes()
    {
        await using var peer = await ComponentNode.StartAsync(_node.Database);
        ApiClient[] nodes = [_node.AsUser("greedy"), peer.AsUser("greedy")];
        var calls = await Task.WhenAll(
            Enumerable.Range(0, 10).Select(n => nodes[n % 2].ActAsync($"tally:{n}", "limited"))
        );
        Assert.Equal(
            ["0", "1", "2"],
            calls.Where(call => call.Status == 200).Select(call => call.Header("X-RateLimit-Remaining")).Order()
        );
        var refused = calls.First(call => call.Status != 200).AssertProblem(429, "SEC003");
        Assert.Equal("3", refused.Header("X-RateLimit-Limit"));
        Assert.InRange(Numbers.ParseId(refused.Header("Retry-After"))!.Value, 3400, 3600);
        Assert.True(Numbers.ParseId(refused.Header("X-RateLimit-Reset")) > DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        (await _node.AsUser("modest").ActAsync("tally:0", "limited")).AssertStatus(200);

        var mounts = await Task.WhenAll(Enumerable.Range(0, 25).Select(n => nodes[n % 2].ReadAsync($"note:{n}")));
        Assert.Equal(
            (20, 5),
            (mounts.Count(mount => mount.Status == 200), mounts.Count(mount => mount["code"] == "COMP004"))
        );
    }

    [Fact]
    public async Task Visitors_from_one_address_share_a_daily_number_of_mounts()
    {
        await using var node = await ComponentNode.StartAsync(settings: ["Limits:MountsPerDay=2"]);
        (await node.WithToken(null).ReadAsync("note:1")).AssertStatus(200);
        (await node.WithToken(null).ReadAsync("note:2")).AssertStatus(200);
        Assert.NotNull(
            (await node.WithToken(null).ReadAsync("note:3"))
                .AssertProblem(429, "COMP004", "MountsPerDay")
                .Header("Retry-After")
        );
        (await node.AsUser("member").ReadAsync("note:3")).AssertStatus(200);
    }

    [Fact]
    public async Task Middleware_runs_by_priority_and_can_transform_or_answer()
    {
        Assert.Equal("got 8", (await _node.ActAsync("tally:echo", "echo", new { number = 4 }))["result"]);
        Assert.Equal("unlucky", (await _node.ActAsync("tally:echo", "echo", new { number = 13 }))["result"]);
        Assert.Contains(_node.Log, line => line.Contains("tally:echo echo by key:admin: ok", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_apps_own_feature_flags_vary_a_cached_read()
    {
        string? enabled = null;
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Build = builder => builder.Services.AddSingleton<Witness>(),
                Tandem = tandem => tandem.AddType(typeof(SharedTally)).UseFeatureFlags((flag, _) => flag == enabled),
            }
        );
        var last = "";
        var cached = await Eventually(PriceAsync, price =>
        {
            var isRepeated = price == last;
            last = price;
            return isRepeated;
        });
        enabled = "sale";
        Assert.NotEqual(cached, await PriceAsync());

        async Task<string> PriceAsync() =>
            (await node.ActAsync("tally:shop", "price", new { sku = "tea" })).AssertStatus(200)["result"]!;
    }

    [Fact]
    public async Task A_cached_read_varies_is_guarded_and_is_invalidated_on_every_node()
    {
        await using var peer = await ComponentNode.StartAsync(_node.Database);
        var ann = _node.AsUser("ann");
        var last = "";
        var cached = await Eventually(
            () => PriceAsync(ann),
            price =>
            {
                var isRepeated = price == last;
                last = price!;
                return isRepeated;
            }
        );
        Assert.NotEqual(cached, await PriceAsync(_node.AsUser("bob")));
        Assert.NotEqual(cached, await PriceAsync(ann, "Accept-Language: de"));
        (await _node.AsUser("ann", scope: "none").ActAsync("tally:shop", "price", new { sku = "tea" })).AssertStatus(
            403
        );

        var settings = _node.Services.GetRequiredService<Microsoft.Extensions.Configuration.IConfiguration>();
        settings["FeatureManagement:sale"] = "true";
        Assert.NotEqual(cached, await PriceAsync(ann));
        settings["FeatureManagement:sale"] = "false";
        Assert.Equal(cached, await PriceAsync(ann));

        (await peer.ActAsync("tally:shop", "reprice", new { sku = "tea" })).AssertStatus(200);
        await Eventually(() => PriceAsync(ann), price => price != cached);

        var weather = await WeatherAsync();
        await Eventually(WeatherAsync, newer => newer != weather);

        async Task<string?> WeatherAsync() => (await ann.ActAsync("tally:shop", "weather")).AssertStatus(200)["result"];
        static async Task<string?> PriceAsync(ApiClient api, params string[] headers) =>
            (await api.ActAsync("tally:shop", "price", new { sku = "tea" }, headers)).AssertStatus(200)["result"];
    }
}
