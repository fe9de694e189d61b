namespace Tandem.Tests;

public sealed class ClientExpectationTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task An_idempotency_key_holds_for_PUT_PATCH_and_DELETE_and_for_one_method_only()
    {
        const string Append = """[{"op": "add", "path": "/-", "value": 1}]""";
        const string Path = "/api/state/appended";
        for (var repeat = 0; repeat < 2; repeat++)
        {
            (await _node.PutAsync(Path, "[]", "Idempotency-Key: put")).AssertStatus(201);
            var patched = await _node.SendAsync(
                "PATCH",
                Path,
                Append,
                "Idempotency-Key: patch",
                "Content-Type: application/json-patch+json"
            );
            Assert.Equal("2", patched["version"]);
        }

        Assert.Equal("[1]", (await _node.GetAsync(Path)).Text);
        (await _node.PutAsync(Path, Append, "Idempotency-Key: patch")).AssertProblem(422, "HTTP005");
        (await _node.DeleteAsync(Path, "Idempotency-Key: delete")).AssertStatus(204);
        Assert.Equal(
            "true",
            (await _node.DeleteAsync(Path, "Idempotency-Key: delete")).AssertStatus(204).Header("Idempotency-Replayed")
        );
    }

    [Fact]
    public async Task Status_filters_jobs_as_state_does()
    {
        await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                delay = "1h",
                queue = "later",
            }
        );
        Assert.Empty((await _node.GetAsync("/api/jobs?status=failed&_=123")).Items);
        Assert.Single((await _node.GetAsync("/api/jobs?status=scheduled&queue=later")).Items);
        (await _node.GetAsync("/api/jobs?status=failed&state=scheduled")).AssertStatus(400);
    }

    [Theory]
    [InlineData("/api/jobs?queu=a", "queue")]
    [InlineData("/api/jobs?queueName=a", "queue")]
    [InlineData("/api/jobs?filter[state]=failed", "state")]
    [InlineData("/api/jobs?type=http", "kind")]
    [InlineData("/api/errors/patterns?state=open", "status")]
    [InlineData("/api/events?names=a", "name")]
    public async Task A_near_miss_of_a_filter_is_refused_with_a_suggestion(string path, string meant) =>
        Assert.Equal(meant, (await _node.GetAsync(path)).AssertStatus(400)["suggestions.0"]);

    [Theory]
    [InlineData("/api/state/headed")]
    [InlineData("/api/state/missing")]
    [InlineData("/api/queues?cache=1")]
    [InlineData("/health/live")]
    public async Task HEAD_answers_as_GET_does(string path)
    {
        await _node.PutAsync("/api/state/headed", "1");
        foreach (var client in new[] { _node, _node.WithToken(null) })
        {
            var get = await client.GetAsync(path);
            var head = await client.SendAsync("HEAD", path, body: null);
            Assert.Equal(
                (get.Status, get.Header("ETag"), get.Header("Content-Type"), ""),
                (head.Status, head.Header("ETag"), head.Header("Content-Type"), head.Text)
            );
        }
    }

    [Fact]
    public async Task HEAD_of_a_stream_ends_at_once() =>
        Assert.Equal(
            "text/event-stream",
            (await _node.SendAsync("HEAD", "/api/stream?topics=state:a", body: null)).Header("Content-Type")
        );

    [Fact]
    public async Task A_batch_deletes_merges_and_patches_in_one_commit_and_a_list_has_the_values()
    {
        var user = await _node.WithKeyAsync("state:write:list.*", "state:read:list.*");
        foreach (var (key, value) in new[] { ("a", """{"x":1}"""), ("b", "[1]"), ("c", "3"), ("d", "null") })
        {
            await user.PutAsync($"/api/state/list.{key}", value);
        }

        const string Operations = """
            {"state": {"key": "list.a", "action": "merge", "value": {"x": null, "y": 2}}},
            {"state": {"key": "list.b", "action": "patch", "value": [{"op": "add", "path": "/-", "value": 2}]}},
            {"state": {"key": "list.c", "action": "delete", "ifVersion": 1}}
            """;
        (
            await user.PostAsync(
                "/api/batch",
                $$$"""{"operations": [{{{Operations}}}, {"state": {"key": "other", "action": "delete"}}]}"""
            )
        ).AssertStatus(403);
        (await user.PostAsync("/api/batch", $$"""{"operations": [{{Operations}}]}""")).AssertStatus(200);

        var listed = (await user.GetAsync("/api/state?values=true")).Items;
        Assert.Equal(
            ["""{"y":2}""", "[1,2]", "null"],
            listed.Select(item =>
                item!.AsObject().Single(member => member.Key == "value").Value?.ToJsonString() ?? "null"
            )
        );
        Assert.DoesNotContain("value", (await user.GetAsync("/api/state")).Text);
    }
}
