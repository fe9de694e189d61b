using static Tandem.Tests.Probes;

namespace Tandem.Tests;

public sealed class QueueTests
{
    [Fact]
    public async Task A_paused_queue_holds_its_jobs_and_resumes_by_priority_then_age()
    {
        await using var node = await Node.StartAsync("Jobs:Workers=1");
        await using var target = await TargetServer.StartAsync();
        Assert.Equal("true", (await node.PostAsync("/api/queues/mail/pause")).AssertStatus(200)["paused"]);
        var ids = await node.EnqueueAllAsync(
            new[] { 0, 5, -1, 5, 0 }.Select(priority =>
                Calling(target.Url, $""" "queue": "mail", "priority": {priority} """)
            )
        );
        await node.SettleAsync();
        Assert.Empty(target.Requests);
        Assert.Equal(
            "5",
            (await node.GetAsync("/api/queues")).Json["items"]!
                .AsArray()
                .Single(queue => (string?)queue!["name"] == "mail")!["counts"]!["queued"]!.ToString()
        );

        await node.PostAsync("/api/queues/mail/resume");
        await node.WaitForJobCountAsync("mail", "succeeded", 5);
        Assert.Equal([ids[1], ids[3], ids[0], ids[4], ids[2]], target.Jobs);
    }

    [Fact]
    public async Task A_pause_stops_jobs_that_were_claimed_ahead()
    {
        await using var node = await Node.StartAsync();
        await node.EnqueueAllAsync(Enumerable.Repeat(new { kind = "noop" }, 4000));
        await Eventually(
            () => node.Database.CountAsync("hangfire.job WHERE statename = 'Succeeded'"),
            done => done > 300
        );
        await node.PostAsync("/api/queues/default/pause");
        var pausedAt = await node.Database.ScalarAsync<DateTime>("SELECT clock_timestamp()");
        await Eventually(
            () => node.Database.CountAsync("tandem.job_queue WHERE claim IS NOT NULL"),
            claimed => claimed == 0
        );
        Assert.Equal(
            0,
            await node.Database.CountAsync(
                "hangfire.state WHERE name = 'Processing' AND createdat > @pausedAt",
                new { pausedAt }
            )
        );

        await node.PostAsync("/api/queues/default/resume");
        await node.WaitForJobCountAsync("default", "succeeded", 4000);
        Assert.Equal(4000, await node.Database.CountAsync("hangfire.state WHERE name = 'Processing'"));
    }

    [Fact]
    public async Task Concurrency_holds_across_nodes_changes_at_run_time_and_ties_up_no_worker()
    {
        await using var node = await Node.StartAsync("Jobs:Workers=3");
        await using var peer = await node.StartPeerAsync("Jobs:Workers=3");
        await using var target = await TargetServer.StartAsync();
        (await node.PutAsync("/api/queues/slow", new { concurrency = 2 })).AssertStatus(200);
        await node.EnqueueAllAsync(
            Enumerable.Range(0, 30).Select(_ => Calling(target.HoldUrl, """ "queue": "slow" """))
        );
        for (var round = 1; round <= 5; round++)
        {
            await Eventually(() => target.Requests.Count == 2 * round && target.Held.Count == 2);
            await peer.SettleAsync();
            var held = target.Held;
            target.Release(held.Contains);
        }

        Assert.Equal(2, target.MaxHeld);
        var queue = (await node.GetAsync("/api/queues/slow")).Json;
        queue["concurrency"] = 5;
        (await node.PutAsync("/api/queues/slow", queue)).AssertStatus(200);
        await Eventually(() => target.Held.Count == 5);
        await node.SettleAsync();
        Assert.Equal(5, target.MaxHeld);
        target.StopHolding();
        await node.WaitForJobCountAsync("slow", "succeeded", 30);
    }

    [Fact]
    public async Task One_job_per_key_keeps_order_through_retries_on_two_nodes()
    {
        await using var node = await Node.StartAsync();
        await using var peer = await node.StartPeerAsync();
        await using var target = await TargetServer.StartAsync();
        var ids = await node.EnqueueAllAsync(
            Enumerable
                .Range(0, 60)
                .Select(i => new
                {
                    kind = "probe",
                    concurrencyKey = $"key{i % 3}",
                    args = new { call = target.Url, failures = i % 7 == 0 ? 1 : 0 },
                })
        );
        await node.WaitForJobCountAsync("default", "succeeded", 60);
        Assert.All(Enumerable.Range(0, 3), key =>
        {
            var expected = ids.Index()
                .Where(job => job.Index % 3 == key)
                .SelectMany(job => Enumerable.Repeat(job.Item, job.Index % 7 == 0 ? 2 : 1))
                .ToList();
            Assert.Equal(expected, target.Jobs.Where(expected.Contains));
        });
    }

    [Fact]
    public async Task A_flood_on_one_key_starves_no_other_and_its_limit_changes_at_run_time()
    {
        await using var node = await Node.StartAsync("Jobs:Workers=4");
        await using var target = await TargetServer.StartAsync();
        var flood = await node.EnqueueAllAsync(
            Enumerable.Range(0, 2000).Select(_ => Calling(target.HoldUrl, """ "concurrencyKey": "flood" """))
        );
        await Eventually(() => target.Held.Count == 1);
        await node.WaitForJobAsync(
            "succeeded",
            await node.EnqueueAsync(new { kind = "noop", concurrencyKey = "quiet" })
        );
        Assert.Equal([flood[0]], target.Jobs);

        await node.PostAsync($"/api/jobs/{flood[1]}/cancel");
        await node.PutAsync("/api/queues/default", new { perKeyConcurrency = 3 });
        await Eventually(() => target.Held.Count == 3);
        await node.SettleAsync();
        Assert.Equal([flood[0], flood[2], flood[3]], target.Jobs.Order());
    }

    [Fact]
    public async Task A_flood_on_one_queue_leaves_the_next_free_worker_to_another()
    {
        await using var node = await Node.StartAsync("Jobs:Workers=4");
        await using var target = await TargetServer.StartAsync();
        await node.EnqueueAllAsync(
            Enumerable.Range(0, 500).Select(_ => Calling(target.HoldUrl, """ "queue": "a-flood", "priority": 9 """))
        );
        await Eventually(() => target.Held.Count == 4);
        var other = await node.EnqueueAsync(new { kind = "noop", queue = "z-new" });
        var first = target.Held[0];
        target.Release(request => request == first);
        await node.WaitForJobAsync("succeeded", other);
    }

    [Fact]
    public async Task A_rate_limit_holds_in_every_window_across_nodes()
    {
        await using var node = await Node.StartAsync();
        await using var peer = await node.StartPeerAsync();
        Assert.Equal(
            "400ms",
            (
                await node.PutAsync("/api/queues/metered", new { rateLimit = new { limit = 5, per = "400ms" } })
            ).AssertStatus(200)["rateLimit.per"]
        );
        await node.EnqueueAllAsync(Enumerable.Repeat(new { kind = "noop", queue = "metered" }, 22));
        await node.WaitForJobCountAsync("metered", "succeeded", 22);

        var starts = await node.Database.Sql.QueryAsync<DateTime>(
            "SELECT started_at FROM tandem.queue_start, generate_series(1, jobs) ORDER BY 1"
        );
        var ran = await node.Database.Sql.QueryAsync<DateTime>(
            "SELECT createdat FROM hangfire.state WHERE name = 'Processing' ORDER BY 1"
        );
        Assert.All(starts.Zip(starts.Skip(5)), pair =>
            Assert.True(pair.Second - pair.First >= TimeSpan.FromMilliseconds(400))
        );
        Assert.Equal(22, starts.Zip(ran).Count(pair => pair.Second >= pair.First));
    }

    [Theory]
    [InlineData("""{"concurrency": 0}""", "pause it")]
    [InlineData("""{"rateLimit": {"limit": 5}}""", "rateLimit.per: This is required")]
    [InlineData("""{"name": "other"}""", "cannot be renamed")]
    public async Task Bad_limits_are_refused(string body, string cause)
    {
        await using var node = await Node.StartAsync("Roles=api");
        (await node.PutAsync("/api/queues/mail", body)).AssertProblem(400, "VAL001", cause);
        Assert.Empty((await node.GetAsync("/api/queues")).Items);
    }

    [Fact]
    public async Task A_node_serves_only_the_queues_that_it_names()
    {
        await using var node = await Node.StartAsync("Jobs:Queues=settle");
        var id = await node.EnqueueAsync(new { kind = "noop" });
        await node.SettleAsync();
        Assert.Equal("queued", (await node.GetJobAsync(id))["state"]);
    }
}
