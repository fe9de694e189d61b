namespace Tandem.Tests;

public sealed class ErrorEventListTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task Events_are_listed_by_each_filter_within_the_readers_services()
    {
        var hourAgo = DateTimeOffset.UtcNow.AddHours(-1);
        await _node.PostAsync(
            "/api/errors",
            $$$"""
            [{"type": "A", "message": "first", "service": "list-a", "user": "ann", "code": "C1", "occurredAt": "{{{hourAgo:O}}}"},
             {"type": "B", "message": "second", "service": "list-a", "traceId": "t1", "context": {"environment": "staging"}},
             {"type": "C", "message": "third", "service": "list-b", "user": "ann"}]
            """
        );
        await _node.CountedAsync("list-b", 1);
        var reader = await _node.WithKeyAsync("errors:read:list-a");
        var between = Uri.EscapeDataString($"{hourAgo.AddMinutes(30):O}");

        Assert.Equal(["third", "first"], await MessagesAsync(_node, "user=ann"));
        Assert.Equal(["first"], await MessagesAsync(reader, "user=ann"));
        Assert.Empty(await MessagesAsync(reader, "service=list-b"));
        Assert.Equal(["first"], await MessagesAsync(reader, "code=C1"));
        Assert.Equal(["second"], await MessagesAsync(reader, "traceId=t1"));
        Assert.Equal(["second"], await MessagesAsync(reader, "environment=Staging"));
        Assert.Equal(["second"], await MessagesAsync(reader, $"since={between}"));
        Assert.Equal(["first"], await MessagesAsync(reader, $"until={between}"));
        (await reader.GetAsync("/api/errors/events?jobId=abc")).AssertStatus(400);
        (await reader.GetAsync("/api/errors/events?userId=ann")).AssertStatus(400);
    }

    [Fact]
    public async Task A_jobs_failure_is_found_by_the_job_also_as_the_first_release_stored_it()
    {
        await using var target = await TargetServer.StartAsync(_ => 410);
        var id = await _node.EnqueueAsync(new { kind = "http", args = new { url = target.Url } });
        var found = await Eventually(
            () => _node.GetAsync($"/api/errors/events?jobId={id}"),
            page => page.Items.Count == 1
        );
        var query =
            $"jobId={id}&code={found["items.0.code"]}&environment={found["items.0.context.system.environment"]}";
        Assert.Single(await MessagesAsync(_node, query));

        await _node.Database.Sql.ExecuteAsync(
            $"UPDATE tandem.error_event SET code = NULL, environment = NULL, job_id = NULL WHERE job_id = {id}"
        );

        Assert.Single(await MessagesAsync(_node, query));
        Assert.Empty(await MessagesAsync(_node, $"jobId={id}0"));
    }

    [Fact]
    public async Task A_deleted_pattern_takes_its_events_along_and_comes_back_as_a_new_one()
    {
        await _node.ReportAsync("gone", "Out of paper");
        var path = $"/api/errors/patterns/{(await _node.CountedAsync("gone", 1))[0]!["id"]}";

        (await (await _node.WithKeyAsync("errors:read", "errors:write:other")).DeleteAsync(path)).AssertStatus(403);
        (await _node.DeleteAsync(path)).AssertStatus(204);
        Assert.Empty(await MessagesAsync(_node, "service=gone"));

        await _node.ReportAsync("gone", "Out of paper");
        Assert.Single(await _node.CountedAsync("gone", 1));
        (await _node.GetAsync(path)).AssertStatus(404);
    }

    [Fact]
    public async Task An_earlier_error_of_the_same_user_is_related_but_no_cause()
    {
        var reply = await _node.PostAsync(
            "/api/errors",
            $$"""
            [{"type": "A", "message": "a", "service": "cause", "user": "bob", "occurredAt": "{{DateTimeOffset.UtcNow.AddMinutes(
                -1
            ):O}}"},
             {"type": "B", "message": "b", "service": "cause", "user": "bob"}]
            """
        );
        await _node.CountedAsync("cause", 2);

        var later = await _node.GetAsync($"/api/errors/events/{reply["ids.1"]}");

        Assert.Equal((reply["ids.0"], later.Id), (later["correlated.0.id"], later["rootCauseId"]));
    }

    [Fact]
    public async Task A_requests_error_has_its_user_agent()
    {
        await using var node = await Node.StartAsync("Errors:MinimumSeverity=info");

        await node.GetAsync("/api/jobs/999", "User-Agent: Till/2.1");

        await Eventually(
            () => node.GetAsync("/api/errors/events"),
            page => page.Items.Count > 0 && page["items.0.context.request.userAgent"] == "Till/2.1"
        );
    }

    private static async Task<List<string?>> MessagesAsync(ApiClient api, string query) =>
        [
            .. (await api.GetAsync($"/api/errors/events?{query}"))
                .AssertStatus(200)
                .Items.Select(item => (string?)item!["message"]),
        ];
}
