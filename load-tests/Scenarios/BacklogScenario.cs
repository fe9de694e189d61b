namespace Tandem.LoadTests;

/// <summary>
/// The drain of 20,000 jobs while half a million more are queued, paused or held on a concurrency key, beside the drain
/// of 20,000 alone.
/// </summary>
internal static class BacklogScenario
{
    private const int DrainedJobs = 20_000;
    private const int BacklogJobs = 500_000;

    public static async Task RunAsync(Bench bench)
    {
        await CompareAsync(bench, "queued", node => node.EnqueueAsync(BacklogJobs));
        await CompareAsync(bench, "in a paused queue", FillPausedQueueAsync);
        await CompareAsync(bench, "on a busy key", FillBusyKeyAsync);
    }

    private static async Task FillPausedQueueAsync(TandemNode node)
    {
        await node.PauseAsync("held");
        await node.EnqueueAsync(BacklogJobs, new JobOptions { Queue = "held" });
    }

    private static async Task FillBusyKeyAsync(TandemNode node)
    {
        // A delayed job that is marked as admitted holds the key's slot, as a job that waits for its retry does.
        await node.EnqueueAsync(1, new JobOptions { ConcurrencyKey = "busy", Delay = TimeSpan.FromDays(1) });
        await node.Database.ExecuteAsync("UPDATE tandem.job_queue SET admitted = true");

        await node.EnqueueAsync(BacklogJobs, new JobOptions { ConcurrencyKey = "busy" });
    }

    private static async Task CompareAsync(Bench bench, string backlogName, Func<TandemNode, Task> fillBacklog)
    {
        await using var emptyNode = await TandemNode.StartAsync(await bench.Databases.ReplaceAsync());
        await using var backlogNode = await TandemNode.StartAsync(await bench.Databases.CreateAsync());
        await emptyNode.PauseAsync();
        await backlogNode.PauseAsync();

        // One drain comes first, so that what draining itself keeps in memory is not charged to the backlog.
        await DrainAsync(emptyNode);
        var heapBefore = Megabytes.OfLiveHeap();
        await fillBacklog(backlogNode);

        // Without this, autovacuum would work through the new rows during a measured round.
        await backlogNode.Database.ExecuteAsync("VACUUM");

        var (withBacklog, alone) = await bench.AlternatePairAsync(
            new Contestant(backlogName, () => DrainAsync(backlogNode)),
            new Contestant("alone", () => DrainAsync(emptyNode))
        );
        bench.Add($"Drain with 500,000 {backlogName}", "jobs/s", withBacklog, "20,000 alone", alone, Goal.AtLeast(0.8));
        bench.Add($"Heap with 500,000 {backlogName}", "MB", Megabytes.OfLiveHeap(), "before them", heapBefore);
    }

    private static async Task<Sample> DrainAsync(TandemNode node)
    {
        await node.EnqueueAsync(DrainedJobs);
        return await node.DrainAsync(DrainedJobs);
    }
}
