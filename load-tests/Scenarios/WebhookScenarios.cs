namespace Tandem.LoadTests;

/// <summary>Jobs that wait on the network. The node is a process of its own, with default settings.</summary>
internal static class WebhookScenarios
{
    private const int Webhooks = 20_000;
    private const int AtOnce = 1000;
    private const int SlowWebhooks = 3000;
    private const int MaxMegabytes = 350;
    private const int MaxThreads = 150;
    private const string Queue = "hooks";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    public static async Task ThroughputAsync(Bench bench)
    {
        await using var target = await SlowTarget.StartAsync(TimeSpan.FromMilliseconds(200));
        using var server = await StartServerAsync(bench);
        using var site = Site.At(server.Url);
        var peak = new Peak();

        const string BaselineName = "Graphile Worker, 1,000 at once";
        var (ours, graphile) = await bench.AlternatePairAsync(
            new Contestant("Tandem", () => DrainAsync(server, site, target, peak)),
            ExternalBaselines.GraphileWebhooks(bench, BaselineName, Webhooks, AtOnce, target.Url)
        );
        bench.Add("Webhooks of 200 ms", "jobs/s", ours, BaselineName, graphile, Goal.AtLeast(1));
        bench.Add("Peak resident memory", "MB", peak.Megabytes, "the bound", MaxMegabytes, Goal.AtMost(1));
        bench.Add("Peak threads", "threads", peak.Threads, "the bound", MaxThreads, Goal.AtMost(1));
    }

    /// <summary>How long a job in an idle queue takes while another queue has more slow jobs than the node can run.</summary>
    public static async Task FairnessAsync(Bench bench)
    {
        await using var target = await SlowTarget.StartAsync(TimeSpan.FromSeconds(25));
        using var server = await StartServerAsync(bench);
        using var site = Site.At(server.Url);
        await EnqueueAsync(site, target, SlowWebhooks);
        await Task.Delay(TimeSpan.FromSeconds(3));
        Bench.Verify(target.Calls > 0, "the slow webhooks have begun");

        var wait = await bench.MeasureAloneAsync(new Contestant("Tandem", () => TimeJobAsync(site)));
        bench.Add("A job behind 3,000 webhooks of 25 s", "ms", wait, "a second", 1000, Goal.AtMost(1));
    }

    private static async Task<ServerProcess> StartServerAsync(Bench bench) =>
        await ServerProcess.StartAsync(ServerProcess.TandemKind, await bench.Databases.ReplaceAsync());

    private static async Task<Sample> TimeJobAsync(Site site)
    {
        var watch = Stopwatch.StartNew();
        var job = await site.SendAsync(new Request("POST", "/api/jobs", """{"kind":"noop","queue":"idle"}"""));
        while ((string?)(await site.GetAsync($"/api/jobs/{job["id"]}"))["state"] != "succeeded")
        {
            Bench.Verify(watch.Elapsed < Bench.Timeout, "the job runs");
            await Task.Delay(1);
        }

        return watch.Elapsed.TotalMilliseconds;
    }

    private static async Task EnqueueAsync(Site site, SlowTarget target, int count)
    {
        var webhook = new
        {
            kind = "http",
            queue = Queue,
            args = new { url = target.Url, body = new { order = 1 } },
        };
        foreach (var jobs in Enumerable.Repeat(webhook, count).Chunk(1000))
        {
            await site.SendAsync(new Request("POST", "/api/jobs/bulk", TandemJson.Write(new { jobs })));
        }
    }

    private static async Task<Sample> DrainAsync(ServerProcess server, Site site, SlowTarget target, Peak peak)
    {
        using var database = new Database(() => server.ConnectionString);
        await site.SendAsync(new Request("POST", $"/api/queues/{Queue}/pause"));
        await EnqueueAsync(site, target, Webhooks);
        await database.ExecuteAsync("ANALYZE; CHECKPOINT");

        var callsBefore = target.Calls;
        var usage = new UsageMeter(server.Process);
        var watch = Stopwatch.StartNew();
        await site.SendAsync(new Request("POST", $"/api/queues/{Queue}/resume"));
        while (target.Calls - callsBefore < Webhooks)
        {
            Bench.Verify(watch.Elapsed < Bench.Timeout, "every webhook is sent");
            peak.Note(server.Process);
            await Task.Delay(PollInterval);
        }

        await Bench.WaitUntilAsync(database, "SELECT NOT EXISTS (SELECT FROM tandem.job_queue)", PollInterval / 10);
        var rate = Webhooks / watch.Elapsed.TotalSeconds;
        Bench.Verify(target.Calls - callsBefore == Webhooks, "each webhook is sent once");
        return usage.AddTo(rate, Webhooks);
    }

    private sealed class Peak
    {
        public double Megabytes { get; private set; }

        public int Threads { get; private set; }

        public void Note(Process process)
        {
            process.Refresh();
            Megabytes = Math.Max(Megabytes, LoadTests.Megabytes.FromBytes(process.WorkingSet64));
            Threads = Math.Max(Threads, process.Threads.Count);
        }
    }
}
