namespace Tandem.LoadTests;

/// <summary>No-op jobs beside stock Hangfire.PostgreSql and Graphile Worker, each on a fresh database of the same server.</summary>
internal static class JobScenarios
{
    private const int Jobs = 20_000;
    private const int StockJobs = 500;
    private const int Samples = 300;
    private const string AllJobs = "SELECT count(*) FROM tandem.job";

    public static async Task DrainAsync(Bench bench)
    {
        List<Sample> cleanups = [];
        var ours = await bench.CompareAsync(
            "Drain",
            "jobs/s",
            OursAsync,
            [
                new(
                    "stock Hangfire",
                    Goal.AtLeast(10),
                    () => StockHangfire.DrainAsync(bench, StockJobs),
                    WarmsItself: true
                ),
                Programs.Graphile(bench, "Graphile Worker", Goal.AtLeast(1), "drain", Jobs),
                Programs.Graphile(bench, "Graphile Worker, batched", null, "drain-batched", Jobs),
            ]
        );
        bench.Add("Cleanup", "jobs/s", Sample.MedianOf(cleanups[1..]), "the drain", ours, Goal.AtLeast(1));

        async Task<Sample> OursAsync(int scale)
        {
            await using var node = await TandemNode.StartAsync(
                await bench.Databases.ReplaceAsync(scale),
                "Jobs:PruneInterval=1d"
            );
            await node.PauseAsync("default");
            await node.EnqueueAsync(Jobs);
            var rate = await node.DrainAsync(Jobs);
            Bench.Verify(
                await node.Database.FirstOrDefaultAsync<bool>($"SELECT count(*) = 3 * ({AllJobs}) FROM hangfire.state"),
                "each job ran once"
            );
            cleanups.AddRange(scale == Databases.Usual ? [await CleanUpAsync(node)] : []);
            return rate;
        }
    }

    public static async Task PickUpAsync(Bench bench)
    {
        await PickUpAsync(bench, Databases.Usual, sameNode: false, warmUp: 5000);
        await bench.CompareAsync(
            "Pick-up when idle, p50",
            "ms",
            scale => PickUpAsync(bench, scale, sameNode: true),
            [
                Programs.Graphile(bench, "Graphile Worker", Goal.AtMost(1.5), "pick-up", Samples),
                new(
                    "Tandem from an API node",
                    null,
                    () => PickUpAsync(bench, Databases.Usual, sameNode: false),
                    WarmsItself: true
                ),
            ]
        );
    }

    public static Task EnqueueAsync(Bench bench) =>
        bench.CompareAsync(
            "Bulk enqueue",
            "jobs/s",
            async scale =>
            {
                await using var node = await TandemNode.StartAsync(
                    await bench.Databases.ReplaceAsync(scale),
                    "Roles=api"
                );
                await node.EnqueueAsync(Jobs);
                var rate = await node.EnqueueAsync(4 * Jobs);
                Bench.Verify(
                    await node.Database.FirstOrDefaultAsync<long>(
                        "SELECT count(*) FROM tandem.job_queue WHERE queue = 'default'"
                    )
                        == 5 * Jobs,
                    "every job is queued"
                );
                return rate;
            },
            [Programs.Graphile(bench, "Graphile Worker", Goal.AtLeast(0.5), "enqueue", 4 * Jobs)]
        );

    private static async Task<Sample> CleanUpAsync(TandemNode node)
    {
        var jobs = await node.Database.FirstOrDefaultAsync<long>(AllJobs);
        await node.Database.ExecuteAsync("UPDATE hangfire.job SET expireat = now()");
        var watch = Stopwatch.StartNew();
        await ActivatorUtilities.CreateInstance<Pruner>(node.Services).PruneAsync(CancellationToken.None);
        var rate = jobs / watch.Elapsed.TotalSeconds;
        Bench.Verify(
            !await node.Database.FirstOrDefaultAsync<bool>(
                "SELECT EXISTS (SELECT FROM hangfire.state) OR EXISTS (SELECT FROM tandem.job)"
            ),
            "every job is gone"
        );
        return rate;
    }

    // From before the enqueue until the handler runs, with the workers idle in between.
    private static async Task<Sample> PickUpAsync(Bench bench, int scale, bool sameNode, int warmUp = Samples / 4)
    {
        var database = await bench.Databases.ReplaceAsync(scale);
        await using var worker = await TandemNode.StartAsync(database);
        await using var api = sameNode ? null : await TandemNode.StartAsync(database, "Roles=api");
        var starts = worker.Services.GetRequiredService<TandemNode.Starts>();
        await MeasureAsync(warmUp, TimeSpan.Zero);
        var usage = Usage.OfThisProcess();
        var waits = await MeasureAsync(Samples, TimeSpan.FromMilliseconds(20));
        return usage.AddTo(new Sample(waits.Percentile(50)).With(waits), Samples);

        async Task<Latencies> MeasureAsync(int count, TimeSpan pause)
        {
            var latencies = new Latencies();
            while (latencies.Count < count)
            {
                await Task.Delay(pause);
                starts.Next = new(TaskCreationOptions.RunContinuationsAsynchronously);
                var began = Stopwatch.GetTimestamp();
                await (api ?? worker).CommitAsync(
                    (IJobs jobs) =>
                    {
                        jobs.Enqueue(new BenchJob());
                        return Task.CompletedTask;
                    }
                );
                latencies.Record(Stopwatch.GetElapsedTime(began, await starts.Next.Task.WaitAsync(Bench.Deadline)));
            }

            return latencies;
        }
    }
}
