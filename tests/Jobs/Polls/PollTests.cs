namespace Tandem.Tests;

public sealed class PollTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_poll_serves_the_selected_value_and_keeps_it_when_the_source_fails()
    {
        var isBroken = false;
        await using var source = await TargetServer.StartAsync(
            (context, _) =>
            {
                context.Response.StatusCode = isBroken ? 500 : 200;
                return context.Response.WriteAsync("""{"rates": {"usd": 1.10}}""");
            }
        );
        var definition = new
        {
            http = new
            {
                url = source.Url,
                select = "rates.usd",
                headers = new { Authorization = "Bearer poll-credential" },
            },
            interval = "100ms",
            @event = "rate:changed",
        };
        (await _node.PutAsync("/api/polls/rate", definition)).AssertStatus(201);

        var fresh = await Eventually(() => _node.GetAsync("/poll/rate"), reply => reply.Status == 200);
        Assert.Equal(("1.10", null), (fresh.Text, fresh.Header("Poll-Stale")));
        Assert.NotNull(fresh.Header("Age"));
        (await _node.GetAsync("/poll/rate", $"If-None-Match: {fresh.Header("ETag")}")).AssertStatus(304);
        await Eventually(() => source.Requests.Count >= 3);

        isBroken = true;
        Assert.Equal(
            "1.10",
            (await Eventually(() => _node.GetAsync("/poll/rate"), reply => reply.Header("Poll-Stale") == "true")).Text
        );
        Assert.Equal("HTTP008", (await _node.GetAsync("/api/polls/rate"))["lastError.code"]);
        Assert.Single((await _node.GetAsync("/api/events?name=rate:changed")).Items);
        Assert.Equal("Bearer poll-credential", source.Requests[0].Headers["Authorization"]);
        Assert.DoesNotContain("poll-credential", await _node.Database.DumpAsync());

        (await _node.DeleteAsync("/api/polls/rate")).AssertStatus(204);
        (await _node.GetAsync("/poll/rate")).AssertProblem(404, "HTTP001");
    }

    [Fact]
    public async Task A_poll_without_a_value_answers_503_with_the_cause()
    {
        await using var source = await TargetServer.StartAsync(_ => 404);
        await _node.PutAsync(
            "/api/polls/broken",
            new
            {
                http = new { url = source.Url },
                interval = "1h",
                stopOnError = true,
            }
        );
        await Eventually(() => _node.GetAsync("/api/polls/broken"), poll => poll["status"] == "disabled");
        Assert.NotNull(
            (await _node.GetAsync("/poll/broken")).AssertProblem(503, "POLL001", "answered 404").Header("Retry-After")
        );
    }

    [Fact]
    public async Task Two_nodes_run_a_poll_once_per_interval_and_never_at_the_same_time()
    {
        await using var peer = await _node.StartPeerAsync();
        await using var source = await TargetServer.StartAsync();
        var started = DateTimeOffset.UtcNow;
        await _node.PutAsync("/api/polls/shared", new { http = new { url = source.HoldUrl }, interval = "200ms" });
        await Eventually(() =>
            source.Held.Count == 1 && DateTimeOffset.UtcNow - source.Held[0].At > TimeSpan.FromSeconds(1)
        );
        Assert.Single(source.Requests);

        source.StopHolding();
        await Eventually(() => source.Requests.Count >= 8);
        await _node.DeleteAsync("/api/polls/shared");
        Assert.InRange(source.Requests.Count, 8, ((DateTimeOffset.UtcNow - started).TotalSeconds - 1) / 0.2 + 2);
    }

    [Fact]
    public async Task An_unchanged_value_is_asked_for_conditionally_and_neither_stored_nor_streamed_again()
    {
        var edition = 1;
        await using var source = await TargetServer.StartAsync(
            async (context, _) =>
            {
                var response = context.Response;
                var tag = $"\"{edition}\"";
                if (context.Request.Headers.IfNoneMatch == tag)
                {
                    response.StatusCode = 304;
                    return;
                }

                response.Headers.ETag = tag;
                response.ContentType = "text/plain; charset=iso-8859-1";
                response.Headers.ContentEncoding = "gzip";
                await using var gzip = new System.IO.Compression.GZipStream(
                    response.Body,
                    System.IO.Compression.CompressionLevel.Fastest
                );
                await gzip.WriteAsync(System.Text.Encoding.Latin1.GetBytes($"Köln {tag[1]}"));
            }
        );
        using var stream = await SseClient.OpenAsync(_node, "poll:city");
        await _node.PutAsync("/api/polls/city", new { http = new { url = source.Url }, interval = "100ms" });
        Assert.Equal("""{"id":"city","value":"Köln 1"}""", (await stream.NextAsync()).Data);
        const string Stored = "SELECT xmin::text FROM tandem.poll_value WHERE id = 'city'";
        var written = await _node.Database.ScalarAsync<string>(Stored);
        var tag = $"If-None-Match: {(await _node.GetAsync("/poll/city")).Header("ETag")}";
        (await _node.GetAsync("/poll/city?wait=300ms", tag)).AssertStatus(304);
        var waiting = _node.GetAsync("/poll/city?wait=50s", tag);

        await Eventually(() => source.Requests.Count(request => request.Headers.ContainsKey("If-None-Match")) >= 5);
        Assert.Equal((written, false), (await _node.Database.ScalarAsync<string>(Stored), waiting.IsCompleted));
        edition = 2;
        Assert.Equal(
            ("\"Köln 2\"", "Köln 2"),
            ((await waiting).AssertStatus(200).Text, (await stream.NextAsync())["value"])
        );
        await _node.DeleteAsync("/api/polls/city");
    }

    [Fact]
    public async Task A_held_read_gets_no_value_once_its_key_is_revoked()
    {
        var edition = 1;
        await using var source = await TargetServer.StartAsync(
            (context, _) => context.Response.WriteAsync($"{edition}")
        );
        await _node.PutAsync("/api/polls/secret", new { http = new { url = source.Url }, interval = "100ms" });
        var key = (
            await _node.PostAsync("/api/keys", new { name = "reader", permissions = "polls:read".Split() })
        ).AssertStatus(201);
        var reader = _node.WithToken(key["key"]);
        var waiting = reader.GetAsync(
            "/poll/secret?wait=50s",
            $"If-None-Match: {(await reader.GetAsync("/poll/secret")).AssertStatus(200).Header("ETag")}"
        );
        await Eventually(() => source.Requests.Count >= 5);

        (await _node.DeleteAsync($"/api/keys/{key.Id}")).AssertStatus(204);
        await Eventually(() => reader.GetAsync("/poll/secret"), reply => reply.Status == 401);
        edition = 2;
        (await waiting).AssertStatus(401);
        await _node.DeleteAsync("/api/polls/secret");
    }

    [Fact]
    public async Task A_long_interval_runs_as_a_job_with_its_retries()
    {
        await using var source = await TargetServer.StartAsync(
            (context, number) =>
            {
                if (number < 3)
                {
                    context.Response.StatusCode = 500;
                    return Task.CompletedTask;
                }

                return context.Response.WriteAsync($"{number}");
            }
        );
        await _node.PutAsync(
            "/api/polls/daily",
            new
            {
                http = new { url = source.Url },
                interval = "1d",
                retry = new { strategy = "fixed", delay = "50ms" },
            }
        );
        await Eventually(
            () => _node.GetAsync("/poll/daily"),
            reply => reply.Text == "3" && reply.Header("Poll-Stale") is null
        );
        var jobs = await Eventually(
            () => _node.GetAsync("/api/jobs?queue=polls&state=succeeded"),
            page => page.Text.Contains("daily", StringComparison.Ordinal)
        );
        var job = await _node.GetJobAsync(
            (string)jobs.Items.Single(item => (string?)item!["args"]!["poll"] == "daily")!["id"]!
        );
        Assert.Equal(["failed", "failed", "succeeded"], job.Attempts("state"));

        var next = (await _node.GetAsync("/api/polls/daily"))["nextRun"];
        var ran = (await _node.PostAsync("/api/polls/daily/run")).AssertStatus(200);
        Assert.Equal(
            ("4", "2", next, "4"),
            (ran["runs"], ran["failures"], ran["nextRun"], (await _node.GetAsync("/poll/daily")).Text)
        );
        Assert.Equal("1", (await _node.GetAsync("/api/polls/stats"))["byInterval.1d"]);
        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern =>
                ((string)pattern!["title"]!).Contains(source.Url, StringComparison.Ordinal)
                && (int)pattern["count"]! == 2
            )
        );

        await _node.PostAsync("/api/polls/run");
        await Eventually(() => _node.GetAsync("/poll/daily"), reply => reply.Text == "5");
        Assert.Equal("disabled", (await _node.PostAsync("/api/polls/daily/disable"))["status"]);
        Assert.Equal(
            ("6", "false"),
            (
                (await _node.PostAsync("/api/polls/daily/run"))["runs"],
                (await _node.GetAsync("/api/polls/daily"))["enabled"]
            )
        );
    }

    [Fact]
    public async Task The_result_of_an_old_definition_never_replaces_the_new_ones()
    {
        await using var source = await TargetServer.StartAsync((context, _) => context.Response.WriteAsync("new"));
        using var stream = await SseClient.OpenAsync(_node, "poll:changed");
        await _node.PutAsync("/api/polls/changed", new { http = new { url = source.HoldUrl }, interval = "1h" });
        await Eventually(() => source.Held.Count == 1);
        (
            await _node.PutAsync("/api/polls/changed", new { http = new { url = source.Url }, interval = "1h" })
        ).AssertStatus(200);
        await _node.SettleAsync();
        Assert.Single(source.Requests);

        source.StopHolding();
        Assert.Equal("new", (await stream.NextAsync())["value"]);
    }

    [Fact]
    public async Task A_paused_queue_gathers_no_second_job_and_a_read_needs_no_database()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions { ConnectionSettings = "Maximum Pool Size=2", Settings = ["Polling:Lease=2s"] }
        );
        await using var source = await TargetServer.StartAsync();
        await node.PostAsync("/api/queues/polls/pause");
        await node.PutAsync("/api/polls/held", new { http = new { url = source.Url }, interval = "5s" });
        await Eventually(
            () =>
                node.Database.ScalarAsync<bool>(
                    "SELECT (next_run_at > due_at + interval '3 seconds') IS TRUE FROM tandem.poll"
                ),
            isExtended => isExtended
        );
        Assert.Single((await node.GetAsync("/api/jobs?queue=polls")).Items);
        await node.PostAsync("/api/queues/polls/resume");
        await Eventually(() => node.GetAsync("/poll/held"), reply => reply.Status == 200);

        await using var blocker = await node.Database.Sql.Shared.OpenAsync();
        await Dapper.SqlMapper.ExecuteAsync(blocker, "BEGIN; LOCK tandem.poll, tandem.poll_value");
        (await node.GetAsync("/poll/held")).AssertStatus(200);
        await Dapper.SqlMapper.ExecuteAsync(blocker, "ROLLBACK");
    }

    [Fact]
    public async Task Running_a_poll_now_does_not_wait_for_its_retry()
    {
        await using var source = await TargetServer.StartAsync(
            (context, number) =>
            {
                context.Response.StatusCode = number == 1 ? 429 : 200;
                context.Response.Headers.RetryAfter = "3600";
                return context.Response.WriteAsync("1");
            }
        );
        await using var node = await Node.StartAsync();
        (
            await node.PutAsync("/api/polls/held", new { http = new { url = source.Url }, interval = "10s" })
        ).AssertStatus(201);
        await node.WaitForJobCountAsync("polls", "scheduled", 1);
        Assert.Equal("healthy", (await node.PostAsync("/api/polls/held/run")).AssertStatus(200)["status"]);
    }

    [Theory]
    [InlineData("bad", """{"sql": {"query": "SELECT 1"}, "interval": "5s"}""", "sql", "only in code or settings")]
    [InlineData("bad", """{"http": {"url": "http://127.0.0.1/"}, "interval": 5}""", "interval", "needs a unit")]
    [InlineData("bad", """{"http": {"url": "http://127.0.0.1/"}, "interval": "5ms"}""", "interval", "between 100ms")]
    [InlineData("bad", """{"http": {"url": "file:///etc/passwd"}, "interval": "5s"}""", "http.url", "http or https")]
    [InlineData(
        "config.mine",
        """{"http": {"url": "http://127.0.0.1/"}, "interval": "5s"}""",
        "id",
        "declared in code"
    )]
    public async Task A_bad_definition_is_refused_by_field(string id, string body, string field, string cause)
    {
        var problem = (await _node.PutAsync($"/api/polls/{id}", body)).AssertProblem(400, "VAL001", cause);
        Assert.NotNull(problem.Json["errors"]![field]);
        (await _node.GetAsync($"/api/polls/{id}")).AssertStatus(404);
    }
}
