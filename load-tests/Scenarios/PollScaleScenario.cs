namespace Tandem.LoadTests;

/// <summary>
/// 10,000 HTTP polls at 30 s and 50 at 100 ms, all defined at once, for ten minutes after a minute's warm-up. Every
/// result differs from the last.
/// </summary>
internal static class PollScaleScenario
{
    private const int SlowPolls = 10_000;
    private const int FastPolls = 50;
    private const int MeasuredMinutes = 10;
    private const double SlowIntervalMs = 30_000;
    private const double FastIntervalMs = 100;
    private const double TicksPerSecond = (SlowPolls * 1000 / SlowIntervalMs) + (FastPolls * 1000 / FastIntervalMs);
    private const string SlowPrefix = "slow";
    private const string FastPrefix = "fast";

    public static async Task RunAsync(Bench bench)
    {
        await using var source = await BareApi.StartAsync(await bench.Databases.CreateAsync());
        await using var node = await TandemNode.StartAsync(await bench.Databases.CreateAsync());
        await DefinePollsAsync(node, $"{source.Url}/calls");
        await Task.Delay(TimeSpan.FromMinutes(1));

        var slowLateness = new Latencies();
        var fastLateness = new Latencies();
        var failures = 0;
        var events = node.Services.GetRequiredService<EventBus>();
        using var subscription = events.On(
            (PollExecuted run) =>
            {
                if (run.Error is not null)
                {
                    Interlocked.Increment(ref failures);
                }

                var lateness = run.Id.StartsWith(SlowPrefix, StringComparison.Ordinal) ? slowLateness : fastLateness;
                lateness.Record(run.Lateness);
            }
        );

        var heapsMb = await MeasureHeapEachMinuteAsync(slowLateness, fastLateness);
        Bench.Verify(failures == 0, "no run fails");

        var slowP99 = slowLateness.PercentileMs(99);
        var fastP99 = fastLateness.PercentileMs(99);
        var runs = slowLateness.Count + fastLateness.Count;
        bench.Add("Lateness p99 at 30 s", "ms", slowP99, "the interval", SlowIntervalMs, Goal.AtMost(0.05));
        bench.Add("Lateness p99 at 100 ms", "ms", fastP99, "the interval", FastIntervalMs, Goal.AtMost(1));
        bench.Add("Runs", "runs", runs, "ticks", MeasuredMinutes * 60 * TicksPerSecond, Goal.AtLeast(0.95));
        bench.Add("Heap in the last minute", "MB", heapsMb[^1], "the first", heapsMb[0], Goal.AtMost(1.25));
    }

    private static Task DefinePollsAsync(TandemNode node, string url)
    {
        var vault = node.Services.GetRequiredService<SecretVault>();
        var slowPolls = Enumerable.Range(0, SlowPolls).Select(index => Define($"{SlowPrefix}{index}", SlowIntervalMs));
        var fastPolls = Enumerable.Range(0, FastPolls).Select(index => Define($"{FastPrefix}{index}", FastIntervalMs));
        return node.CommitAsync<UnitOfWork>(work => PollStore.SaveAsync(work, [.. slowPolls, .. fastPolls]));

        NewPoll Define(string id, double intervalMs)
        {
            var definition = new PollDefinition(TimeSpan.FromMilliseconds(intervalMs)) { Http = new HttpSource(url) };
            return definition.ToRow(id, code: null, vault, stored: null);
        }
    }

    private static async Task<List<double>> MeasureHeapEachMinuteAsync(Latencies slowLateness, Latencies fastLateness)
    {
        List<double> heapsMb = [];
        for (var minute = 1; minute <= MeasuredMinutes; minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(1));
            var heapMb = Megabytes.OfLiveHeap();
            heapsMb.Add(heapMb);

            var lateness = $"p99 {slowLateness.PercentileMs(99)} and {fastLateness.PercentileMs(99)} ms";
            var memory = $"heap {heapMb:0.#} MB, working set {Megabytes.FromBytes(Environment.WorkingSet):0} MB";
            Console.WriteLine($"   minute {minute}: {lateness}, {memory}");
        }

        return heapsMb;
    }
}
