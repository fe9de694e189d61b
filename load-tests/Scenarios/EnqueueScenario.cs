namespace Tandem.LoadTests;

/// <summary>Enqueuing jobs in bulk, beside Graphile Worker, each on a fresh database of the same server.</summary>
internal static class EnqueueScenario
{
    private const int WarmUpJobs = 20_000;
    private const int MeasuredJobs = 80_000;

    public static Task RunAsync(Bench bench)
    {
        var graphile = ExternalBaselines.Graphile(bench, "Graphile Worker", Goal.AtLeast(0.5), "enqueue", MeasuredJobs);
        return bench.CompareAsync("Bulk enqueue", "jobs/s", scale => MeasureAsync(bench, scale), [graphile]);
    }

    private static async Task<Sample> MeasureAsync(Bench bench, int scale)
    {
        await using var node = await TandemNode.StartAsync(await bench.Databases.ReplaceAsync(scale), "Roles=api");
        await node.EnqueueAsync(WarmUpJobs);
        var rate = await node.EnqueueAsync(MeasuredJobs);

        var queuedJobs = await node.Database.FirstOrDefaultAsync<long>(
            "SELECT count(*) FROM tandem.job_queue WHERE queue = 'default'"
        );
        Bench.Verify(queuedJobs == WarmUpJobs + MeasuredJobs, "every job is queued");
        return rate;
    }
}
