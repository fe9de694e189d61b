namespace Tandem.LoadTests;

/// <summary>The drain of 20,000 jobs with half a million more queued, paused or held on a key, beside the drain of 20,000 alone.</summary>
internal static class BacklogScenario
{
    private const int Jobs = 20_000;
    private const int Backlog = 500_000;

    public static async Task RunAsync(Bench bench)
    {
        await CompareAsync(bench, "queued", node => node.EnqueueAsync(Backlog));
        await CompareAsync(bench, "in a paused queue", async node =>
        {
            await node.PauseAsync("held");
            await node.EnqueueAsync(Backlog, new() { Queue = "held" });
        });
        await CompareAsync(bench, "on a busy key", async node =>
        {
            // The key's slot belongs to a job that waits for its retry.
            await node.EnqueueAsync(1, new() { ConcurrencyKey = "busy", Delay = TimeSpan.FromDays(1) });
            await node.Database.ExecuteAsync("UPDATE tandem.job_queue SET admitted = true");
            await node.EnqueueAsync(Backlog, new() { ConcurrencyKey = "busy" });
        });
    }

    private static async Task CompareAsync(Bench bench, string where, Func<TandemNode, Task> fill)
    {
        await using var shallow = await TandemNode.StartAsync(await bench.Databases.ReplaceAsync());
        await using var deep = await TandemNode.StartAsync(await bench.Databases.CreateAsync());
        await shallow.PauseAsync("default");
        await deep.PauseAsync("default");
        await DrainAsync(shallow);
        var heapBefore = HeapInMegabytes();
        await fill(deep);

        // Or autovacuum would work through the fill during whichever round came next.
        await deep.Database.ExecuteAsync("VACUUM");
        var rates = await bench.AlternateAsync(
            new(where, null, () => DrainAsync(deep)),
            new("alone", null, () => DrainAsync(shallow))
        );
        bench.Add($"Drain with 500,000 {where}", "jobs/s", rates[0], "20,000 alone", rates[1], Goal.AtLeast(0.8));
        bench.Add($"Heap with 500,000 {where}", "MB", HeapInMegabytes(), "before them", heapBefore, null);
    }

    private static async Task<Sample> DrainAsync(TandemNode node)
    {
        await node.EnqueueAsync(Jobs);
        return await node.DrainAsync(Jobs);
    }

    private static double HeapInMegabytes() => GC.GetTotalMemory(forceFullCollection: true) / 1e6;
}
