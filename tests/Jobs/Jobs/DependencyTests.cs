using static Tandem.Tests.Probes;

namespace Tandem.Tests;

public sealed class DependencyTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task A_job_waits_for_all_its_parents_and_then_for_its_own_time()
    {
        await using var target = await TargetServer.StartAsync();
        var done = await _node.EnqueueAsync(new { kind = "noop" });
        var slow = await _node.EnqueueAsync(Calling(target.HoldUrl));
        await _node.WaitForJobAsync("succeeded", done);
        var child = await _node.EnqueueAsync(new { kind = "noop", after = new[] { done, slow, slow } });
        var later = await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                after = new[] { slow },
                delay = "1h",
            }
        );
        await _node.SettleAsync();
        Assert.Equal("waiting", (await _node.GetJobAsync(child))["state"]);

        target.StopHolding();
        await _node.WaitForJobAsync("succeeded", child);
        var scheduled = await _node.WaitForJobAsync("scheduled", later);
        Assert.InRange(
            scheduled.Time("runAt") - scheduled.Time("createdAt"),
            TimeSpan.FromHours(1),
            TimeSpan.FromMinutes(61)
        );
    }

    [Fact]
    public async Task A_failed_parent_holds_its_child_until_it_is_retried()
    {
        await using var target = await TargetServer.StartAsync(number => number == 1 ? 400 : 200);
        var parent = await _node.EnqueueAsync(new { kind = "http", args = new { url = target.Url } });
        var child = await _node.EnqueueAsync(new { kind = "noop", after = new[] { parent } });
        await _node.WaitForJobAsync("failed", parent);
        await _node.SettleAsync();
        Assert.Equal("waiting", (await _node.GetJobAsync(child))["state"]);

        (await _node.PostAsync($"/api/jobs/{parent}/retry")).AssertStatus(200);
        await _node.WaitForJobAsync("succeeded", child);
    }

    [Fact]
    public async Task A_cancelled_parent_cancels_its_descendants()
    {
        var parent = await _node.EnqueueAsync(new { kind = "noop", delay = "1h" });
        var child = await _node.EnqueueAsync(new { kind = "noop", after = new[] { parent } });
        var grandchild = await _node.EnqueueAsync(new { kind = "noop", after = new[] { child } });
        await _node.PostAsync($"/api/jobs/{parent}/cancel");
        Assert.Contains($"Job {child}", (await _node.WaitForJobAsync("cancelled", grandchild))["reason"]);
    }

    [Fact]
    public async Task A_parent_that_finishes_while_its_child_is_uncommitted_still_releases_it()
    {
        await using var target = await TargetServer.StartAsync();
        var parent = await _node.EnqueueAsync(Calling(target.HoldUrl));
        await Eventually(() => target.Held.Count == 1);
        var child = await _node.CommitAsync(
            async (IJobs jobs) =>
            {
                var id = await jobs.EnqueueAsync(new Probe(), new() { After = [Numbers.ParseId(parent)!.Value] });
                target.StopHolding();
                await _node.WaitForJobAsync("succeeded", parent);
                return id;
            }
        );
        await _node.WaitForJobAsync("succeeded", Numbers.Format(child));
    }

    [Fact]
    public async Task No_child_is_stranded_by_racing_with_its_parent()
    {
        await Parallel.ForAsync(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (_, _) =>
            await _node.EnqueueAsync(
                new
                {
                    kind = "noop",
                    queue = "children",
                    after = new[] { await _node.EnqueueAsync(new { kind = "noop" }) },
                }
            )
        );
        await _node.WaitForJobCountAsync("children", "succeeded", 200);
    }

    [Fact]
    public async Task A_batch_is_all_or_none_and_its_follow_up_runs_once_after_it()
    {
        var refused = await _node.PostAsync(
            "/api/jobs/bulk",
            """{"jobs": [{"kind": "noop", "queue": "batch"}, {"kind": "http", "args": {"url": "nowhere"}}]}"""
        );
        Assert.Equal("1", refused.AssertProblem(400, "VAL001", "jobs.1.args.url")["index"]);
        (
            await _node.PostAsync(
                "/api/jobs/bulk",
                new { jobs = Enumerable.Repeat(new { kind = "noop", queue = "batch" }, 10_001) }
            )
        ).AssertProblem(400, "VAL004", "Tandem:Limits:BulkItems");
        Assert.Empty((await _node.GetAsync("/api/jobs?queue=batch")).Items);

        var jobs = Enumerable.Repeat(
            new
            {
                kind = "noop",
                queue = "batch",
                args = new { padding = new string('x', 1000) },
            },
            1500
        );
        var batch = (
            await _node.PostAsync(
                "/api/jobs/bulk",
                new { jobs, then = new { kind = "probe", args = new { publish = "batch:done" } } }
            )
        ).AssertStatus(202);
        var followUp = await _node.WaitForJobAsync("succeeded", batch["thenId"]!);
        Assert.Equal("1500", (await _node.GetAsync($"/api/batches/{batch["batchId"]}"))["counts.succeeded"]);
        Assert.True(
            followUp.Time("attempts.0.startedAt")
                >= await _node.Database.ScalarAsync<DateTime>(
                    "SELECT max(createdat) FROM hangfire.state JOIN tandem.job ON job.id = jobid WHERE queue = 'batch'"
                )
        );
        Assert.Single((await _node.GetAsync("/api/events?name=batch:done")).Items);
    }

    [Fact]
    public async Task An_empty_batch_runs_its_follow_up_at_once()
    {
        var batch = await _node.CommitAsync((IJobs jobs) => jobs.EnqueueBatchAsync([], then: new Probe()));
        await _node.WaitForJobAsync("succeeded", Numbers.Format(batch.ThenId!.Value));
    }
}
