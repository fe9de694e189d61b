using static Tandem.Tests.Probes;

namespace Tandem.Tests;

public sealed class JobTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData("""{"kind": "prob"}""", "QUEUE001", "Did you mean 'probe'")]
    [InlineData("""{"kind": "private-probe", "args": {"level": 1}}""", "QUEUE001", "open to REST")]
    [InlineData("""{"kind": "tandem.group-errors"}""", "QUEUE001", "open to REST")]
    [InlineData(
        """{"kind": "probe", "args": {"failurs": 1}}""",
        "VAL001",
        "args.failurs: This name is unknown. Did you mean 'failures'"
    )]
    [InlineData("""{"kind": "probe", "args": {"followUp": {"progress": 101}}}""", "VAL001", "args.followUp.progress")]
    [InlineData("""{"kind": "http"}""", "VAL001", "args.url: This is required")]
    [InlineData(
        """{"kind": "http", "args": {"url": "http://x/", "headers": {"A": "b\r\nC: d"}}}""",
        "VAL001",
        "line breaks"
    )]
    [InlineData(
        """{"kind": "http", "args": {"url": "http://x/", "headers": {"Authorization": "[redacted]"}}}""",
        "VAL001",
        "real value"
    )]
    [InlineData("""{"kind": "noop", "delay": "1s", "runAt": "2030-01-01T00:00:00Z"}""", "VAL001", "not both")]
    [InlineData("""{"kind": "noop", "retry": {"maxAttempts": 0}}""", "VAL001", "retry.maxAttempts")]
    public async Task A_bad_job_is_refused_at_submission(string job, string code, string cause) =>
        (await _node.PostAsync("/api/jobs", job)).AssertProblem(400, code, cause);

    [Fact]
    public async Task A_typed_job_takes_its_defaults_from_its_kind_and_is_checked_in_C_sharp_too()
    {
        var id = await _node.CommitAsync((IJobs jobs) => jobs.EnqueueAsync(new PrivateProbe(7)));
        var job = await _node.WaitForJobAsync("succeeded", Numbers.Format(id));
        Assert.Equal(("private-probe", "private", "7"), (job["kind"], job["queue"], job["result"]));
        Assert.Equal(
            3,
            await _node.Database.ScalarAsync<int>(
                "SELECT round(extract(epoch FROM expireat - now()) / 86400) FROM hangfire.job WHERE id = @id",
                new { id }
            )
        );

        Assert.Contains(
            "args.level",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    _node.CommitAsync((IJobs jobs) => jobs.EnqueueAsync(new PrivateProbe(0)))
                )
            ).Message
        );
        Assert.Contains(
            "[Job(",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    _node.CommitAsync((IJobs jobs) => jobs.EnqueueAsync("text"))
                )
            ).Message
        );
    }

    // The stored format: it names no class of the app, and these very rows must run in every later release.
    [Fact]
    public async Task A_job_as_this_release_stores_it_runs()
    {
        await _node.Database.Sql.ExecuteAsync(
            """
            INSERT INTO hangfire.job (id, stateid, statename, createdat, invocationdata, arguments) VALUES (900001, 0, 'Enqueued', now(),
                '{"Type":"Tandem.Jobs.TypedJob, Tandem.Jobs","Method":"Run","ParameterTypes":"[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}',
                jsonb_build_array('"probe"', to_json('{"failures":1}'::text)::text, to_json('{"timeout":"1m","retry":{"strategy":"immediate","maxAttempts":2}}'::text)::text, NULL));
            INSERT INTO hangfire.state (id, jobid, name, createdat, data) VALUES (0, 900001, 'Enqueued', now(), '{}');
            INSERT INTO tandem.job (id, kind, queue, priority) VALUES (900001, 'probe', 'stored', 0);
            INSERT INTO tandem.job_queue (job_id, queue, rank, admitted) VALUES (900001, 'stored', 0, true)
            """
        );
        Assert.Equal(["failed", "succeeded"], (await _node.WaitForJobAsync("succeeded", "900001")).Attempts("state"));
    }

    [Fact]
    public async Task A_handlers_SQL_events_and_follow_ups_commit_once_with_its_success()
    {
        await _node.Database.Sql.ExecuteAsync("CREATE TABLE effects (attempt int)");
        var args = new
        {
            sql = "INSERT INTO effects VALUES (@attempt)",
            publish = "effect",
            followUp = new { publish = "follow-up" },
            failures = 2,
        };
        await _node.WaitForJobAsync("succeeded", await _node.EnqueueAsync(new { kind = "probe", args }));
        await Eventually(() => _node.GetAsync("/api/events?name=follow-up"), events => events.Items.Count > 0);
        await _node.SettleAsync();

        Assert.Equal([3], await _node.Database.Sql.QueryAsync<int>("SELECT attempt FROM effects"));
        Assert.Single((await _node.GetAsync("/api/events?name=effect")).Items);
        Assert.Single((await _node.GetAsync("/api/events?name=follow-up")).Items);
    }

    [Fact]
    public async Task A_handler_whose_commit_fails_has_failed()
    {
        await _node.Database.Sql.ExecuteAsync("CREATE TABLE late_check (n int UNIQUE DEFERRABLE INITIALLY DEFERRED)");
        var job = await _node.WaitForJobAsync(
            "failed",
            await _node.EnqueueAsync(
                new { kind = "probe", args = new { sql = "INSERT INTO late_check VALUES (1), (1)", publish = "never" } }
            )
        );
        Assert.Equal(["DB003"], job.Attempts("error.code"));
        Assert.Empty((await _node.GetAsync("/api/events?name=never")).Items);
    }

    [Fact]
    public async Task A_handlers_work_survives_somebody_touching_its_job_meanwhile()
    {
        await using var target = await TargetServer.StartAsync();
        var id = await _node.EnqueueAsync(
            new { kind = "probe", args = new { publish = "touched", call = target.HoldUrl } }
        );
        await Eventually(() => target.Held.Count == 1);
        var child = Hangfire.BackgroundJobClientExtensions.ContinueJobWith(
            _node.Services.GetRequiredService<Hangfire.IBackgroundJobClient>(),
            id,
            () => Plain.Add(1, 2)
        );
        target.StopHolding();

        Assert.Equal(["succeeded"], (await _node.WaitForJobAsync("succeeded", id)).Attempts("state"));
        Assert.Single((await _node.GetAsync("/api/events?name=touched")).Items);
        await Eventually(
            () => _node.Database.ScalarAsync<string>($"SELECT statename FROM hangfire.job WHERE id = {child}"),
            state => state == "Succeeded"
        );
    }

    [Fact]
    public async Task A_job_never_starts_early()
    {
        var runAt = DateTimeOffset.UtcNow.AddMilliseconds(900);
        var timed = await _node.EnqueueAsync(new { kind = "noop", runAt = runAt.ToOffset(TimeSpan.FromHours(5)) });
        var delayed = await _node.EnqueueAsync(new { kind = "noop", delay = "700ms" });
        Assert.True((await _node.WaitForJobAsync("succeeded", timed)).Time("attempts.0.startedAt") >= runAt);
        var job = await _node.WaitForJobAsync("succeeded", delayed);
        Assert.True(job.Time("attempts.0.startedAt") - job.Time("createdAt") >= TimeSpan.FromMilliseconds(700));

        Assert.Equal(
            "2999-01-01T00:00:00Z",
            (await _node.PostAsync("/api/jobs", new { kind = "noop", runAt = "2999-01-01T01:00:00+01:00" }))["runAt"]
        );
        Assert.Equal(
            "queued",
            (await _node.PostAsync("/api/jobs", new { kind = "noop", runAt = "2001-01-01T00:00:00Z" }))["state"]
        );
    }

    [Fact]
    public async Task An_exhausted_job_stays_failed_with_each_attempts_error_and_can_be_retried_by_hand()
    {
        var id = await _node.EnqueueAsync(
            new
            {
                kind = "probe",
                queue = "Retries",
                args = new { failures = 9, failWith = "nul\0 token=hunter2" },
                retry = new
                {
                    maxAttempts = 3,
                    delay = "200ms",
                    strategy = "linear",
                },
            }
        );
        var failed = await _node.WaitForJobAsync("failed", id);
        Assert.Equal(
            Enumerable.Range(1, 3).Select(attempt => $"nul\uFFFD token=[redacted] on attempt {attempt}."),
            failed.Attempts("error.message")
        );
        Assert.True(
            failed.Time("attempts.2.startedAt") - failed.Time("attempts.1.finishedAt") >= TimeSpan.FromMilliseconds(400)
        );
        Assert.Equal(
            ["Retries"],
            await _node.Database.Sql.QueryAsync<string>(
                $"SELECT DISTINCT data ->> 'Queue' FROM hangfire.state WHERE jobid = {id} AND name = 'Enqueued'"
            )
        );
        foreach (var error in failed.Attempts("error.errorId"))
        {
            Assert.Equal(id, (await _node.GetAsync($"/api/errors/events/{error}"))["context.job.id"]);
        }

        (await _node.PostAsync($"/api/jobs/{id}/cancel")).AssertProblem(409, "QUEUE002", "is failed");
        Assert.Equal("queued", (await _node.PostAsync($"/api/jobs/{id}/retry")).AssertStatus(200)["state"]);
        Assert.Equal(6, (await _node.WaitForJobAsync("failed", id)).Attempts("state").Length);
    }

    [Fact]
    public async Task A_unique_key_admits_one_unfinished_job()
    {
        var request = new
        {
            kind = "noop",
            uniqueKey = "report/2030",
            delay = "1h",
        };
        var replies = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => _node.PostAsync("/api/jobs", request)));
        var first = Assert.Single(replies, reply => reply.Status == 202).Id;
        Assert.All(replies, reply => Assert.Equal(first, reply.Id));
        var ids = await _node.EnqueueAllAsync([
            request,
            request with
            {
                uniqueKey = "other",
            },
            request with
            {
                uniqueKey = "other",
            },
        ]);
        Assert.Equal((first, ids[1]), (ids[0], ids[2]));

        (await _node.PostAsync($"/api/jobs/{first}/cancel")).AssertStatus(200);
        var second = await _node.EnqueueAsync(request);
        (await _node.PostAsync($"/api/jobs/{first}/retry")).AssertProblem(409, "QUEUE002", $"job {second}");
        (await _node.PostAsync($"/api/jobs/{second}/cancel")).AssertStatus(200);
        (await _node.PostAsync($"/api/jobs/{first}/retry")).AssertStatus(200);
        await _node.WaitForJobAsync("succeeded", first);
        (await _node.PostAsync("/api/jobs", request)).AssertStatus(202);
    }

    [Fact]
    public async Task A_job_that_overruns_its_timeout_is_cancelled_and_retried()
    {
        await using var target = await TargetServer.StartAsync();
        var job = await _node.WaitForJobAsync(
            "failed",
            await _node.EnqueueAsync(Calling(target.HoldUrl, """ "timeout": "200ms", "retry": {"maxAttempts": 2} """))
        );
        Assert.Equal(["QUEUE003", "QUEUE003"], job.Attempts("error.code"));
        await Eventually(() => target.Held.Count == 0);
    }

    [Fact]
    public async Task A_running_job_shows_progress_and_is_cancelled_from_another_node()
    {
        await using var api = await _node.StartPeerAsync("Roles=api");
        await using var target = await TargetServer.StartAsync();
        var id = await api.EnqueueAsync(
            new
            {
                kind = "probe",
                args = new
                {
                    publish = "undone",
                    progress = 40,
                    call = target.HoldUrl,
                },
            }
        );
        await Eventually(() => target.Held.Count == 1);
        var running = await api.GetJobAsync(id);
        Assert.Equal(
            ("running", "40", "On the way"),
            (running["state"], running["progress.percent"], running["progress.message"])
        );
        (await api.PostAsync($"/api/jobs/{id}/retry")).AssertProblem(409, "QUEUE002");

        Assert.Equal("cancelled", (await api.PostAsync($"/api/jobs/{id}/cancel")).AssertStatus(200)["state"]);
        await Eventually(() => target.Held.Count == 0);
        await Eventually(() => _node.Database.CountAsync($"tandem.job_queue WHERE job_id = {id}"), rows => rows == 0);
        Assert.Equal(["cancelled"], (await api.GetJobAsync(id)).Attempts("state"));
        Assert.Empty((await api.GetAsync("/api/events?name=undone")).Items);
    }

    [Fact]
    public async Task Cancelling_jobs_as_they_run_leaves_each_either_done_or_cancelled()
    {
        var ids = await _node.EnqueueAllAsync(
            Enumerable.Repeat(
                new
                {
                    kind = "probe",
                    queue = "race",
                    args = new { publish = "raced" },
                },
                150
            )
        );
        var replies = await Task.WhenAll(
            ids.Chunk(15)
                .Select(async some =>
                {
                    List<int> statuses = [];
                    foreach (var id in some)
                    {
                        statuses.Add((await _node.PostAsync($"/api/jobs/{id}/cancel")).Status);
                    }

                    return statuses;
                })
        );
        var cancelled = replies.Sum(statuses => statuses.Count(status => status == 200));
        Assert.Equal(150 - cancelled, replies.Sum(statuses => statuses.Count(status => status == 409)));
        await _node.WaitForJobCountAsync("race", "cancelled", cancelled);
        await Eventually(() => _node.Database.CountAsync("tandem.job_queue WHERE queue = 'race'"), rows => rows == 0);
        Assert.Equal(150 - cancelled, (await _node.GetAsync("/api/events?name=raced&limit=1000")).Items.Count);
    }

    [Fact]
    public async Task Finished_jobs_are_pruned_and_their_batch_keeps_its_counts()
    {
        await using var node = await Node.StartAsync("Jobs:Retention=0s", "Jobs:PruneInterval=100ms");
        var batch = await node.PostAsync(
            "/api/jobs/bulk",
            """{"jobs": [{"kind": "noop"}, {"kind": "noop"}, {"kind": "probe", "args": {"failures": 9}, "retry": {"maxAttempts": 1}}]}"""
        );
        await node.WaitForJobAsync("failed", batch["ids.2"]!);
        await Eventually(
            () => node.Database.CountAsync($"hangfire.state WHERE jobid IN ({batch["ids.0"]}, {batch["ids.1"]})"),
            rows => rows == 0
        );
        (await node.GetJobAsync(batch["ids.0"]!)).AssertStatus(404);
        var counts = await node.GetAsync(batch.Header("Location")!);
        Assert.Equal(("3", "2", "1"), (counts["total"], counts["counts.succeeded"], counts["counts.failed"]));
    }
}
