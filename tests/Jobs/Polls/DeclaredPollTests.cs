using System.Collections.Concurrent;

namespace Tandem.Tests;

public sealed class DeclaredPollTests
{
    [Fact]
    public async Task Methods_queries_and_settings_become_polls_that_only_nodes_with_their_code_run()
    {
        await using var source = await TargetServer.StartAsync(
            (context, _) => context.Response.WriteAsync("\uFEFF[7]")
        );
        await using var stranger = await Node.StartAsync();
        var options = new NodeOptions
        {
            Database = stranger.Database,
            Tandem = tandem => tandem.AddType(typeof(Gauges)),
            Map = app =>
                app.MapSqlPoll("documents", "SELECT count(*) AS n FROM tandem.state; ", select: "0.n").Every("100ms"),
            Settings =
            [
                $"Polls:feed:Http:Url={source.Url}",
                "Polls:feed:Interval=1h",
                "Polls:writer:Sql:Query=SELECT nextval('tandem.poll_version')",
                "Polls:writer:Interval=1s",
                "Polls:sleeper:Sql:Query=SELECT pg_sleep(50)",
                "Polls:sleeper:Interval=1s",
                "Polls:sleeper:Timeout=50ms",
            ],
        };
        await using (await Node.StartAsync(options with { Settings = [.. options.Settings, "Roles=api"] }))
        {
            await stranger.SettleAsync();
            Assert.Equal("0", (await stranger.GetAsync("/api/polls/stats"))["runs"]);
        }

        // Its jobs land on the stranger, who hands them back.
        await using var node = await Node.StartAsync(
            options with
            {
                Settings = [.. options.Settings, "Jobs:Queues=other"],
            }
        );
        await Eventually(() => stranger.GetAsync("/poll/attribute.Gauges.Visits"), reply => reply.Text == "3");
        await Eventually(() => stranger.GetAsync("/poll/config.feed"), reply => reply.Text == "[7]");
        await Eventually(() => stranger.GetAsync("/poll/config.documents"), reply => reply.Text == "1");
        await Eventually(
            () => stranger.GetAsync("/api/polls/config.writer"),
            poll => poll["lastError.code"] == "DB002"
        );
        await Eventually(
            () => stranger.GetAsync("/api/polls/config.sleeper"),
            poll => poll["lastError.code"] is "DB005" or "SYS003"
        );
        Assert.Equal(
            "off",
            await node.CommitAsync(
                async (IPolls polls) =>
                    (await polls.RunAsync("dormant")).Runs == 1 ? await polls.GetValueAsync<string>("dormant") : null
            )
        );
        (await node.DeleteAsync("/api/polls/dormant")).AssertProblem(409, "HTTP004", "declared");
        Assert.DoesNotContain("pg_sleep", (await node.GetAsync("/api/polls")).Text);
    }

    [Theory]
    [InlineData(typeof(Hidden), "Hidden.Read cannot be a poll: it is not public")]
    [InlineData(typeof(Silent), "Silent.Read cannot be a poll: it returns no value")]
    [InlineData(typeof(Needy), "Needy.Read cannot be a poll: its parameter 'id'")]
    [InlineData(typeof(Hasty), "Hasty.Read cannot be a poll: A duration needs a unit")]
    public async Task An_unusable_method_fails_the_start(Type type, string message) =>
        Assert.Contains(
            message,
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    Node.StartAsync(new NodeOptions { Tandem = tandem => tandem.AddType(type) })
                )
            ).Message
        );

    [Fact]
    public async Task A_users_binding_works_on_every_node_and_for_that_user_only()
    {
        var options = new NodeOptions { Map = MapGreeting, Settings = ["Polling:BindingsPerCaller=2"] };
        await using var node = await Node.StartAsync(options with { Settings = [.. options.Settings, "Roles=api"] });
        var ada = await node.WithKeyAsync("metrics:read");
        var bob = await node.WithKeyAsync("polls:read");
        var binding = await ada.PostAsync("/greet/Hello");
        Assert.Matches(@"^closure\.greeting\.[0-9a-f]{24}$", binding.Id);
        Assert.Equal(
            (binding.Id, false),
            ((await ada.PostAsync("/greet/Hello")).Id, binding.Id == (await bob.PostAsync("/greet/Hello")).Id)
        );

        await using var worker = await Node.StartAsync(options with { Database = node.Database });
        await Eventually(() => ada.GetAsync(binding["url"]!), reply => reply.Text == "\"Hello, key:1\"");
        foreach (var other in new[] { bob, node })
        {
            (await other.GetAsync(binding["url"]!)).AssertStatus(404);
            (await other.GetAsync($"/api/stream?topics=poll:{binding.Id}")).AssertStatus(404);
        }

        using var all = await SseClient.OpenAsync(bob, "poll:*");
        (await ada.PostAsync("/greet/Hi")).AssertStatus(200);
        (await ada.PostAsync("/greet/Hey")).AssertProblem(429, "SEC003", "BindingsPerCaller");
        await Eventually(() => node.Database.CountAsync("tandem.poll_value"), values => values == 3);
        await worker.CommitAsync(
            (IPolls polls) => polls.BindSharedAsync("greeting", new { word = "Welcome", user = "all" })
        );
        Assert.Equal("Welcome, all", (await all.UntilAsync(frame => frame["value"] != "Hello, key:2"))["value"]);
        Assert.Contains(
            "'word'",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    worker.CommitAsync((IPolls polls) => polls.BindSharedAsync("greeting", new { wrod = "x" }))
                )
            ).Message
        );
    }

    [Fact]
    public async Task A_binding_runs_while_it_is_watched_rests_when_it_is_not_and_then_expires()
    {
        var runs = 0;
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app => app.MapPoll("count", (int step) => Interlocked.Add(ref runs, step)).Every("100ms"),
                Settings = ["Polling:IdleAfter=2s", "Polling:BindingRetention=1h", "Jobs:PruneInterval=100ms"],
            }
        );
        var binding = await node.CommitAsync((IPolls polls) => polls.BindSharedAsync("count", new { step = 1 }));
        using (var stream = await SseClient.OpenAsync(node, $"poll:{binding.Id}"))
        {
            await stream.UntilAsync(frame => Numbers.ParseId(frame["value"]) > 30);
        }

        await Eventually(
            () => node.Database.CountAsync("tandem.poll WHERE next_run_at IS NULL"),
            resting => resting == 1
        );
        Assert.Equal("idle", (await node.GetAsync($"/api/polls/{binding.Id}"))["status"]);
        var before = runs;
        await Eventually(() => node.GetAsync(binding.Url), reply => Numbers.ParseId(reply.Text) > before);

        await Eventually(
            () => node.Database.Sql.ExecuteAsync("UPDATE tandem.poll SET watched_until = now() - interval '2 hours'"),
            left => left == 0
        );
        await Eventually(() => node.GetAsync(binding.Url), reply => reply.Status == 404);
    }

    [Fact]
    public async Task Stop_on_error_holds_across_a_restart_until_the_poll_is_enabled()
    {
        var isBroken = true;
        var calls = 0;
        await using var database = await TestCluster.CreateDatabaseAsync();
        var options = new NodeOptions
        {
            Database = database,
            Map = app =>
                app.MapPoll("fragile", () =>
                    {
                        calls++;
                        if (isBroken)
                        {
                            throw new InvalidOperationException("An internal detail.");
                        }

                        return "mended";
                    })
                    .Every("100ms")
                    .With(new() { StopOnError = true }),
        };
        await using (var first = await Node.StartAsync(options))
        {
            await Eventually(() => first.GetAsync("/api/polls/closure.fragile"), poll => poll["status"] == "disabled");
            await first.WaitForErrorPatternsAsync(patterns =>
                (string?)patterns.FirstOrDefault()?["operation"] == "poll closure.fragile"
            );
        }

        await using var node = await Node.StartAsync(options);
        await node.SettleAsync();
        Assert.DoesNotContain(
            "internal detail",
            (await node.GetAsync("/poll/closure.fragile"))
                .AssertProblem(503, "POLL001", "InvalidOperationException")
                .Text
        );
        Assert.Equal(1, calls);
        (
            await node.GetAsync(
                $"/api/errors/events/{(await node.GetAsync("/api/polls/closure.fragile"))["lastError.errorId"]}"
            )
        ).AssertStatus(200);

        isBroken = false;
        await node.PostAsync("/api/polls/closure.fragile/enable");
        await Eventually(() => node.GetAsync("/poll/closure.fragile"), reply => reply.Text == "\"mended\"");
    }

    [Fact]
    public async Task A_function_that_blocks_past_its_timeout_fails_overlaps_nothing_and_delays_no_other()
    {
        using var gate = new ManualResetEventSlim();
        var calls = 0;
        var executed = new ConcurrentQueue<PollExecuted>();
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app =>
                {
                    app.MapPoll("stuck", () => gate.Wait(TestTimeout) ? Interlocked.Increment(ref calls) : 0)
                        .Every("100ms")
                        .With(new() { Timeout = TimeSpan.FromMilliseconds(150) });
                    app.MapPoll("quick", () => "same").Every("100ms");
                    app.Services.GetRequiredService<EventBus>().On((PollExecuted run) => executed.Enqueue(run));
                },
            }
        );
        await Eventually(() =>
            executed.Any(run => run is { Id: "closure.stuck", Error.Code: "SYS003" }) && executed.Count > 15
        );
        Assert.Single(executed, run => run.Id == "closure.stuck");
        Assert.Single(executed, run => run is { HasChanged: true, Value: not null });

        gate.Set();
        await Eventually(() => executed.Any(run => run is { Id: "closure.stuck", Error: null }));
        Assert.Equal(2, executed.First(run => run is { Id: "closure.stuck", Error: null }).Value!.Value.GetInt32());
        var statistics = await node.CommitAsync((IPolls polls) => polls.GetStatisticsAsync());
        Assert.Equal(
            ("closure.stuck", 2, true),
            (statistics.Slowest[0].Id, statistics.ByInterval["100ms"], statistics.SlowRuns > 0)
        );
        Assert.Contains(node.Log, line => line.Contains("closure.stuck took", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1s")]
    [InlineData("1h")]
    public async Task When_a_node_is_killed_another_takes_over_its_run_within_the_lease(string interval)
    {
        await using var source = await TargetServer.StartAsync();
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var doomed = AppProcess.StartTestApp(database, "Polling:Lease=2s", "Jobs:Lease=1h");
        await (await doomed.WaitUntilReadyAsync()).PutAsync(
            "/api/polls/p",
            new { http = new { url = source.HoldUrl }, interval }
        );
        await Eventually(() => source.Held.Count == 1);
        await using var heir = await Node.StartAsync(
            new NodeOptions { Database = database, Settings = ["Polling:Lease=2s", "Jobs:Lease=1h"] }
        );
        await Eventually(() => DateTimeOffset.UtcNow - source.Requests[0].At > TimeSpan.FromSeconds(3));
        Assert.Single(source.Requests);

        await doomed.KillAsync();
        source.StopHolding();
        await Eventually(() => heir.GetAsync("/poll/p"), reply => reply.Status == 200);
    }

    [Theory]
    [InlineData("1s")]
    [InlineData("1h")]
    public async Task The_result_of_a_node_that_froze_past_its_lease_is_refused(string interval)
    {
        var late = new TaskCompletionSource();
        await using var source = await TargetServer.StartAsync(
            async (context, number) =>
            {
                if (number == 1)
                {
                    await late.Task.WaitAsync(TestTimeout);
                }

                await context.Response.WriteAsync(number == 1 ? "1" : "2");
            }
        );
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var sleeper = AppProcess.StartTestApp(database, "Polling:Lease=2s");
        var sleepersApi = await sleeper.WaitUntilReadyAsync();
        await sleepersApi.PutAsync(
            "/api/polls/p",
            new
            {
                http = new { url = source.Url },
                interval,
                timeout = "2m",
                @event = "changed",
            }
        );
        await Eventually(() => source.Requests.Count == 1);
        AppProcess.Signal(sleeper.Id, "STOP");
        late.SetResult();

        await using var heir = await Node.StartAsync(
            new NodeOptions { Database = database, Settings = ["Polling:Lease=2s"] }
        );
        await Eventually(() => heir.GetAsync("/poll/p"), reply => reply.Text == "2");
        AppProcess.Signal(sleeper.Id, "CONT");
        await sleepersApi.SettleAsync();
        Assert.Equal(0, await sleeper.TerminateAsync());
        Assert.Equal(
            ("2", 1),
            ((await heir.GetAsync("/poll/p")).Text, (await heir.GetAsync("/api/events?name=changed")).Items.Count)
        );
    }

    private static void MapGreeting(WebApplication app)
    {
        app.MapPoll("greeting", (string word, string user, TimeProvider _) => $"{word}, {user}").Every("1s");
        app.MapPost("/greet/{word}", (string word, IPolls polls) => polls.BindToUserAsync("greeting", new { word }))
            .WithTandem();
    }

    private sealed class Gauges(IState state)
    {
        [Poll("1h", Name = "dormant", Enabled = false)]
        public static string Dormant() => "off";

        [Poll("100ms")]
        public async Task<int> Visits(CancellationToken _) =>
            (await state.UpdateAsync<int>("visits", visits => Math.Min(visits + 1, 3))).Get<int>();
    }

    private static class Hidden
    {
        [Poll("1s")]
        internal static int Read() => 1;
    }

    private static class Silent
    {
        [Poll("1s")]
        public static Task Read() => Task.CompletedTask;
    }

    private static class Needy
    {
        [Poll("1s")]
        public static int Read(int id) => id;
    }

    private static class Hasty
    {
        [Poll("5")]
        public static int Read() => 1;
    }
}
