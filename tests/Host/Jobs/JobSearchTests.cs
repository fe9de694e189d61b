namespace Tandem.Tests;

public sealed class JobSearchTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private const string Trace = "0af7651916cd43dd8448eb211c80319c";

    private readonly Node _node = shared.Node;

    [Fact]
    public async Task Jobs_are_found_by_each_filter_within_the_readers_queues()
    {
        var tagged = await _node.EnqueueAsync(
            """{"kind": "noop", "queue": "find", "tags": ["order:142", " Größe "], "uniqueKey": "u1"}"""
        );
        var traced = await _node.PostAsync(
            "/api/jobs",
            """{"kind": "noop", "queue": "find"}""",
            $"traceparent: 00-{Trace}-b7ad6b7169203331-01"
        );
        var hidden = await _node.EnqueueAsync("""{"kind": "noop", "queue": "other", "tags": ["order:142"]}""");
        var reader = await _node.WithKeyAsync("jobs:read:find");
        var between = Uri.EscapeDataString(traced["createdAt"]!);

        Assert.Equal([hidden, tagged], await IdsAsync(_node, "tag=order:142"));
        Assert.Equal([tagged], await IdsAsync(reader, "tag=order:142"));
        Assert.Equal([tagged], await IdsAsync(reader, "tag=Größe"));
        Assert.Equal([tagged], await IdsAsync(reader, "uniqueKey=u1"));
        Assert.Equal([traced.Id], await IdsAsync(reader, $"traceId={Trace}"));
        Assert.Equal([traced.Id], await IdsAsync(reader, $"since={between}"));
        Assert.Equal([tagged], await IdsAsync(reader, $"until={between}"));
        Assert.Equal("Größe", (await reader.GetJobAsync(tagged))["tags.1"]);
        (await _node.PostAsync("/api/jobs", """{"kind": "noop", "tags": ["a\nb"]}""")).AssertStatus(400);
    }

    [Fact]
    public async Task A_search_in_arguments_sees_only_what_is_not_masked_and_has_pages()
    {
        var args = new
        {
            url = "http://127.0.0.1:1/",
            body = new
            {
                order = 142,
                note = "Grüße \"you\"",
                password = "hunter2222",
            },
        };
        var job = new
        {
            kind = "http",
            queue = "text",
            delay = "1h",
            args,
        };
        string[] ids = [await _node.EnqueueAsync(job), await _node.EnqueueAsync(job)];

        Assert.Equal(ids.Reverse(), await IdsAsync(_node, """queue=text&args={"body":{"order":142.0}}"""));
        Assert.Equal(ids.Reverse(), await IdsAsync(_node, "queue=text&q=grüße \"you"));
        Assert.Empty(await IdsAsync(_node, """queue=text&args={"body":{"order":14}}"""));
        Assert.Empty(await IdsAsync(_node, """args={"body":{"password":"hunter2222"}}"""));
        Assert.Empty(await IdsAsync(_node, "q=hunter"));

        var first = await _node.GetAsync("/api/jobs?queue=text&q=142&limit=1");
        Assert.Equal([ids[0]], await IdsAsync(_node, $"queue=text&q=142&limit=1&after={first["next"]}"));
    }

    [Fact]
    public async Task The_jobs_that_an_outage_broke_are_counted_and_retried_once_within_the_callers_queues()
    {
        const int Broken = 30;
        await using var target = await TargetServer.StartAsync(number => number <= Broken + 1 ? 410 : 200);
        var hook = new
        {
            kind = "http",
            queue = "mail",
            args = new { url = target.Url },
        };
        await _node.PostAsync(
            "/api/jobs/bulk",
            new { jobs = Enumerable.Repeat(hook, Broken).Append(hook with { queue = "sms" }) }
        );
        var patterns = await Eventually(
            () => _node.GetAsync($"/api/errors/patterns?q={new Uri(target.Url).Authority}"),
            page => page.Items.Count == 1 && page["items.0.count"] == $"{Broken + 1}"
        );
        var filter = new { patternId = patterns["items.0.id"], q = "answered 410" };
        var mailer = await _node.WithKeyAsync("jobs:read:mail", "jobs:read:sms", "jobs:write:mail");

        Assert.Equal(
            $"{Broken}",
            (await mailer.PostAsync("/api/jobs/retry", new { filter, dryRun = true })).AssertStatus(200)["matched"]
        );
        var sweep = (await mailer.PostAsync("/api/jobs/retry", new { filter })).AssertStatus(202);
        var done = await mailer.GetAsync($"/api/jobs/{sweep.Id}?wait=30s");

        Assert.Equal(
            ("succeeded", $"{Broken}", "100"),
            (done["state"], done["result.changed"], done["progress.percent"])
        );
        await Eventually(() => IdsAsync(_node, "queue=mail&state=succeeded"), ids => ids.Count == Broken);
        Assert.Single(await IdsAsync(_node, "queue=sms&state=failed"));
        (await (await _node.WithKeyAsync("jobs:read:mail")).GetJobAsync(sweep.Id)).AssertStatus(403);
    }

    [Fact]
    public async Task A_sweep_that_was_interrupted_goes_on_from_its_place()
    {
        await using var node = await Node.StartAsync();
        var job = new
        {
            kind = "noop",
            queue = "halt",
            delay = "1h",
        };
        string[] ids = [await node.EnqueueAsync(job), await node.EnqueueAsync(job)];
        await node.PostAsync("/api/queues/errors/pause");
        var sweep = await node.PostAsync("/api/jobs/cancel", new { filter = new { queue = "halt" } });

        // An earlier attempt has cancelled the first job, and an operator has put it back since.
        await node.Database.Sql.ExecuteAsync(
            $"INSERT INTO tandem.job_sweep VALUES ({sweep.Id}, ARRAY[{ids[0]}, {ids[1]}], 1, 1)"
        );
        await node.PostAsync("/api/queues/errors/resume");

        Assert.Equal("2", (await node.WaitForJobAsync("succeeded", sweep.Id))["result.changed"]);
        Assert.Equal([ids[1]], await IdsAsync(node, "state=cancelled"));
    }

    [Fact]
    public async Task A_scheduled_job_can_run_now_and_a_delete_takes_finished_and_waiting_jobs()
    {
        var job = """{"kind": "noop", "delay": "1h", "tags": ["doomed"]}""";
        var early = await _node.EnqueueAsync(job);
        await _node.EnqueueAsync(job);
        Assert.Equal("scheduled", (await _node.GetAsync($"/api/jobs/{early}?wait=50ms"))["state"]);
        (await _node.PostAsync($"/api/jobs/{early}/run")).AssertStatus(200);
        Assert.Equal("succeeded", (await _node.GetAsync($"/api/jobs/{early}?wait=30s"))["state"]);
        (await _node.PostAsync($"/api/jobs/{early}/run")).AssertStatus(409);

        var sweep = await _node.PostAsync("/api/jobs/delete", new { filter = new { tag = "doomed" } });

        Assert.Equal("2", (await _node.WaitForJobAsync("succeeded", sweep.Id))["result.changed"]);
        Assert.Empty(await IdsAsync(_node, "tag=doomed"));
    }

    [Fact]
    public async Task A_sweep_neither_starts_a_child_before_its_parent_nor_deletes_a_parent_that_is_waited_for()
    {
        var parent = await _node.EnqueueAsync("""{"kind": "noop", "delay": "1h", "tags": ["family", "parent"]}""");
        var child = await _node.EnqueueAsync(
            $$"""{"kind": "noop", "after": ["{{parent}}"], "tags": ["family", "child"]}"""
        );

        Assert.Equal("0", await SweepAsync("delete", "parent"));
        Assert.Equal("scheduled", (await _node.GetJobAsync(parent))["state"]);
        Assert.Equal("1", await SweepAsync("cancel", "child"));
        Assert.Equal("0", await SweepAsync("retry", "child"));
        Assert.Equal("cancelled", (await _node.GetJobAsync(child))["state"]);
        Assert.Equal("2", await SweepAsync("delete", "family"));

        async Task<string?> SweepAsync(string action, string tag)
        {
            var sweep = await _node.PostAsync($"/api/jobs/{action}", new { filter = new { tag } });
            return (await _node.WaitForJobAsync("succeeded", sweep.Id))["result.changed"];
        }
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"filter": {}}""")]
    [InlineData("""{"filter": null}""")]
    [InlineData("""{"filter": {"state": "failed", "tag": ""}}""")]
    [InlineData("""{"filter": {"state": "failed", "queue": null}}""")]
    [InlineData("""{"filter": {"state": "failed", "queu": "mail"}}""")]
    [InlineData("""{"filter": {"args": {}}}""")]
    public async Task A_filter_that_is_wider_than_it_looks_is_refused(string body) =>
        (await _node.PostAsync("/api/jobs/cancel", body)).AssertStatus(400);

    private static async Task<List<string?>> IdsAsync(ApiClient api, string query) =>
        [.. (await api.GetAsync($"/api/jobs?{query}")).AssertStatus(200).Items.Select(job => (string?)job!["id"])];
}
