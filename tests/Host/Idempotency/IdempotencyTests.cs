namespace Tandem.Tests;

public sealed class IdempotencyTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_repeat_replays_the_reply_and_does_nothing()
    {
        var job = new { kind = "noop", queue = "replayed" };
        var first = (await _node.PostAsync("/api/jobs", job, "Idempotency-Key: \"k1\"")).AssertStatus(202);
        var repeat = (await _node.PostAsync("/api/jobs", job, "Idempotency-Key: k1")).AssertStatus(202);

        Assert.Equal(
            (first.Text, first.Header("Location"), null, "true"),
            (
                repeat.Text,
                repeat.Header("Location"),
                first.Header("Idempotency-Replayed"),
                repeat.Header("Idempotency-Replayed")
            )
        );
        Assert.Single((await _node.GetAsync("/api/jobs?queue=replayed")).Items);
        (await _node.PostAsync("/api/jobs", new { kind = "noop" }, "Idempotency-Key: k1")).AssertProblem(
            422,
            "HTTP005"
        );
    }

    [Fact]
    public async Task Concurrent_repeats_apply_once()
    {
        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 16)
                .Select(_ => _node.PostAsync("/api/state/raced/actions/increment", null, "Idempotency-Key: race"))
        );
        Assert.Single(replies, reply => reply.Status == 200 && reply.Header("Idempotency-Replayed") is null);
        Assert.All(replies, reply => Assert.True(reply.Status is 200 or 409, reply.Text));
        Assert.Equal("1", (await _node.GetAsync("/api/state/raced")).Text);
    }

    [Fact]
    public async Task A_key_belongs_to_its_caller_and_expires()
    {
        var other = await _node.WithKeyAsync("state:write");
        Assert.Equal(
            "1",
            (await _node.PostAsync("/api/state/scoped/actions/increment", null, "Idempotency-Key: mine"))["value"]
        );
        Assert.Equal(
            "2",
            (await other.PostAsync("/api/state/scoped/actions/increment", null, "Idempotency-Key: mine"))["value"]
        );

        await _node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.idempotency SET expires_at = expires_at - interval '23 hours'"
        );
        Assert.Equal(
            "1",
            (await _node.PostAsync("/api/state/scoped/actions/increment", null, "Idempotency-Key: mine"))["value"]
        );
        await _node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.idempotency SET expires_at = expires_at - interval '1 hour'"
        );
        Assert.Equal(
            "3",
            (await _node.PostAsync("/api/state/scoped/actions/increment", null, "Idempotency-Key: mine"))["value"]
        );
    }

    [Fact]
    public async Task A_failed_request_does_not_use_up_its_key()
    {
        await _node.PutAsync("/api/state/mended", "\"text\"");
        (await _node.PostAsync("/api/state/mended/actions/increment", null, "Idempotency-Key: again")).AssertStatus(
            409
        );
        await _node.PutAsync("/api/state/mended", "1");
        Assert.Equal(
            "2",
            (await _node.PostAsync("/api/state/mended/actions/increment", null, "Idempotency-Key: again")).AssertStatus(
                200
            )["value"]
        );
    }

    [Fact]
    public async Task A_repeat_gets_409_while_the_first_runs_and_can_go_ahead_once_that_has_died()
    {
        await using var scope = _node.Services.CreateAsyncScope();
        var blocker = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        await StateLocks.TakeAsync(blocker, "blocked");
        var first = _node.PostAsync("/api/state/blocked/actions/increment", null, "Idempotency-Key: slow");
        const string Waiters = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        await Eventually(() => _node.Database.CountAsync(Waiters), waiters => waiters == 1);

        Assert.NotNull(
            (await _node.PostAsync("/api/state/blocked/actions/increment", null, "Idempotency-Key: slow"))
                .AssertProblem(409, "HTTP006")
                .Header("Retry-After")
        );

        await _node.Database.Sql.ExecuteAsync($"SELECT pg_terminate_backend(pid) FROM {Waiters}");
        (await first).AssertProblem(503, "DB001");
        await blocker.RollbackAsync();
        Assert.Equal(
            "1",
            (await _node.PostAsync("/api/state/blocked/actions/increment", null, "Idempotency-Key: slow")).AssertStatus(
                200
            )["value"]
        );
    }
}
