namespace Tandem.Tests;

public sealed class BatchTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData("""{"state": {"key": "NAME", "action": "increment", "path": "n", "ifVersion": 7}}""", 412)]
    [InlineData("""{"state": {"key": "NAME", "action": "toggle", "path": "n"}}""", 409)]
    [InlineData("""{"job": {"kind": "htp"}}""", 400)]
    [InlineData("""{"job": {"kind": "noop", "after": [987654321]}}""", 400)]
    [InlineData("""{"evnt": {"name": "x"}}""", 400)]
    [InlineData("{}", 400)]
    [InlineData("null", 400)]
    public async Task If_any_operation_fails_nothing_is_kept(string failing, int status)
    {
        OpenApiContract.AllowUndocumentedInput();
        var name = Guid.NewGuid().ToString("N");
        Assert.Equal(
            "3",
            (await _node.PostAsync("/api/batch", Batch(name, failing, atomic: true))).AssertStatus(status)["index"]
        );
        Assert.Equal((404, 0, 0), await KeptAsync(name));

        var results = (await _node.PostAsync("/api/batch", Batch(name, failing, atomic: false))).AssertStatus(200).Json[
            "results"
        ]!.AsArray();
        Assert.Equal([200, 201, 202, status], results.Select(result => (int)result!["status"]!));
        Assert.Equal((200, 1, 1), await KeptAsync(name));
    }

    [Fact]
    public async Task Operations_see_the_ones_before_them()
    {
        OpenApiContract.AllowUndocumentedInput();
        var reply = await _node.PostAsync(
            "/api/batch",
            """
            {"operations": [
                {"state": {"key": "cart", "action": "set", "value": {"total": 0.10}, "ifVersion": 0}},
                {"state": {"key": "cart", "action": "increment", "path": "total", "value": 0.2, "ifVersion": 1}},
                {"state": {"key": "cart", "action": "append", "path": "/lines", "value": "a"}},
                {"state": {"key": "cart", "action": "append", "path": "lines", "value": null}},
                {"state": {"key": "cart", "action": "remove", "path": "lines", "value": "a"}},
                {"state": {"key": "cart", "action": "Toggle", "path": "gift.wrap"}}]}
            """
        );
        Assert.Equal("6", reply.AssertStatus(200)["results.5.version"]);
        Assert.Equal(
            """{"total":0.30,"lines":[null],"gift":{"wrap":true}}""",
            (await _node.GetAsync("/api/state/cart")).Text
        );
    }

    [Fact]
    public async Task Batches_in_opposite_orders_neither_deadlock_nor_lose_an_update()
    {
        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 40)
                .Select(i =>
                    _node.PostAsync(
                        "/api/batch",
                        new
                        {
                            operations = (i % 2 == 0 ? "abc" : "cba").Select(key => new
                            {
                                state = new { key = $"order-{key}", action = "increment" },
                            }),
                        }
                    )
                )
        );
        Assert.All(replies, reply => reply.AssertStatus(200));
        Assert.Equal("40", (await _node.GetAsync("/api/state/order-b")).Text);
    }

    [Fact]
    public async Task Versions_go_on_after_a_delete_and_guard_writes()
    {
        Assert.Equal(
            "\"1\"",
            (await _node.PutAsync("/api/state/versioned", "1", "If-None-Match: *")).AssertStatus(201).Header("ETag")
        );
        (await _node.PutAsync("/api/state/versioned", "2", "If-None-Match: *")).AssertProblem(412, "STATE001");
        (await _node.DeleteAsync("/api/state/versioned", "If-Match: \"9\"")).AssertProblem(412, "STATE001");
        (await _node.GetAsync("/api/state/versioned", "If-None-Match: \"1\"")).AssertStatus(304);
        (await _node.DeleteAsync("/api/state/versioned", "If-Match: \"1\"")).AssertStatus(204);
        (await _node.PutAsync("/api/state/versioned", "3", "If-Match: \"1\"")).AssertStatus(412);
        Assert.Equal("3", (await _node.PutAsync("/api/state/versioned", "3")).AssertStatus(201)["version"]);
    }

    private static string Batch(string name, string last, bool atomic) =>
        $$$"""
            {"atomic": {{{(atomic ? "true" : "false")}}}, "operations": [
                {"state": {"key": "NAME", "action": "increment", "path": "n"}},
                {"event": {"name": "NAME"}},
                {"job": {"kind": "noop", "queue": "NAME"}},
                {{{last}}}]}
            """.Replace("NAME", name, StringComparison.Ordinal);

    private async Task<(int, int, int)> KeptAsync(string name) =>
        (
            (await _node.GetAsync($"/api/state/{name}")).Status,
            (await _node.GetAsync($"/api/events?name={name}")).Items.Count,
            (await _node.GetAsync($"/api/jobs?queue={name}")).Items.Count
        );
}
