namespace Tandem.Tests;

public sealed class UniqueBatchTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task The_key_stands_for_the_whole_batch_until_its_follow_up_has_finished()
    {
        await using var target = await TargetServer.StartAsync();
        Probe[] jobs = [new(), new() { Call = target.HoldUrl }, new()];
        var then = new Probe { Call = target.HoldUrl };
        var batch = await EnqueueAsync("whole", jobs, then);
        Assert.Equal(3, batch.JobIds.Distinct().Count());

        await _node.WaitForJobAsync("succeeded", $"{batch.JobIds[0]}");
        await Eventually(() => target.Held.Count == 1);
        Assert.Equivalent(batch, await EnqueueAsync("whole", jobs, then), strict: true);
        (await _node.PostAsync("/api/jobs", new { kind = "noop", uniqueKey = "whole" })).AssertStatus(200);

        target.Release(_ => true);
        await Eventually(() => target.Jobs.Contains($"{batch.ThenId}"));
        Assert.Equivalent(batch, await EnqueueAsync("whole", jobs, then), strict: true);

        target.StopHolding();
        await _node.WaitForJobAsync("succeeded", $"{batch.ThenId}");
        Assert.Equal("3", (await _node.GetAsync($"/api/batches/{batch.Id}"))["counts.succeeded"]);
        Assert.NotEqual(batch.Id, (await EnqueueAsync("whole", [new()])).Id);
    }

    [Fact]
    public async Task Of_batches_that_are_enqueued_at_once_one_is_added()
    {
        await _node.PostAsync("/api/queues/racing/pause");
        var batches = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => EnqueueAsync("racing", [new(), new(), new()]))
        );

        Assert.Single(batches.DistinctBy(batch => batch.Id));
        Assert.Equal(3, (await _node.GetAsync("/api/jobs?queue=racing")).Items.Count);
    }

    [Fact]
    public async Task A_failed_batch_frees_its_key_and_its_jobs_can_be_retried_together()
    {
        var failed = await EnqueueAsync("failing", [new() { Failures = 99 }, new() { Failures = 99 }], then: new());
        await _node.WaitForJobCountAsync("failing", "failed", 2);
        await _node.PostAsync("/api/queues/failing/pause");

        var next = await EnqueueAsync("failing", [new()]);
        Assert.NotEqual(failed.Id, next.Id);
        (await _node.PostAsync($"/api/jobs/{failed.JobIds[0]}/retry")).AssertStatus(409);

        (await _node.PostAsync($"/api/jobs/{next.JobIds[0]}/cancel")).AssertStatus(200);
        (await _node.PostAsync($"/api/jobs/{failed.JobIds[0]}/retry")).AssertStatus(200);
        (await _node.PostAsync($"/api/jobs/{failed.JobIds[1]}/retry")).AssertStatus(200);
    }

    [Fact]
    public async Task A_lone_job_with_the_key_stands_in_for_a_batch()
    {
        var lone = await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                uniqueKey = "lone",
                delay = "1h",
            }
        );
        var batch = await EnqueueAsync("lone", [new(), new()], then: new());

        Assert.Equal((lone, null), ($"{Assert.Single(batch.JobIds)}", batch.ThenId));
        Assert.Empty((await _node.GetAsync("/api/jobs?queue=lone")).Items);
    }

    [Fact]
    public async Task A_follow_up_with_the_key_of_one_of_its_batch_is_refused()
    {
        var job = new { kind = "noop", uniqueKey = "same" };
        (await _node.PostAsync("/api/jobs/bulk", new { jobs = new[] { job }, then = job })).AssertProblem(
            400,
            "VAL001",
            "would never run"
        );
    }

    private Task<JobBatch> EnqueueAsync(string key, Probe[] jobs, Probe? then = null) =>
        _node.CommitAsync(
            (IJobs client) => client.EnqueueBatchAsync(jobs, then, new() { UniqueKey = key, Queue = key })
        );
}
