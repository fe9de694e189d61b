namespace Tandem.LoadTests;

/// <summary>The time from just before an enqueue until an idle worker runs the job, beside Graphile Worker's.</summary>
internal static class PickUpScenario
{
    private const int MeasuredJobs = 300;
    private const int RoundWarmUpJobs = MeasuredJobs / 4;
    private const int ProcessWarmUpJobs = 5000;

    // Lets the workers go idle between two jobs.
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(20);

    public static async Task RunAsync(Bench bench)
    {
        // This round only warms up the process, and its result is dropped.
        await MeasureAsync(bench, Databases.DefaultScale, usesApiNode: true, ProcessWarmUpJobs);

        var graphile = ExternalBaselines.Graphile(bench, "Graphile Worker", Goal.AtMost(1.5), "pick-up", MeasuredJobs);
        var fromApiNode = new Contestant("Tandem from an API node", () =>
            MeasureAsync(bench, Databases.DefaultScale, usesApiNode: true)
        )
        {
            SkipsWarmUp = true,
        };
        await bench.CompareAsync(
            "Pick-up when idle, p50",
            "ms",
            scale => MeasureAsync(bench, scale, usesApiNode: false),
            [graphile, fromApiNode]
        );
    }

    private static async Task<Sample> MeasureAsync(
        Bench bench,
        int scale,
        bool usesApiNode,
        int warmUpJobs = RoundWarmUpJobs
    )
    {
        var connectionString = await bench.Databases.ReplaceAsync(scale);
        await using var workerNode = await TandemNode.StartAsync(connectionString);
        await using var apiNode = usesApiNode ? await TandemNode.StartAsync(connectionString, "Roles=api") : null;
        var enqueuingNode = apiNode ?? workerNode;
        var signal = workerNode.Services.GetRequiredService<JobStartSignal>();

        await RunJobsOneByOneAsync(enqueuingNode, signal, warmUpJobs, TimeSpan.Zero);

        var usage = UsageMeter.ForThisProcess();
        var latencies = await RunJobsOneByOneAsync(enqueuingNode, signal, MeasuredJobs, IdlePause);
        var median = new Sample(latencies.PercentileMs(50)).With(latencies);
        return usage.AddTo(median, MeasuredJobs);
    }

    private static async Task<Latencies> RunJobsOneByOneAsync(
        TandemNode enqueuingNode,
        JobStartSignal signal,
        int count,
        TimeSpan pause
    )
    {
        var latencies = new Latencies();
        while (latencies.Count < count)
        {
            await Task.Delay(pause);
            signal.NextStart = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);

            var enqueuedAt = Stopwatch.GetTimestamp();
            await enqueuingNode.CommitAsync<IJobs>(jobs =>
            {
                jobs.Enqueue(new BenchJob());
                return Task.CompletedTask;
            });

            var startedAt = await signal.NextStart.Task.WaitAsync(Bench.Timeout);
            latencies.Record(Stopwatch.GetElapsedTime(enqueuedAt, startedAt));
        }

        return latencies;
    }
}
