using Hangfire;
using Hangfire.Client;
using Hangfire.Server;

namespace Tandem.LoadTests;

/// <summary>The time to enqueue 10,000 schedules that are due together, beside stock Hangfire's for 1,000 recurring jobs.</summary>
internal static class ScheduleScenario
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    public static Task RunAsync(Bench bench) =>
        bench.CompareAsync(
            "10,000 schedules due together",
            "s",
            scale => OursAsync(bench, scale),
            [new("stock Hangfire with 1,000", Goal.AtMost(1), () => StockAsync(bench), WarmsItself: true)]
        );

    private static async Task<Sample> OursAsync(Bench bench, int scale)
    {
        await using var node = await TandemNode.StartAsync(await bench.Databases.ReplaceAsync(scale));
        await node.PauseAsync("default");
        await node.CommitAsync(
            async (ISchedules schedules) =>
            {
                for (var i = 0; i < 10_000; i++)
                {
                    await schedules.SaveAsync($"s{i}", new() { Cron = "@yearly" }, new BenchJob());
                }
            }
        );
        await node.Database.ExecuteAsync("UPDATE tandem.schedule SET next_run_at = now()");
        node.Services.GetRequiredService<Wakeups>().Raise(WakeupTopics.Schedules);
        return await WatchAsync(node.Database, "tandem.job_queue", 10_000);
    }

    // A tick's latency runs until its job is seen.
    private static async Task<Sample> WatchAsync(Database database, string queue, int ticks)
    {
        var watch = Stopwatch.StartNew();
        var usage = Usage.OfThisProcess();
        var waits = new Latencies();
        while (waits.Count < ticks && watch.Elapsed < Bench.Deadline)
        {
            await Task.Delay(Glance);
            for (
                var seen = await database.FirstOrDefaultAsync<long>($"SELECT count(*) FROM {queue}") - waits.Count;
                seen > 0;
                seen--
            )
            {
                waits.Record(watch.Elapsed);
            }
        }

        Bench.Verify(waits.Count == ticks, "each schedule fires once");
        return usage.AddTo(new Sample(watch.Elapsed.TotalSeconds).With(waits), ticks);
    }

    private static async Task<Sample> StockAsync(Bench bench)
    {
        using var stock = await StockHangfire.CreateAsync(bench);
        var manager = new RecurringJobManager(stock.Storage);
        for (var i = 0; i < 1000; i++)
        {
            manager.AddOrUpdate($"s{i}", () => StockHangfire.Noop(), Cron.Yearly());
        }

        await stock.Database.ExecuteAsync(
            """
            UPDATE hangfire.hash SET value = (extract(epoch FROM now() - interval '400 days') * 1000)::bigint::text WHERE field IN ('CreatedAt', 'NextExecution');
            UPDATE hangfire.set SET score = 1 WHERE key = 'recurring-jobs'
            """
        );
        using var server = new BackgroundProcessingServer(
            stock.Storage,
            [new RecurringJobScheduler(new BackgroundJobFactory(), TimeSpan.FromSeconds(1))]
        );
        return await WatchAsync(stock.Database, "hangfire.jobqueue", 1000);
    }
}
