namespace Tandem.Tests;

/// <summary>Typed and plain jobs in every state, with their options, batches and queues.</summary>
internal sealed class StoredJobs(UpgradeScene scene) : StoredFeature(scene)
{
    private const string Queue = "held";

    private static readonly object UniqueJob = new
    {
        kind = "noop",
        queue = Queue,
        uniqueKey = "only-one",
    };
    private static readonly string[] Unchanged = ["succeeded", "failed", "cancelled", "far", "waiting", "unique"];

    public override async Task WriteAsync(ApiClient api)
    {
        await WriteFinishedJobsAsync(api);
        await WriteUnfinishedJobsAsync(api);
        await KeepReplyAsync(api, $"/api/queues/{Queue}");
        await KeepReplyAsync(api, $"/api/batches/{Kept("batch")}");
        foreach (var name in Unchanged)
        {
            await KeepReplyAsync(api, $"/api/jobs/{Kept(name)}");
        }
    }

    public override async Task LeaveUnfinishedAsync(ApiClient api)
    {
        await api.PutAsync("/api/state/stuck.running", true);
        Keep("running", await api.EnqueueAsync(new { kind = "pack", args = new { name = "running" } }));
        await api.WaitForJobAsync("running", Kept("running"));
    }

    public override async Task WriteWithoutWorkersAsync(ApiClient api)
    {
        (await api.DeleteAsync("/api/state/stuck.running")).AssertStatus(204);
        var ids = (await api.PostAsync("/shop/plain")).AssertStatus(200).Json.AsArray();
        Keep("plain", string.Join(',', ids));
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertSameReplyAsync(api, $"/api/queues/{Queue}");
        await AssertSameReplyAsync(api, $"/api/batches/{Kept("batch")}");
        foreach (var name in Unchanged)
        {
            await AssertSameReplyAsync(api, $"/api/jobs/{Kept(name)}");
        }

        Assert.Equal(Kept("unique"), (await api.PostAsync("/api/jobs", UniqueJob)).AssertStatus(200).Id);
        await CheckQueuedJobsAsync(api);
        await CheckRetriesAsync(api);
        await CheckPlainJobsAsync();

        await api.WaitForJobAsync("succeeded", Kept("running"));
        Assert.Equal("1", (await api.GetAsync("/api/state/packed.running")).Text);
        Assert.Equal("new", (await api.WaitForJobAsync("succeeded", Kept("scheduled")))["result.node"]);
        Assert.Equal("scheduled", (await api.GetJobAsync(Kept("far")))["state"]);
    }

    private async Task WriteFinishedJobsAsync(ApiClient api)
    {
        Keep("succeeded", (await api.PostAsync("/shop/ship")).AssertStatus(200).Id);
        await api.WaitForJobAsync("succeeded", Kept("succeeded"));

        await api.PutAsync("/api/state/closed.failed", true);
        var once = new { maxAttempts = 1 };
        Keep(
            "failed",
            await api.EnqueueAsync(
                new
                {
                    kind = "pack",
                    args = new { name = "failed" },
                    retry = once,
                }
            )
        );
        await api.WaitForJobAsync("failed", Kept("failed"));

        Keep("cancelled", (await api.PostAsync("/shop/ship?minutes=60")).AssertStatus(200).Id);
        (await api.PostAsync($"/api/jobs/{Kept("cancelled")}/cancel")).AssertStatus(200);
    }

    private async Task WriteUnfinishedJobsAsync(ApiClient api)
    {
        var limits = new
        {
            paused = true,
            concurrency = 2,
            rateLimit = new { limit = 100, per = "1m" },
        };
        (await api.PutAsync($"/api/queues/{Queue}", limits)).AssertStatus(200);
        Keep("queued", (await api.PostAsync($"/shop/ship?queue={Queue}")).AssertStatus(200).Id);
        Keep("scheduled", (await api.PostAsync("/shop/ship?minutes=5")).AssertStatus(200).Id);
        Keep("far", (await api.PostAsync("/shop/ship?minutes=10000")).AssertStatus(200).Id);
        Keep("waiting", await api.EnqueueAsync(new { kind = "noop", after = new[] { Kept("failed") } }));
        Keep("unique", await api.EnqueueAsync(UniqueJob));
        Keep("sealed", await api.EnqueueAsync(Webhook("/jobs/sealed", Queue)));

        var body = new { max_tokens = 5 };
        var signed = new
        {
            url = $"{OutsideWorld.Url}/jobs/signed",
            secret = OutsideWorld.SigningSecret,
            body,
        };
        Keep(
            "signed",
            await api.EnqueueAsync(
                new
                {
                    kind = "http",
                    queue = Queue,
                    args = signed,
                }
            )
        );

        var inOrder = Enumerable
            .Range(1, 3)
            .Select(number => new
            {
                kind = "http",
                queue = Queue,
                concurrencyKey = "in-order",
                args = new { url = $"{OutsideWorld.Url}/jobs/ordered", body = number },
            });
        var then = new { kind = "noop" };
        var batch = (await api.PostAsync("/api/jobs/bulk", new { jobs = inOrder, then })).AssertStatus(202);
        Keep("batch", batch["batchId"]);
        Keep("then", batch["thenId"]);

        // It has used one of its two attempts, and the other is due after the upgrade.
        var retry = new
        {
            strategy = "fixed",
            delay = "5m",
            maxAttempts = 2,
        };
        var down = new { url = $"{OutsideWorld.Url}/down/retrying" };
        Keep(
            "retrying",
            await api.EnqueueAsync(
                new
                {
                    kind = "http",
                    args = down,
                    retry,
                    timeout = "20s",
                }
            )
        );
        await api.WaitForJobAsync("scheduled", Kept("retrying"));

        if (Release.AllowsReservedKeys)
        {
            Keep(
                "prefixed",
                await api.EnqueueAsync(
                    new
                    {
                        kind = "noop",
                        queue = Queue,
                        uniqueKey = "tandem.mine",
                    }
                )
            );
        }
    }

    private async Task CheckQueuedJobsAsync(ApiClient api)
    {
        await ResumeAsync(api, Queue);
        Assert.Equal("whole", (await api.WaitForJobAsync("succeeded", Kept("queued")))["result.order"]);

        await api.WaitForJobAsync("succeeded", Kept("sealed"));
        AssertUnsealed(Assert.Single(Outside.RequestsTo("/jobs/sealed")));

        await api.WaitForJobAsync("succeeded", Kept("signed"));
        var signed = Assert.Single(Outside.RequestsTo("/jobs/signed"));
        Assert.Equal("""{"max_tokens":5}""", signed.Body);
        var content = $"{signed.Headers["webhook-id"]}.{signed.Headers["webhook-timestamp"]}.{signed.Body}";
        var signature = System.Security.Cryptography.HMACSHA256.HashData(
            Convert.FromBase64String(OutsideWorld.SigningSecret),
            System.Text.Encoding.UTF8.GetBytes(content)
        );
        Assert.Equal($"v1,{Convert.ToBase64String(signature)}", signed.Headers["webhook-signature"]);

        await api.WaitForJobAsync("succeeded", Kept("then"));
        Assert.Equal(["1", "2", "3"], Outside.RequestsTo("/jobs/ordered").Select(request => request.Body));

        await api.WaitForJobAsync("succeeded", Kept("unique"));
        Assert.NotEqual(Kept("unique"), await api.EnqueueAsync(UniqueJob));
        if (Release.AllowsReservedKeys)
        {
            await api.WaitForJobAsync("succeeded", Kept("prefixed"));
        }
    }

    private async Task CheckRetriesAsync(ApiClient api)
    {
        var exhausted = await api.WaitForJobAsync("failed", Kept("retrying"));
        Assert.Equal(2, exhausted.Json["attempts"]!.AsArray().Count);

        // The same failure of a handler joins the pattern that the release made for it.
        (await api.PostAsync($"/api/jobs/{Kept("failed")}/retry")).AssertStatus(200);
        var patterns = await Eventually(
            () => api.GetAsync("/api/errors/patterns?q=packing"),
            page => page.Items.Sum(pattern => (int)pattern!["count"]!) == 2
        );
        Assert.Single(patterns.Items);

        await api.WaitForJobAsync("failed", Kept("failed"));
        (await api.DeleteAsync("/api/state/closed.failed")).AssertStatus(204);
        (await api.PostAsync($"/api/jobs/{Kept("failed")}/retry")).AssertStatus(200);
        await api.WaitForJobAsync("succeeded", Kept("waiting"));

        (await api.PostAsync($"/api/jobs/{Kept("cancelled")}/retry")).AssertStatus(200);
        Assert.Equal("whole", (await api.WaitForJobAsync("succeeded", Kept("cancelled")))["result.order"]);
    }

    // The routes do not show plain jobs.
    private async Task CheckPlainJobsAsync()
    {
        const string Results = """
            SELECT string_agg(data ->> 'Result', ',' ORDER BY jobid) FROM hangfire.state
            WHERE name = 'Succeeded' AND jobid = ANY(string_to_array(@ids, ',')::bigint[])
            """;
        var ids = Kept("plain");
        await Eventually(() => Database.ScalarAsync<string>(Results, new { ids }), sums => sums == "3,7,11");
    }
}
