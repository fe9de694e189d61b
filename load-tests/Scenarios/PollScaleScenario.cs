namespace Tandem.LoadTests;

/// <summary>10,000 HTTP polls at 30 s and 50 at 100 ms, all defined at once, for ten minutes after a minute's warm-up. Every result differs from the last.</summary>
internal static class PollScaleScenario
{
    private const int Slow = 10_000;
    private const int Fast = 50;
    private const int Minutes = 10;

    public static async Task RunAsync(Bench bench)
    {
        await using var source = await BareApi.StartAsync(await bench.Databases.CreateAsync());
        await using var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync());
        var vault = node.Services.GetRequiredService<SecretVault>();
        NewPoll Define(string id, double seconds) =>
            new PollDefinition(TimeSpan.FromSeconds(seconds)) { Http = new($"{source.Url}/calls") }.ToRow(
                id,
                null,
                vault,
                stored: null
            );
        await node.CommitAsync(
            (UnitOfWork work) =>
                PollStore.SaveAsync(
                    work,
                    [
                        .. Enumerable.Range(0, Slow).Select(n => Define($"slow{n}", 30)),
                        .. Enumerable.Range(0, Fast).Select(n => Define($"fast{n}", 0.1)),
                    ]
                )
        );
        await Task.Delay(TimeSpan.FromMinutes(1));

        Latencies slow = new(),
            fast = new();
        var failures = 0;
        using var listening = node
            .Services.GetRequiredService<EventBus>()
            .On(
                (PollExecuted run) =>
                {
                    Interlocked.Add(ref failures, run.Error is null ? 0 : 1);
                    (run.Id[0] == 's' ? slow : fast).Record(run.Lateness);
                }
            );
        List<double> heaps = [];
        for (var minute = 1; minute <= Minutes; minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(1));
            heaps.Add(GC.GetTotalMemory(forceFullCollection: true) / 1e6);
            Console.WriteLine(
                $"   minute {minute}: p99 {slow.Percentile(99)} and {fast.Percentile(99)} ms, heap {heaps[^1]:0.#} MB, working set {Environment.WorkingSet / 1e6:0} MB"
            );
        }

        Bench.Verify(failures == 0, "no run fails");
        bench.Add("Lateness p99 at 30 s", "ms", slow.Percentile(99), "the interval", 30_000, Goal.AtMost(0.05));
        bench.Add("Lateness p99 at 100 ms", "ms", fast.Percentile(99), "the interval", 100, Goal.AtMost(1));
        bench.Add(
            "Runs",
            "runs",
            slow.Count + fast.Count,
            "ticks",
            Minutes * 60 * ((Slow / 30.0) + (Fast * 10)),
            Goal.AtLeast(0.95)
        );
        bench.Add("Heap in the last minute", "MB", heaps[^1], "the first", heaps[0], Goal.AtMost(1.25));
    }
}
