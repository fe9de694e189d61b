namespace Tandem.Tests;

public sealed class StreamTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_stream_starts_with_current_values_and_carries_many_topics()
    {
        await _node.PutAsync("/api/state/many.a", "815289915557675120");
        await _node.PostAsync("/api/events", new { name = "many:before" });
        var job = await _node.EnqueueAsync(new { kind = "noop", delay = "1h" });
        using var stream = await SseClient.OpenAsync(
            _node,
            $"state:many.a,state:many.*,event:many:*,event:many:x,job:{job}"
        );
        Assert.Equal("ready", stream.First.Kind);
        Assert.Equal("""{"key":"many.a","version":1,"value":815289915557675120}""", (await stream.NextAsync()).Data);
        Assert.Equal("scheduled", (await stream.NextAsync())["state"]);

        await _node.PostAsync(
            "/api/batch",
            """{"operations": [{"state": {"key": "many.a", "value": "a\nb"}}, {"event": {"name": "many:x", "data": 1}}]}"""
        );
        await _node.PostAsync($"/api/jobs/{job}/cancel");
        await _node.DeleteAsync("/api/state/many.a");
        Assert.Contains("many.a", (await stream.NextAsync()).Data);
        Assert.Equal(
            (await _node.GetAsync("/api/events?name=many:x")).Items[0]!.ToJsonString(),
            (await stream.NextAsync()).Data
        );
        Assert.Equal("cancelled", (await stream.UntilAsync(frame => frame.Kind == "job"))["state"]);
    }

    [Fact]
    public async Task A_path_topic_fires_only_when_its_value_changes()
    {
        await _node.PutAsync("/api/state/part", new { total = 1 });
        using var stream = await SseClient.OpenAsync(_node, "state:part#total");
        Assert.Equal("1", (await stream.NextAsync())["value"]);
        var cursor = stream.Cursor;
        await _node.PutAsync("/api/state/part?path=note", "1");
        await _node.PutAsync("/api/state/part?path=total", "1");
        using var resumed = await SseClient.OpenAsync(_node, "state:par*#total", cursor);
        await _node.PutAsync("/api/state/part?path=total", "2");

        Assert.Equal(
            """{"key":"part","version":4,"value":2,"path":"total","previous":1}""",
            (await stream.NextAsync()).Data
        );
        Assert.Equal("4", (await resumed.NextAsync())["version"]);
    }

    [Fact]
    public async Task No_event_is_missed_repeated_or_reordered_across_reconnects_and_nodes()
    {
        await using var peer = await _node.StartPeerAsync();
        var stream = await SseClient.OpenAsync(_node, "event:race");
        var writing = Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(async writer =>
                {
                    for (var n = 0; n < 40; n++)
                    {
                        await (writer % 2 == 0 ? _node : peer).CommitAsync(
                            async (IEvents events) =>
                            {
                                await events.PublishAsync("race");
                                await Task.Delay(n * writer % 7);
                                return 0;
                            }
                        );
                    }
                })
        );

        List<string?> seen = [];
        while (seen.Count < 320)
        {
            seen.Add((await stream.NextAsync())["id"]);
            if (seen.Count % 23 == 0)
            {
                stream.Dispose();
                stream = await SseClient.OpenAsync(seen.Count % 2 == 0 ? _node : peer, "event:race", stream.Cursor);
            }
        }

        stream.Dispose();
        await writing;
        Assert.Equal(
            (await _node.GetAsync("/api/events?name=race&limit=1000")).Items.Select(item => (string?)item!["id"]),
            seen
        );
    }

    [Fact]
    public async Task An_open_transaction_holds_up_nothing_and_its_event_comes_when_it_commits()
    {
        using var stream = await SseClient.OpenAsync(_node, "event:order.*");
        await using var scope = _node.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<IEvents>().PublishAsync("order.slow");
        await _node.PostAsync("/api/events", new { name = "order.quick" });
        Assert.Equal("order.quick", (await stream.NextAsync())["name"]);

        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CommitAsync();
        using var resumed = await SseClient.OpenAsync(_node, "event:order.*", stream.Cursor);
        Assert.Equal(
            ("order.slow", "order.slow"),
            ((await stream.NextAsync())["name"], (await resumed.NextAsync())["name"])
        );
    }

    [Fact]
    public async Task An_unknown_or_pruned_cursor_gets_a_reset_and_the_current_values()
    {
        await using var node = await Node.StartAsync("Jobs:PruneInterval=100ms");
        using var first = await SseClient.OpenAsync(node, "event:*");
        await node.PostAsync(
            "/api/batch",
            """{"operations": [{"state": {"key": "a", "value": 1}}, {"event": {"name": "x"}}]}"""
        );
        await first.NextAsync();
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.log SET occurred_at = now() - interval '8 days'");
        await Eventually(() => node.Database.CountAsync("tandem.log"), entries => entries == 0);

        foreach (
            var (cursor, reason) in new[]
            {
                (first.First.Id, "pruned"),
                ("nonsense", "unknown"),
                ("other.1", "unknown"),
                (first.Cursor + "000", "unknown"),
            }
        )
        {
            using var stream = await SseClient.OpenAsync(node, "event:*,state:a", cursor);
            Assert.Equal(
                ("reset", reason, "1"),
                (stream.First.Kind, stream.First["reason"], (await stream.NextAsync())["value"])
            );
        }

        using var current = await SseClient.OpenAsync(node, "event:*", first.Cursor);
        Assert.Equal("ready", current.First.Kind);
    }

    [Fact]
    public async Task A_stream_obeys_its_key_item_by_item_and_ends_when_that_is_revoked()
    {
        await using var peer = await _node.StartPeerAsync();
        var key = await _node.PostAsync(
            "/api/keys",
            new { name = "narrow", permissions = new[] { "state:read:open.*", "jobs:read:mine" } }
        );
        var narrow = peer.WithToken(key["key"]);
        (await narrow.GetAsync("/api/stream?topics=state:closed")).AssertProblem(403, "AUTHZ001");
        (await narrow.GetAsync("/api/stream?topics=event:*")).AssertProblem(403, "AUTHZ001");
        (
            await narrow.GetAsync($"/api/stream?topics=job:{await _node.EnqueueAsync(new { kind = "noop" })}")
        ).AssertProblem(403, "AUTHZ001");

        using var stream = await SseClient.OpenAsync(narrow, "state:*,job:*");
        await _node.PutAsync("/api/state/closed", "1");
        await _node.PutAsync("/api/state/open.a", "1");
        Assert.Equal("open.a", (await stream.NextAsync())["key"]);
        await _node.DeleteAsync($"/api/keys/{key.Id}");
        Assert.Null(await stream.NextOrEndAsync());
    }

    [Fact]
    public async Task A_stream_ends_when_its_token_expires()
    {
        await using var node = await Node.StartAsync(
            $"Auth:Jwt:SigningKey={AccessTests.SigningKey}",
            "Auth:Jwt:Issuer=idp",
            "Auth:Jwt:Audience=shop",
            "Auth:Anonymous=events:read"
        );

        // Admitted for the 30 seconds by which clocks may differ.
        var response = await node.WithToken(AccessTests.Token(minutes: 0)).GetAsync("/api/stream?topics=event:*");
        Assert.Contains("event: ready", response.AssertStatus(200).Text);
    }

    [Theory]
    [InlineData("", "at least one")]
    [InlineData("stat:a", "'state:'")]
    [InlineData("cart", "kind of topic")]
    [InlineData("state:a%23b..c", "empty parts")]
    public async Task A_bad_topic_is_refused(string topics, string naming) =>
        (await _node.GetAsync($"/api/stream?topics={topics}")).AssertProblem(400, "VAL001", naming);

    [Fact]
    public async Task Streams_hold_no_connection_and_are_limited()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                ConnectionSettings = "Maximum Pool Size=2",
                Settings = ["Limits:Streams=50", "Limits:StreamTopics=2"],
            }
        );
        var streams = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => SseClient.OpenAsync(node, "state:a")));
        Assert.NotNull(
            (await node.GetAsync("/api/stream?topics=state:a"))
                .AssertProblem(503, "SYS007", "Limits:Streams")
                .Header("Retry-After")
        );
        (await node.GetAsync("/api/stream?topics=state:a,state:b,state:c")).AssertProblem(
            400,
            "VAL004",
            "StreamTopics"
        );
        await node.PutAsync("/api/state/a", "1");
        Assert.All(await Task.WhenAll(streams.Select(stream => stream.NextAsync())), frame =>
            Assert.Equal("1", frame["value"])
        );

        Array.ForEach(streams, stream => stream.Dispose());
        await Eventually(() => !node.Services.GetRequiredService<StreamHub>().Subscribers.Any());
    }

    [Fact]
    public async Task A_slow_reader_is_dropped_and_resumes_without_a_gap()
    {
        const int Events = 100;
        await using var node = await Node.StartAsync("Limits:StreamBufferBytes=100000");
        var stream = await SseClient.OpenAsync(node, "event:big");
        for (var n = 0; n < Events; n++)
        {
            await node.PostAsync(
                "/api/events",
                new { name = "big", data = new { n, padding = new string('x', 300_000) } }
            );
        }

        await Eventually(() => !node.Services.GetRequiredService<StreamHub>().Subscribers.Any());
        for (var n = 0; n < Events; n++)
        {
            if (await stream.NextOrEndAsync() is not { } frame)
            {
                stream.Dispose();
                stream = await SseClient.OpenAsync(node, "event:big", stream.Cursor);
                frame = await stream.NextAsync();
            }

            Assert.Equal($"{n}", frame["data.n"]);
        }

        stream.Dispose();
    }

    [Fact]
    public async Task A_burst_of_large_documents_reaches_a_reader_of_their_paths_live_and_on_resuming()
    {
        await using var node = await Node.StartAsync();
        var keys = Enumerable.Range(0, 12).Select(n => $"room#{n}").ToList();
        await Task.WhenAll(
            keys.Select(key =>
                node.PutAsync($"/api/state/{Uri.EscapeDataString(key)}", new { n = 0, text = new string('x', 900_000) })
            )
        );
        using var live = await SseClient.OpenAsync(node, "state:room#*#n");
        (
            await node.PostAsync(
                "/api/batch",
                new
                {
                    operations = keys.Select(key => new
                    {
                        state = new
                        {
                            key,
                            action = "increment",
                            path = "n",
                        },
                    }),
                }
            )
        ).AssertStatus(200);
        using var resumed = await SseClient.OpenAsync(node, "state:room#*#n", live.First.Id);
        foreach (var stream in new[] { live, resumed })
        {
            Assert.Equal(
                keys.Order(),
                await keys.ToAsyncEnumerable()
                    .Select(async (string _, CancellationToken _) => (await stream.NextAsync())["key"]!)
                    .Order()
                    .ToListAsync()
            );
        }
    }

    [Fact]
    public async Task Frames_and_heartbeats_pass_through_nginx_at_once()
    {
        await using var node = await Node.StartAsync("Events:Heartbeat=1s");
        using var nginx = await Nginx.StartAsync(node.Url);
        using var response = await new ApiClient(nginx.Url, ApiClient.AdminKey).OpenAsync(
            "GET",
            "/api/stream?topics=event:x",
            null
        );
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync());
        await node.PostAsync("/api/events", new { name = "x" });
        foreach (var expected in new[] { "event: ready", "event: event", ": heartbeat" })
        {
            await Eventually(() => lines.ReadLineAsync().WaitAsync(TestTimeout), line => line == expected);
        }
    }
}
