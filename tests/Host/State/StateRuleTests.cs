using System.Collections.Concurrent;

namespace Tandem.Tests;

public sealed class StateRuleTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_rule_holds_at_once_on_every_node_and_for_every_kind_of_write()
    {
        await using var peer = await _node.StartPeerAsync();
        (await peer.PutAsync("/api/state/user.0", "{}")).AssertStatus(201);
        (
            await _node.PutAsync(
                "/api/state-rules/user.*",
                """
                {"initial": {"role": "guest", "age": 18}, "readOnly": ["role"], "history": 2,
                 "schema": {"email": ["email"], "age": [{"rule": "min", "options": {"value": 18}, "message": "Too young."}]}}
                """
            )
        ).AssertStatus(201);

        var refused = (await peer.PutAsync("/api/state/user.1", new { email = "nope", age = 3 })).AssertProblem(
            400,
            "VAL001"
        );
        Assert.Equal(("Must be an email address.", "Too young."), (refused["errors.email.0"], refused["errors.age.0"]));
        (await peer.PostAsync("/api/state/user.1/actions/decrement", new { path = "age" })).AssertProblem(
            400,
            "VAL001",
            "Too young"
        );
        (await peer.PutAsync("/api/state/user.1?path=role", "\"admin\"")).AssertProblem(400, "VAL001", "read-only");
        Assert.Equal(0, await _node.Database.CountAsync("tandem.state WHERE key = 'user.1'"));

        (await peer.PutAsync("/api/state/user.1", new { role = "admin", age = 30 })).AssertStatus(201);
        (await peer.PutAsync("/api/state/user.1", new { age = 31 })).AssertProblem(400, "VAL001", "role");
        (
            await peer.SendAsync("PATCH", "/api/state/user.1", """[{"op": "move", "from": "/role", "path": "/x"}]""")
        ).AssertProblem(400, "VAL001", "role");
        (await peer.DeleteAsync("/api/state/user.1?path=role")).AssertStatus(400);
        (
            await peer.PostAsync(
                "/api/batch",
                """{"operations": [{"state": {"key": "user.1", "path": "age", "value": 1}}]}"""
            )
        ).AssertStatus(400);
        await peer.PostAsync("/api/state/user.1/actions/increment", new { path = "age" });
        Assert.Equal(
            """{"role":"admin","age":18}""",
            (await peer.PostAsync("/api/state/user.1/actions/reset")).Json["value"]!.ToJsonString()
        );
        Assert.Equal(2, (await peer.GetAsync("/api/state/user.1/history")).Items.Count);

        (
            await _node.PutAsync("/api/state-rules/user.*", (await _node.GetAsync("/api/state-rules/user.*")).Text)
        ).AssertStatus(200);
        (await _node.PutAsync("/api/state-rules/user.*", "")).AssertProblem(400, "VAL002", "empty");
        (await _node.DeleteAsync("/api/state-rules/user.*")).AssertStatus(204);
        (await peer.PutAsync("/api/state/user.1", "1")).AssertStatus(200);
    }

    [Fact]
    public async Task Derived_values_follow_in_the_same_write_and_in_the_right_order()
    {
        (
            await _node.PutAsync(
                "/api/state-rules/order.*",
                """
                {"derived": {"due": {"difference": ["total", "discount"]}, "total": {"sum": ["lines.*.total"]}, "items": {"count": "lines"},
                             "lines.*.total": {"product": ["lines.*.price", "lines.*.quantity"]}}}
                """
            )
        ).AssertStatus(201);
        await _node.PutAsync("/api/state/order.1", """{"lines": [{"price": 0.10, "quantity": 3}], "total": 999}""");
        var order = (
            await _node.PostAsync(
                "/api/state/order.1/actions/append",
                """{"path": "lines", "value": {"price": 2, "quantity": 2}}"""
            )
        ).AssertStatus(200);
        Assert.Equal(
            ("2", "0.30", "4.30", "4.30", "2"),
            (
                order["version"],
                order["value.lines.0.total"],
                order["value.total"],
                order["value.due"],
                order["value.items"]
            )
        );

        (await _node.PutAsync("/api/state/order.1?path=total", "1")).AssertProblem(400, "VAL001", "derived");
        (await _node.PutAsync("/api/state/order.1?path=discount", "\"much\"")).AssertProblem(400, "VAL001", "discount");
        (await _node.PutAsync("/api/state-rules/*.1", """{"derived": {"discount": {"sum": ["due"]}}}""")).AssertProblem(
            400,
            "VAL001",
            "discount ← due ← discount"
        );
        (
            await _node.PutAsync("/api/state-rules/invoice.*", """{"derived": {"discount": {"sum": ["due"]}}}""")
        ).AssertStatus(201);
    }

    [Theory]
    [InlineData("""{"derived": {"a": {"sum": ["b"]}, "b": {"sum": ["a"]}}}""", "cycle")]
    [InlineData("""{"derived": {"a.sum": {"sum": ["a"]}}}""", "cycle")]
    [InlineData("""{"derived": {"a": {"summ": ["b"]}}}""", "'sum'")]
    [InlineData("""{"schema": {"a": ["emial"]}}""", "'email'")]
    [InlineData("""{"readOnly": ["a..b"]}""", "readOnly.0")]
    [InlineData("""{"history": -1}""", "history")]
    [InlineData("""{"ttl": "0s"}""", "ttl")]
    [InlineData("""{"schema": {"a": [{"rule": "maxLength", "options": {"value": 2.5}}]}}""", "whole number")]
    public async Task A_bad_rule_is_refused(string rule, string naming)
    {
        (await _node.PutAsync("/api/state-rules/bad", rule)).AssertProblem(400, "VAL001", naming);
        (await _node.GetAsync("/api/state-rules/bad")).AssertStatus(404);
    }

    [Fact]
    public async Task Code_can_derive_stamp_veto_and_watch()
    {
        await using var node = await Node.StartAsync(new NodeOptions { Tandem = Configure });
        var seen = new ConcurrentQueue<(decimal, decimal)>();
        var bus = node.Services.GetRequiredService<EventBus>();
        using var watching = bus.OnPathChange<decimal>("cart.*", "total", change =>
            Task.Run(() => seen.Enqueue((change.Old, change.New)))
        );

        var cart = await node.PostAsync(
            "/api/state/cart.1/actions/append",
            """{"path": "lines", "value": {"price": 2.5}}"""
        );
        Assert.Equal(("2.5", "1"), (cart["value.total"], cart["value.edits"]));
        (await node.PutAsync("/api/state/cart.1?path=note", "\"same total\"")).AssertStatus(200);
        (await node.PutAsync("/api/state/cart.1?path=edits", "0")).AssertProblem(400, "VAL001", "read-only");
        (
            await node.PostAsync(
                "/api/batch",
                """{"operations": [{"state": {"key": "cart.1", "path": "lines.0.price", "value": 9}}, {}]}"""
            )
        ).AssertStatus(400);
        (await node.PutAsync("/api/state/cart.1?path=lines.0.price", "4")).AssertStatus(200);
        (await node.PutAsync("/api/state/cart.1?path=paid", "true")).AssertStatus(200);
        (await node.DeleteAsync("/api/state/cart.1")).AssertProblem(409, "STATE003", "paid cart");
        Assert.Equal([(0, 2.5m), (2.5m, 4)], seen);
        Assert.Equal(1, await node.Database.CountAsync("tandem.state WHERE expires_at > now() + interval '29 days'"));
    }

    [Fact]
    public async Task A_reset_keeps_read_only_items_in_their_array_and_a_patch_cannot_aim_at_a_derived_value()
    {
        (
            await _node.PutAsync(
                "/api/state-rules/lines.*",
                """{"readOnly": ["lines.*.id"], "derived": {"n": {"count": "lines"}}}"""
            )
        ).AssertStatus(201);
        (await _node.PutAsync("/api/state/lines.1", """{"lines": [{"x": 1}, {"id": 2, "x": 1}]}""")).AssertStatus(201);
        Assert.Equal(
            """{"lines":[{},{"id":2}],"n":2}""",
            (await _node.PostAsync("/api/state/lines.1/actions/reset")).Json["value"]!.ToJsonString()
        );
        (
            await _node.SendAsync("PATCH", "/api/state/lines.1", """[{"op": "replace", "path": "/n", "value": 9}]""")
        ).AssertProblem(400, "VAL001", "derived");
    }

    [Fact]
    public async Task Neither_a_delete_nor_a_restore_makes_a_document_outlive_its_deadline()
    {
        (await _node.PutAsync("/api/state/brief?ttl=1h", "1")).AssertStatus(201);
        (await _node.PostAsync("/api/state/brief/restore", new { version = 1 })).AssertStatus(200);
        (await _node.DeleteAsync("/api/state/brief")).AssertStatus(204);
        Assert.Equal(
            1,
            await _node.Database.CountAsync(
                "tandem.state WHERE key = 'brief' AND expires_at < now() + interval '1 hour'"
            )
        );
    }

    [Fact]
    public async Task A_cycle_in_code_stops_the_start()
    {
        var rule = new StateRule { Derived = { ["a"] = new((int a) => a + 1, "a") } };
        Assert.Contains(
            "cycle",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    Node.StartAsync(new NodeOptions { Tandem = tandem => tandem.AddStateRule("*", rule) })
                )
            ).Message
        );
    }

    private static void Configure(TandemBuilder tandem)
    {
        tandem.AddStateRule(
            "cart.*",
            new()
            {
                Initial = new { lines = Array.Empty<object>() },
                Schema = { ["lines.*.price"] = ["required", new("min", 0)] },
                Derived = { ["total"] = new((decimal[] prices) => prices.Sum(), "lines.*.price") },
                ReadOnly = ["edits"],
                Ttl = TimeSpan.FromDays(30),
            }
        );
        tandem.AddStateMiddleware("cart.*", change =>
        {
            if ((bool?)change.Before?["paid"] == true)
            {
                change.Veto("A paid cart cannot change.");
            }

            change.Value?["edits"] = ((int?)change.Before?["edits"] ?? 0) + 1;
            return Task.CompletedTask;
        });
    }
}
