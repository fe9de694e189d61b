namespace Tandem.Tests;

/// <summary>A mask is for showing: it is never used, compared or written back in place of a value.</summary>
public sealed class MaskTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_schedule_that_is_read_and_written_back_sends_its_true_values()
    {
        await using var target = await TargetServer.StartAsync();
        var args = new
        {
            url = $"{target.Url}?page=1&token=url-secret",
            headers = new { Authorization = "Bearer header-secret" },
            body = new { max_tokens = 100, api_key = 4711 },
        };
        (
            await _node.PutAsync("/api/schedules/report", new { every = "1h", job = new { kind = "http", args } })
        ).AssertStatus(201);

        var shown = await _node.GetAsync("/api/schedules/report");
        Assert.DoesNotContain("-secret", shown.Text);
        var job = shown.Json["job"]!.DeepClone();
        Assert.EndsWith("?page=1&token=[redacted]", shown["job.args.url"]);
        job["args"]!["url"] = $"{target.Url}?token={Uri.EscapeDataString(Redactor.Mask)}&page=2";
        (await _node.PutAsync("/api/schedules/report", new { every = "2h", job })).AssertStatus(200);
        await _node.WaitForJobAsync("succeeded", (await _node.PostAsync("/api/schedules/report/run")).Id);

        var request = Assert.Single(target.Requests);
        Assert.Equal(
            ("2", "url-secret", "Bearer header-secret"),
            (request.Query["page"], request.Query["token"], request.Headers["Authorization"])
        );
        Assert.Equal("""{"max_tokens":100,"api_key":4711}""", request.Body);
        (await _node.PutAsync("/api/schedules/copy", new { every = "2h", job })).AssertProblem(
            400,
            "VAL001",
            "job.args.body.api_key"
        );
        (await _node.PostAsync("/api/jobs", job)).AssertProblem(400, "VAL001", "args.body.api_key");
    }

    [Fact]
    public async Task A_subscription_and_a_poll_that_are_written_back_keep_their_credentials()
    {
        await using var target = await TargetServer.StartAsync((context, _) => context.Response.WriteAsync("1"));
        var http = new { url = target.Url, headers = new { Authorization = "Bearer kept" } };
        var subscription = await _node.PutAsync(
            "/api/subscriptions/back",
            new
            {
                events = "back",
                where = new { token = "t1" },
                job = new { kind = "http", args = http },
            }
        );
        var poll = await _node.PutAsync("/api/polls/back", new { interval = "1h", http });

        (
            await _node.PutAsync(
                "/api/subscriptions/back",
                new
                {
                    events = "back",
                    where = subscription.Json["where"],
                    job = subscription.Json["job"],
                }
            )
        ).AssertStatus(200);
        (await _node.PutAsync("/api/polls/back", new { interval = "2h", http = poll.Json["http"] })).AssertStatus(200);
        (await _node.PostAsync("/api/events", new { name = "back", data = new { token = "t1" } })).AssertStatus(201);
        (await _node.PostAsync("/api/polls/back/run")).AssertStatus(200);

        await Eventually(() => target.Requests.Any(request => request.Method == "POST"));
        Assert.All(target.Requests, request => Assert.Equal("Bearer kept", request.Headers["Authorization"]));
    }

    [Theory]
    [InlineData(
        """[{"user":"b","password":"[redacted]"},{"user":"a","password":"[redacted]"}]""",
        """[{"user":"b","password":"B"},{"user":"a","password":"A"}]"""
    )]
    [InlineData("""[{"user":"b","password":"[redacted]"}]""", """[{"user":"b","password":"B"}]""")]
    [InlineData(
        """[{"user":"a","password":"[redacted]","n":1},{"user":"b","password":"[redacted]"}]""",
        """[{"user":"a","password":"A","n":1},{"user":"b","password":"B"}]"""
    )]
    [InlineData("""["The [redacted] report"]""", """["The [redacted] report"]""")]
    [InlineData("""[{"user":"b","password":"[redacted]","n":1}]""", null)]
    [InlineData("""[{"user":"c","password":"[redacted]"},{"user":"b","password":"[redacted]"}]""", null)]
    [InlineData("""[{"user":"a","password":"x[redacted]"},{"user":"b","password":"[redacted]"}]""", null)]
    [InlineData("""["https://example.com?token=[redacted]"]""", null)]
    public void A_mask_gets_its_own_value_or_is_refused(string given, string? expected)
    {
        var stored = JsonNode.Parse("""[{"user":"a","password":"A"},{"user":"b","password":"B"}]""");
        var errors = new FieldErrors();
        var restored = MaskedInput.Restore(JsonNode.Parse(given), Redactor.Redact(stored), stored, errors);

        Assert.Equal(expected, errors.HasErrors ? null : restored!.ToJsonString());
    }

    [Fact]
    public async Task The_apps_code_reads_true_values_that_nothing_else_shows()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions { Tandem = tandem => tandem.AddType(typeof(FetchPageHandler)) }
        );
        var id = await node.CommitAsync((IJobs jobs) => jobs.EnqueueAsync(new FetchPage("first-page-7")));
        var shown = await node.WaitForJobAsync("succeeded", $"{id}");
        var found = (await node.CommitAsync((IJobs jobs) => jobs.FindAsync(id)))!;

        Assert.Equal("first-page-7", found.Args.GetProperty("pageToken").GetString());
        Assert.Equal("after-first-page-7", found.Result!.Value.GetProperty("nextPageToken").GetString());
        Assert.Equal("At token=first-page-7", found.Progress!.Message);
        Assert.Equal(Redactor.Mask, shown["result.nextPageToken"]);
        Assert.DoesNotContain(
            "first-page-7",
            shown.Text + (await node.GetAsync($"/hangfire/jobs/details/{id}")).Text + await node.Database.DumpAsync()
        );
    }

    [Theory]
    [InlineData("code")]
    [InlineData("key")]
    public async Task A_poll_whose_URL_changes_under_a_mask_drops_its_old_value(string parameter)
    {
        await using var target = await TargetServer.StartAsync(
            (context, _) =>
            {
                if (context.Request.Query[parameter] == "USD")
                {
                    return context.Response.WriteAsync("1.1");
                }

                context.Response.StatusCode = 404;
                return Task.CompletedTask;
            }
        );
        var path = $"/api/polls/rate-{parameter}";
        var dollars = new { url = $"{target.Url}?{parameter}=USD" };
        (await _node.PutAsync(path, new { interval = "1h", http = dollars })).AssertStatus(201);
        await Eventually(() => _node.GetAsync($"/poll/rate-{parameter}"), value => value.Text == "1.1");

        (
            await _node.PutAsync(
                path,
                new
                {
                    interval = "2h",
                    enabled = false,
                    http = dollars,
                }
            )
        ).AssertStatus(200);
        Assert.Equal("1.1", (await _node.GetAsync($"/poll/rate-{parameter}")).Text);

        (
            await _node.PutAsync(path, new { interval = "1h", http = new { url = $"{target.Url}?{parameter}=EUR" } })
        ).AssertStatus(200);
        (await _node.GetAsync($"/poll/rate-{parameter}")).AssertStatus(503);
    }

    [Fact]
    public async Task A_declared_poll_keeps_its_value_over_a_restart_unless_its_masked_part_changes()
    {
        await using var target = await TargetServer.StartAsync(
            (context, _) => context.Response.WriteAsync($"\"{context.Request.Query["key"]}\"")
        );
        await using var database = await TestCluster.CreateDatabaseAsync();
        foreach (var (city, requests) in new[] { ("Oslo", 1), ("Oslo", 1), ("Lima", 2) })
        {
            string[] settings = [$"Polls:city:Http:Url={target.Url}?key={city}", "Polls:city:Interval=1h"];
            await using var node = await Node.StartAsync(new NodeOptions { Database = database, Settings = settings });

            var value = await Eventually(() => node.GetAsync("/poll/config.city"), reply => reply.Status == 200);
            Assert.Equal(($"\"{city}\"", requests), (value.Text, target.Requests.Count));
        }
    }

    [Fact]
    public async Task A_Slack_webhooks_path_reaches_its_target_and_nothing_else()
    {
        var secret = string.Concat("Xk3v", "9QpL", "m2Rt", "7YwZ", "c4Nb", "8HsD");
        await using var target = await TargetServer.StartAsync(_ => 404);
        await using var node = await Node.StartAsync();
        var url = $"{target.Url}/services/T0001/B0002/{secret}";
        var job = await node.WaitForJobAsync(
            "failed",
            await node.EnqueueAsync(new { kind = "http", args = new { url } })
        );
        (await node.PutAsync("/api/polls/slack", new { interval = "1h", http = new { url } })).AssertStatus(201);
        (await node.PostAsync("/api/polls/slack/run")).AssertStatus(200);
        await node.WaitForErrorPatternsAsync(patterns => patterns.Count > 0);

        string[] pages =
        [
            "/poll/slack",
            "/api/polls",
            "/api/errors/patterns",
            $"/hangfire/jobs/details/{job.Id}",
            "/hangfire/polls",
            "/console/polls",
            "/console/errors",
        ];
        foreach (var page in pages)
        {
            Assert.DoesNotContain(secret, (await node.GetAsync(page)).Text);
        }

        Assert.DoesNotContain(secret, job.Text + string.Concat(node.Log) + await node.Database.DumpAsync());
        Assert.All(target.Requests, request => Assert.EndsWith(secret, request.Path));
    }

    [Fact]
    public async Task Reasons_after_the_word_token_make_patterns_of_their_own()
    {
        string[] reasons = ["expired", "revoked", "malformed"];
        foreach (var reason in reasons)
        {
            (
                await _node.PostAsync(
                    "/api/errors",
                    new
                    {
                        type = "AuthError",
                        message = $"Invalid token: {reason}",
                        service = "reasons",
                    }
                )
            ).AssertStatus(202);
        }

        var patterns = await Eventually(
            () => _node.GetAsync("/api/errors/patterns?service=reasons"),
            page => page.Items.Sum(pattern => (int)pattern!["count"]!) == 3
        );
        Assert.Equal(3, patterns.Items.Count);
    }

    [Job("fetch-page")]
    internal sealed record FetchPage(string PageToken);

    internal sealed class FetchPageHandler : IJobHandler<FetchPage>
    {
        public async Task HandleAsync(FetchPage args, JobContext job, CancellationToken cancellationToken)
        {
            await job.ReportProgressAsync(50, $"At token={args.PageToken}");
            job.SetResult(new { nextPageToken = $"after-{args.PageToken}" });
        }
    }
}
