namespace Tandem.Tests;

public sealed class SubscriptionTests
{
    [Fact]
    public async Task Every_matching_event_starts_one_job_even_while_no_worker_runs()
    {
        await using var target = await TargetServer.StartAsync();
        await using var api = await Node.StartAsync("Roles=api");
        await api.PostAsync("/api/events", new { name = "order:early", data = new { total = 500 } });
        var job = new
        {
            kind = "http",
            queue = "hooks",
            args = new { url = target.Url, headers = new { Authorization = "Bearer s3cret-s3cret" } },
        };
        var saved = (
            await api.PutAsync(
                "/api/subscriptions/hook",
                new
                {
                    events = "order:*",
                    where = JsonNode.Parse("""{"total": {"$gte": 10}}"""),
                    job,
                }
            )
        ).AssertStatus(201);
        await Task.WhenAll(
            Enumerable
                .Range(0, 40)
                .Select(total =>
                    api.PostAsync(
                        "/api/events",
                        new { name = total < 30 ? "order:placed" : "user:new", data = new { total } }
                    )
                )
        );

        await using var first = await api.StartPeerAsync();
        await using var second = await api.StartPeerAsync();
        await api.WaitForJobCountAsync("hooks", "succeeded", 20);
        (await api.DeleteAsync("/api/subscriptions/hook")).AssertStatus(204);

        Assert.Equal(20, (await api.GetAsync("/api/jobs?queue=hooks")).Items.Count);
        Assert.Equal(
            Enumerable.Range(10, 20),
            target.Requests.Select(request => (int)JsonNode.Parse(request.Body)!["data"]!["total"]!).Order()
        );
        Assert.All(target.Requests, request => Assert.Equal("Bearer s3cret-s3cret", request.Headers["Authorization"]));
        Assert.DoesNotContain("s3cret", saved.Text + await api.Database.DumpAsync());
    }

    [Fact]
    public async Task The_reply_to_a_definition_warns_exactly_when_the_event_will_not_be_sent()
    {
        await using var target = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync();
        string[] bodies =
        [
            "null",
            "{}",
            """{"text": "Hi"}""",
            "\"Hi\"",
            "[1]",
            "7",
            """{"event": "signup"}""",
            """{"event": null}""",
        ];
        var warnings = new Dictionary<string, int>();
        foreach (var (index, body) in bodies.Index())
        {
            var job = new { kind = "http", args = new { url = $"{target.Url}/{index}", body = JsonNode.Parse(body) } };
            var saved = (
                await node.PutAsync($"/api/subscriptions/s{index}", new { events = "user:new", job })
            ).AssertStatus(201);
            warnings[$"/{index}"] = saved.Json["warnings"]!.AsArray().Count;
        }

        await node.PostAsync("/api/events", new { name = "user:new", data = "from-the-event" });
        await Eventually(() => target.Requests.Count == bodies.Length);

        Assert.Equal([0, 0, 0, 1, 1, 1, 1, 1], warnings.Values);
        Assert.All(target.Requests, request =>
            Assert.Equal(warnings[request.Path] == 0, request.Body.Contains("from-the-event", StringComparison.Ordinal))
        );
        Assert.Contains(
            "no member Event",
            (await node.PutAsync("/api/subscriptions/own", new { events = "a", job = new { kind = "probe" } }))[
                "warnings.0"
            ]
        );
    }

    [Fact]
    public async Task A_subscription_is_checked_when_it_is_defined()
    {
        await using var node = await Node.StartAsync();
        (
            await node.PutAsync(
                "/api/subscriptions/a",
                """{"events": ["a"], "job": {"kind": "event", "args": {"name": "b"}}}"""
            )
        ).AssertStatus(201);
        (
            await node.PutAsync(
                "/api/subscriptions/b",
                """{"events": "b", "job": {"kind": "event", "args": {"name": "a"}}}"""
            )
        ).AssertProblem(400, "VAL001", "without end");
        (
            await node.PutAsync("/api/subscriptions/b", """{"events": "b", "job": {"kind": "private-probe"}}""")
        ).AssertProblem(400, "QUEUE001");
        (await node.PutAsync("/api/subscriptions/b", """{"events": [], "job": {"kind": "noop"}}""")).AssertProblem(
            400,
            "VAL001",
            "events"
        );
        (
            await node.PutAsync(
                "/api/subscriptions/b",
                """{"events": "b", "where": {"n": {"$big": 1}}, "job": {"kind": "noop"}}"""
            )
        ).AssertProblem(400, "VAL001", "$gt");

        await node.CommitAsync(
            async (ISubscriptions subscriptions) =>
            {
                await subscriptions.SaveAsync("c", "b", new PrivateProbe(3), where: new { country = "DE" });
                return 0;
            }
        );
        await node.PostAsync("/api/events", new { name = "a", data = new { country = "DE" } });
        await node.WaitForJobCountAsync("private", "succeeded", 1);
    }

    [Fact]
    public async Task Neither_an_odd_event_nor_an_unreadable_subscription_holds_up_the_others()
    {
        await using var node = await Node.StartAsync();
        (
            await node.PutAsync(
                "/api/subscriptions/good",
                new { events = "*", job = new { kind = "noop", queue = "heard" } }
            )
        ).AssertStatus(201);
        (await node.PutAsync("/api/subscriptions/bad", new { events = "*", job = new { kind = "noop" } })).AssertStatus(
            201
        );
        await node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.subscription SET sealed_definition = 'AAAA' WHERE id = 'bad'"
        );
        (
            await node.PostAsync("/api/events", """{"name": "odd", "data": {"n": 1e9999999999, "token": "x"}}""")
        ).AssertStatus(201);
        await node.WaitForJobCountAsync("heard", "succeeded", 1);
        (await node.DeleteAsync("/api/subscriptions/bad")).AssertStatus(204);
    }

    [Fact]
    public async Task History_pages_filters_and_says_when_it_has_been_pruned()
    {
        await using var node = await Node.StartAsync("Jobs:PruneInterval=100ms");
        List<string> ids = [];
        for (var n = 0; n < 5; n++)
        {
            ids.Add((await node.PostAsync("/api/events", new { name = n == 2 ? "other" : $"user:{n}" })).Id);
        }

        var page = await node.GetAsync("/api/events?name=user:*&limit=3");
        Assert.Equal([ids[0], ids[1], ids[3]], page.Items.Select(item => (string)item!["id"]!));
        Assert.Equal(ids[4], (await node.GetAsync($"/api/events?name=user:*&after={page["next"]}"))["items.0.id"]);
        Assert.Equal(
            ids[2..],
            (await node.Services.GetRequiredService<EventLog>().ReadAsync(after: ids[1])).Select(logged => logged.Id)
        );
        Assert.Single((await node.GetAsync($"/api/events?until={page["items.1.occurredAt"]}")).Items);

        await node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.log SET occurred_at = now() - interval '8 days' WHERE name <> 'user:4'"
        );
        await Eventually(() => node.GetAsync("/api/events"), reply => reply.Items.Count == 1);
        (await node.GetAsync($"/api/events?after={ids[0]}")).AssertProblem(410, "EVENT002");
    }
}
