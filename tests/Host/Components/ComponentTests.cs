using Microsoft.AspNetCore.Authorization;

namespace Tandem.Tests;

public sealed class ComponentTests(ComponentNode shared) : IClassFixture<ComponentNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task An_instance_is_mounted_acted_on_patched_and_unmounted()
    {
        List<object> heard = [];
        var bus = _node.Services.GetRequiredService<EventBus>();
        var only = new HandlerOptions { Name = "note:life" };
        using IDisposable a = bus.On((ComponentMounted e) => heard.Add(e), only),
            b = bus.On((ActionExecuted e) => heard.Add(e), only),
            c = bus.On((ComponentUnmounted e) => heard.Add(e), only);

        Assert.Equal(
            """{"id":"note:life","version":1,"state":{"text":"hi","edits":0}}""",
            (await _node.PutAsync("/api/components/note:life", new { @params = new { text = "hi" } })).Text
        );
        var written = (
            await _node.ActAsync("note:life", "write", new { text = "boom" }, "If-Match: \"1\"")
        ).AssertStatus(200);
        Assert.Equal(("2", "1", "saved"), (written["version"], written["state.edits"], written["events.0.name"]));
        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.ToJsonString().Contains("The hook broke", StringComparison.Ordinal)
        );
        Assert.Equal(
            "reload",
            (await _node.ActAsync("note:life", "write", new { text = "late" }, "If-Match: \"1\"")).AssertProblem(
                412,
                "STATE001"
            )["recovery"]
        );
        Assert.Equal("/bye", (await _node.ActAsync("note:life", "leave"))["redirect"]);

        Assert.Equal(
            "typed",
            (await _node.SendAsync("PATCH", "/api/components/note:life", new { text = "typed" }))["state.text"]
        );
        (await _node.SendAsync("PATCH", "/api/components/note:life", new { edits = 9 })).AssertProblem(
            400,
            "VAL001",
            "bindable"
        );
        Assert.NotNull(
            (
                await _node.SendAsync("PATCH", "/api/components/note:life", new { text = "far too long a text" })
            ).AssertStatus(400)["errors.text.0"]
        );
        (await _node.DeleteAsync("/api/components/note:life")).AssertStatus(204);

        Assert.Equal(
            ["note:life Text hi>boom", "note:life Edits 0>1", "note:life Text boom>typed", "note:life unmount typed"],
            _node.Witness().Seen.Where(seen => seen.StartsWith("note:life", StringComparison.Ordinal))
        );
        Assert.Equal(
            [typeof(ComponentMounted), typeof(ActionExecuted), typeof(ComponentUnmounted)],
            heard.Select(one => one.GetType()).Distinct()
        );
        Assert.Equal("5", (await _node.ReadAsync("note:life"))["version"]);
    }

    [Fact]
    public async Task Each_mistake_has_its_code()
    {
        var ann = _node.AsUser("ann");
        Assert.Equal("note", (await ann.ReadAsync("nite:1")).AssertProblem(404, "COMP001")["suggestions.0"]);
        (await ann.ReadAsync("note")).AssertProblem(400, "COMP002");
        var unknown = (await ann.ActAsync("note:1", "noAction")).AssertProblem(404, "ACTION001");
        Assert.Equal(
            ["file", "leave", "pay", "sign", "write"],
            unknown.Json["suggestions"]!.AsArray().Select(name => (string)name!).Order()
        );
        var bad = (await ann.ActAsync("note:1", "write", new { txt = "x", pin = 5 })).AssertProblem(400, "VAL001");
        Assert.Equal(["pin", "text", "txt"], bad.Json["errors"]!.AsObject().Select(error => error.Key).Order());
    }

    [Fact]
    public async Task An_actions_state_SQL_events_and_jobs_commit_together_or_not_at_all()
    {
        await using var node = await ComponentNode.StartAsync();
        Assert.DoesNotContain(
            "cabinet",
            (await node.ActAsync("note:1", "file", new { fails = true })).AssertProblem(500, "ACTION002").Text
        );
        (
            await node.PostAsync(
                "/api/batch",
                """{"operations": [{"action": {"component": "note:1", "name": "file"}}, {"action": {"component": "note:1", "name": "nope"}}]}"""
            )
        ).AssertStatus(404);
        Assert.Equal((0, 0, 0), await CountAsync());

        Assert.Equal(
            "1",
            (
                await node.PostAsync(
                    "/api/batch",
                    """{"operations": [{"action": {"component": "note:1", "name": "file"}}]}"""
                )
            ).AssertStatus(200)["results.0.state.edits"]
        );
        Assert.Equal((1, 1, 1), await CountAsync());
        Assert.Equal(3, node.Witness().Seen.Count(seen => seen == "file"));

        async Task<(long, int, int)> CountAsync() =>
            (
                await node.Database.CountAsync("tandem.key_ring WHERE xml = '<filed/>'"),
                (await node.GetAsync("/api/events?name=note:filed")).Items.Count,
                (await node.GetAsync("/api/jobs?queue=filing")).Items.Count
            );
    }

    [Fact]
    public async Task Calls_through_two_nodes_run_once_each_and_lose_nothing()
    {
        await using var peer = await ComponentNode.StartAsync(_node.Database);
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 200).Select(n => (n % 2 == 0 ? _node : peer).ActAsync("tally:hot", "add"))
        );
        Assert.Equal(
            Enumerable.Range(1, 200),
            replies.Select(reply => (int)reply.AssertStatus(200).Json["state"]!["count"]!).Order()
        );
        Assert.Equal(200, _node.Witness().Seen.Concat(peer.Witness().Seen).Count(seen => seen == "tally:hot add"));
    }

    [Fact]
    public async Task Calls_that_wait_for_one_instance_leave_the_pool_to_the_others()
    {
        await using var peer = await ComponentNode.StartAsync(_node.Database);
        await using var scope = peer.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<IComponents>().CallAsync("tally:held", "add");
        var waiting = Enumerable
            .Range(0, 60)
            .Select(n => _node.ActAsync("tally:held", "add", null, n % 2 == 0 ? [] : [$"Idempotency-Key: held{n}"]))
            .ToList();
        await Eventually(
            () =>
                _node.Database.CountAsync(
                    "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
                ),
            blocked => blocked > 0
        );
        for (var other = 0; other < 20; other++)
        {
            (await _node.ActAsync("tally:free", "add")).AssertStatus(200);
        }

        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CommitAsync();
        Assert.All(await Task.WhenAll(waiting), reply => reply.AssertStatus(200));
    }

    [Fact]
    public async Task Older_state_is_completed_or_upgraded_and_unreadable_state_can_be_unmounted()
    {
        Assert.Equal(
            """{"count":3,"label":"NEW"}""",
            (await StoreAsync("""{"v": 2, "state": {"count": 3, "gone": true}}""")).Json["state"]!.ToJsonString()
        );
        Assert.Equal("7", (await StoreAsync("""{"v": 1, "state": {"total": 7}}"""))["state.count"]);
        Assert.Equal(
            "reload",
            (await StoreAsync("""{"v": 2, "state": {"count": "many"}}""")).AssertProblem(500, "COMP003")["recovery"]
        );
        (await _node.DeleteAsync("/api/components/tally:old")).AssertStatus(204);

        async Task<ApiResponse> StoreAsync(string json)
        {
            await _node.ReadAsync("tally:old");
            await _node.Database.Sql.ExecuteAsync(
                "UPDATE tandem.state SET value = @json WHERE key LIKE '%:tally:old'",
                new { json }
            );
            return await _node.ReadAsync("tally:old");
        }
    }

    [Fact]
    public async Task Hidden_properties_reach_no_caller_and_encrypted_ones_no_table()
    {
        using var stream = await SseClient.OpenAsync(_node, "component:note:secret");
        var reply = await _node.ActAsync("note:secret", "write", new { text = "a", pin = "pin-4711" });
        var frame = await stream.UntilAsync(one => one["state.text"] == "a");
        Assert.Equal("edited", (await stream.NextAsync())["event.name"]);
        Assert.DoesNotMatch(
            "hidden-hint|pin-4711",
            reply.Text + frame.Data + (await _node.ReadAsync("note:secret")).Text
        );
        Assert.Equal("8", (await _node.ActAsync("note:secret", "write", new { text = "b" }))["result"]);
        Assert.DoesNotContain(
            "pin-4711",
            await _node.Database.Sql.FirstOrDefaultAsync<string>(
                "SELECT string_agg(value, '') FROM (SELECT value FROM tandem.state UNION SELECT value FROM tandem.state_history) AS kept"
            )
        );
        Assert.Equal(
            ["b", "a", ""],
            (
                await _node.CommitAsync(
                    (IComponents all) => all.HistoryAsync<NoteState>(new("note:secret", "key:admin"))
                )
            ).Select(state => state.Text)
        );
    }

    [Fact]
    public async Task An_instance_refreshes_while_it_is_watched_and_expires_when_idle()
    {
        await using var node = await ComponentNode.StartAsync(settings: "Polling:IdleAfter=1s");
        await node.ReadAsync("clock:1");
        using (var stream = await SseClient.OpenAsync(node, "component:clock:1"))
        {
            await stream.UntilAsync(frame => Numbers.ParseId(frame["state.count"]) >= 15);
        }

        await Eventually(
            () => node.Database.CountAsync("tandem.poll WHERE next_run_at IS NULL"),
            resting => resting == 1
        );
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.state SET expires_at = now()");
        Assert.Equal("0", (await node.ReadAsync("clock:1"))["state.count"]);
    }

    [Theory]
    [InlineData(719, false)]
    [InlineData(700, true)]
    [InlineData(800, true)]
    public async Task A_write_renews_the_thirty_days_unless_it_would_gain_less_than_a_hundredth(
        int hoursLeft,
        bool isRenewed
    )
    {
        var id = $"note:left{hoursLeft}";
        var row = $"WHERE key LIKE '%note:left{hoursLeft}'";
        (await _node.PutAsync($"/api/components/{id}", new { @params = new { text = "hi" } })).AssertStatus(200);
        Assert.Equal(
            1,
            await _node.Database.Sql.ExecuteAsync(
                $"UPDATE tandem.state SET expires_at = now() + interval '{hoursLeft} hours' {row}"
            )
        );

        (await _node.ActAsync(id, "write", new { text = "again" })).AssertStatus(200);
        Assert.Equal(
            isRenewed ? 720 : hoursLeft,
            await _node.Database.ScalarAsync<int>(
                $"SELECT (extract(epoch FROM expires_at - now()) / 3600)::integer FROM tandem.state {row}"
            )
        );
    }

    [Fact]
    public async Task A_change_inside_a_list_is_saved()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions { Tandem = tandem => tandem.AddType(typeof(Basket)) }
        );
        (await node.ActAsync("basket:1", "add", new { item = "tea" })).AssertStatus(200);
        Assert.Equal("tea", (await node.ReadAsync("basket:1"))["state.items.0"]);
    }

    [Fact]
    public async Task Cached_actions_that_miss_together_under_idempotency_keys_leave_each_other_a_connection()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                ConnectionSettings = "Maximum Pool Size=4",
                Tandem = tandem => tandem.AddType(typeof(Basket)),
            }
        );
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(n => node.ActAsync($"basket:{n}", "quote", null, $"Idempotency-Key: {n}"))
        );
        Assert.All(replies, reply => reply.AssertStatus(200));
    }

    [Fact]
    public async Task Each_action_is_described_with_its_own_schema()
    {
        var paths = (await _node.GetAsync("/openapi/v1.json")).Json["paths"]!;
        Assert.Contains("\"amount\"", paths["/api/components/tally:{instance}/actions/add"]!.ToJsonString());
        Assert.Equal(
            "note",
            (string?)Assert.Single((await _node.WithToken(null).GetAsync("/api/components")).Items)!["name"]
        );
    }

    [Fact]
    public async Task The_harness_shows_state_events_and_jobs_and_keeps_nothing()
    {
        var services = _node.Services;
        await using (var note = await services.MountForTestAsync<NoteState>("note", new { text = "draft" }))
        {
            await note.CallAsync("file");
            Assert.Equal(1, note.State.Edits);
            Assert.Equal("note:filed", Assert.Single(note.Events).Name);
            Assert.Equal("probe", Assert.Single(note.Jobs).Kind);

            await Assert.ThrowsAsync<TandemException>(() => note.CallAsync("file", new { fails = true }));
            Assert.Equal(
                ErrorCodes.Forbidden,
                (await Assert.ThrowsAsync<TandemException>(() => note.CallAsync("publish"))).Code
            );
            Assert.Single(note.Jobs);
        }

        Assert.Equal(0, await _node.Database.CountAsync("tandem.state WHERE key LIKE '%note:test-%'"));
    }

    [Theory]
    [InlineData(typeof(Unnamed), "[Component")]
    [InlineData(typeof(Mutable), "immutable")]
    [InlineData(typeof(Needy), "'missing' of Use is no registered service")]
    [InlineData(typeof(Unguarded), "no effect on Start")]
    [InlineData(typeof(Unruled), "policy 'nobody'")]
    public async Task A_component_that_cannot_work_stops_the_start(Type type, string reason)
    {
        var failure = await Assert.ThrowsAsync<TandemException>(() =>
            Node.StartAsync(new NodeOptions { Database = _node.Database, Tandem = tandem => tandem.AddType(type) })
        );
        Assert.Matches($"^{type.Name} .*{System.Text.RegularExpressions.Regex.Escape(reason)}", failure.Message);
    }

    private sealed class Unnamed : Component<Tally>;

    [Component("mutable")]
    private sealed class Mutable : Component<Mutable.Box>
    {
        internal sealed class Box
        {
            public int Count { get; set; }
        }
    }

    [Component("unguarded")]
    private sealed class Unguarded : Component<Tally>
    {
        [Mount, RequirePermissions("admin")]
        public Tally Start() => Initial;
    }

    [Component("basket")]
    private sealed class Basket(UnitOfWork work) : Component<Basket.Contents>
    {
        protected override Contents Initial => new([]);

        [Action]
        public Contents Add(string item)
        {
            State.Items.Add(item);
            return State with { };
        }

        [Action, Cached("1h")]
        public Task<int> QuoteAsync() => work.FirstOrDefaultAsync<int>("SELECT 7");

        internal sealed record Contents(List<string> Items);
    }

    [Component("needy")]
    private sealed class Needy : Component<Tally>
    {
        [Action]
        public Tally Use(ICloneable missing) => State with { Label = $"{missing}" };
    }

    [Component("unruled"), Authorize("nobody")]
    private sealed class Unruled : Component<Tally>;
}
