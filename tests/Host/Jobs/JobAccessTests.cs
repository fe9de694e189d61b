namespace Tandem.Tests;

public sealed class JobAccessTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task No_request_can_refer_to_a_job_in_a_queue_that_its_caller_may_not_touch()
    {
        var theirs = await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                queue = "hidden",
                uniqueKey = "taken",
                delay = "1h",
            }
        );
        var held = new
        {
            kind = "noop",
            queue = "mine",
            uniqueKey = "taken",
        };
        var waiting = new
        {
            kind = "noop",
            queue = "mine",
            after = new[] { theirs },
        };
        var plain = new { kind = "noop", queue = "mine" };
        (await _node.PutAsync("/api/schedules/held", new { every = "1h", job = held })).AssertStatus(201);
        (
            await _node.PutAsync(
                "/api/schedules/theirs",
                new { every = "1h", job = new { kind = "noop", queue = "hidden" } }
            )
        ).AssertStatus(201);
        var batch = (
            await _node.PostAsync("/api/jobs/bulk", new { jobs = new[] { new { kind = "noop", queue = "hidden" } } })
        )["batchId"];
        var mine = await _node.WithKeyAsync("jobs:write:mine", "jobs:read:mine");

        ApiResponse[] replies =
        [
            await mine.PostAsync("/api/jobs", held),
            await mine.PostAsync("/api/jobs", waiting),
            await mine.PostAsync("/api/jobs/bulk", new { jobs = new object[] { plain, held } }),
            await mine.PostAsync("/api/jobs/bulk", new { jobs = new object[] { plain, waiting } }),
            await mine.PostAsync("/api/jobs/bulk", new { jobs = new[] { plain }, then = held }),
            await mine.PostAsync("/api/jobs/bulk", new { jobs = new[] { plain }, then = waiting }),
            await mine.PostAsync(
                "/api/batch",
                new { operations = new object[] { new { job = plain }, new { job = held } } }
            ),
            await mine.PostAsync("/api/schedules/held/run"),
            await mine.PostAsync("/api/schedules/theirs/run"),
            await mine.GetAsync("/api/schedules/theirs"),
            await mine.GetAsync($"/api/batches/{batch}"),
            await mine.GetAsync($"/api/jobs/{theirs}"),
            await mine.PostAsync($"/api/jobs/{theirs}/cancel"),
        ];

        Assert.All(replies, reply => Assert.DoesNotContain("hidden", reply.AssertStatus(403).Text));
        Assert.Empty((await _node.GetAsync("/api/jobs?queue=mine")).Items);
    }

    [Fact]
    public async Task A_caller_may_refer_to_the_jobs_of_its_own_queues()
    {
        var caller = await _node.WithKeyAsync("jobs:write:own", "jobs:read:watched");
        var watched = await _node.EnqueueAsync(new { kind = "noop", queue = "watched" });
        var job = new
        {
            kind = "noop",
            queue = "own",
            uniqueKey = "own",
            delay = "1h",
            after = new[] { watched },
        };
        var first = await caller.EnqueueAsync(job);

        Assert.Equal([first], await caller.EnqueueAllAsync([job]));
    }

    [Fact]
    public async Task A_refused_retry_does_not_name_a_job_of_another_queue()
    {
        var caller = await _node.WithKeyAsync("jobs:write:retried");
        var own = await caller.EnqueueAsync(
            new
            {
                kind = "noop",
                queue = "retried",
                uniqueKey = "contested",
                delay = "1h",
            }
        );
        (await caller.PostAsync($"/api/jobs/{own}/cancel")).AssertStatus(200);
        var rival = await _node.EnqueueAsync(
            new
            {
                kind = "noop",
                queue = "rivals",
                uniqueKey = "contested",
                delay = "1h",
            }
        );

        Assert.Contains(
            "while another job,",
            (await caller.PostAsync($"/api/jobs/{own}/retry")).AssertStatus(409)["detail"]
        );
        Assert.Contains(
            $"while job {rival},",
            (await _node.PostAsync($"/api/jobs/{own}/retry")).AssertStatus(409)["detail"]
        );
    }

    [Fact]
    public async Task Acting_on_an_event_job_needs_the_right_to_publish_its_event()
    {
        var job = new
        {
            kind = "event",
            queue = "a",
            uniqueKey = "payout",
            delay = "1h",
            args = new { name = "token:v2", data = "confidential" },
        };
        var id = await _node.EnqueueAsync(job);
        (
            await _node.PutAsync(
                "/api/schedules/payout",
                new
                {
                    every = "1h",
                    job = new
                    {
                        job.kind,
                        job.queue,
                        job.args,
                    },
                }
            )
        ).AssertStatus(201);
        var queueOnly = await _node.WithKeyAsync("jobs:write:a", "jobs:read:a");
        var publisher = await _node.WithKeyAsync("jobs:write:a", "events:write:token:v2");

        (await queueOnly.PostAsync($"/api/jobs/{id}/cancel")).AssertStatus(403);
        (
            await queueOnly.PostAsync(
                "/api/jobs",
                new
                {
                    kind = "noop",
                    queue = "a",
                    uniqueKey = "payout",
                }
            )
        ).AssertStatus(403);
        (await queueOnly.PostAsync("/api/schedules/payout/run")).AssertStatus(403);
        using var stream = await SseClient.OpenAsync(queueOnly, $"job:{id}");
        Assert.Equal(Redactor.Mask, (await stream.UntilAsync(frame => frame.Kind == "job"))["args.data"]);
        Assert.Equal(Redactor.Mask, (await queueOnly.GetJobAsync(id))["args.data"]);
        Assert.DoesNotContain("confidential", (await queueOnly.GetAsync("/api/jobs")).Text);
        Assert.DoesNotContain(
            "confidential",
            (await queueOnly.GetAsync("/api/schedules/payout")).AssertStatus(200).Text
        );
        Assert.DoesNotContain("confidential", (await queueOnly.GetAsync("/api/schedules")).AssertStatus(200).Text);

        Assert.Equal(
            "confidential",
            (await publisher.PostAsync($"/api/jobs/{id}/cancel")).AssertStatus(200)["args.data"]
        );
        (await queueOnly.PostAsync($"/api/jobs/{id}/retry")).AssertStatus(403);
        (await publisher.PostAsync($"/api/jobs/{id}/retry")).AssertStatus(200);
    }

    [Fact]
    public async Task A_key_for_jobs_cannot_stop_error_grouping()
    {
        await using var node = await Node.StartAsync();
        var caller = await node.WithKeyAsync("jobs:write");
        (
            await caller.PostAsync(
                "/api/jobs",
                new
                {
                    kind = "noop",
                    uniqueKey = GroupErrors.Kind,
                    delay = "365d",
                }
            )
        ).AssertProblem(400, "VAL001", "Tandem's own");
        (
            await caller.PostAsync(
                "/api/jobs",
                new
                {
                    kind = "noop",
                    uniqueKey = GroupErrors.UniqueKey,
                    delay = "365d",
                }
            )
        ).AssertStatus(400);
        (await caller.PostAsync("/api/queues/errors/pause")).AssertStatus(403);
        (await caller.PostAsync("/api/queues/polls/pause")).AssertStatus(403);
        (await (await node.WithKeyAsync("jobs:write:uploads")).PostAsync("/api/queues/uploads/pause")).AssertStatus(
            200
        );

        // A job that took the key before it was refused holds nothing up either.
        var squatter = await caller.EnqueueAsync(
            new
            {
                kind = "noop",
                uniqueKey = "squat",
                delay = "365d",
            }
        );
        await node.Database.Sql.ExecuteAsync(
            "UPDATE tandem.job_unique SET key = @Kind WHERE job_id = @squatter::bigint",
            new { GroupErrors.Kind, squatter }
        );
        (await node.PostAsync("/api/queues/errors/pause")).AssertStatus(200);
        (await node.PostAsync("/api/errors", new { type = "E", message = "It broke" })).AssertStatus(202);
        var grouping = await Eventually(() => node.GetAsync("/api/jobs?queue=errors"), page => page.Items.Count == 1);
        (await caller.PostAsync($"/api/jobs/{grouping["items.0.id"]}/cancel")).AssertStatus(403);

        (await node.PostAsync("/api/queues/errors/resume")).AssertStatus(200);
        await node.WaitForErrorPatternsAsync(patterns => patterns.Count == 1);
    }
}
