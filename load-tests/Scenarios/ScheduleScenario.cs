using Hangfire;
using Hangfire.Client;
using Hangfire.Server;

namespace Tandem.LoadTests;

/// <summary>
/// The time to enqueue the jobs of 10,000 schedules that are due together, beside stock Hangfire's for 1,000 recurring
/// jobs.
/// </summary>
internal static class ScheduleScenario
{
    private const int TandemSchedules = 10_000;
    private const int StockHangfireSchedules = 1000;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    public static Task RunAsync(Bench bench)
    {
        var stockHangfire = new Contestant("stock Hangfire with 1,000", () => MeasureStockHangfireAsync(bench))
        {
            Goal = Goal.AtMost(1),
            SkipsWarmUp = true,
        };
        return bench.CompareAsync(
            "10,000 schedules due together",
            "s",
            scale => MeasureTandemAsync(bench, scale),
            [stockHangfire]
        );
    }

    private static async Task<Sample> MeasureTandemAsync(Bench bench, int scale)
    {
        await using var node = await TandemNode.StartAsync(await bench.Databases.ReplaceAsync(scale));
        await node.PauseAsync();
        await node.CommitAsync<ISchedules>(async schedules =>
        {
            for (var i = 0; i < TandemSchedules; i++)
            {
                await schedules.SaveAsync($"s{i}", new Schedule { Cron = "@yearly" }, new BenchJob());
            }
        });

        await node.Database.ExecuteAsync("UPDATE tandem.schedule SET next_run_at = now()");
        node.Services.GetRequiredService<Wakeups>().Raise(WakeupTopics.Schedules);
        return await WaitForJobsAsync(node.Database, "SELECT count(*) FROM tandem.job_queue", TandemSchedules);
    }

    private static async Task<Sample> MeasureStockHangfireAsync(Bench bench)
    {
        using var stock = await StockHangfire.CreateAsync(bench);
        var manager = new RecurringJobManager(stock.Storage);
        for (var i = 0; i < StockHangfireSchedules; i++)
        {
            manager.AddOrUpdate($"s{i}", () => StockHangfire.Noop(), Cron.Yearly());
        }

        // Dating the yearly jobs back by more than a year makes them all due.
        await stock.Database.ExecuteAsync(
            """
            UPDATE hangfire.hash
            SET value = (extract(epoch FROM now() - interval '400 days') * 1000)::bigint::text
            WHERE field IN ('CreatedAt', 'NextExecution');

            UPDATE hangfire.set SET score = 1 WHERE key = 'recurring-jobs'
            """
        );

        var scheduler = new RecurringJobScheduler(new BackgroundJobFactory(), TimeSpan.FromSeconds(1));
        using var server = new BackgroundProcessingServer(stock.Storage, [scheduler]);
        return await WaitForJobsAsync(stock.Database, "SELECT count(*) FROM hangfire.jobqueue", StockHangfireSchedules);
    }

    /// <summary>
    /// Returns the seconds until all jobs are queued. A job's latency runs until a count first includes it.
    /// </summary>
    private static async Task<Sample> WaitForJobsAsync(Database database, string countSql, int expectedJobs)
    {
        var watch = Stopwatch.StartNew();
        var usage = UsageMeter.ForThisProcess();
        var latencies = new Latencies();
        while (latencies.Count < expectedJobs && watch.Elapsed < Bench.Timeout)
        {
            await Task.Delay(PollInterval);
            var queuedJobs = await database.FirstOrDefaultAsync<long>(countSql);
            var newJobs = queuedJobs - latencies.Count;
            for (var i = 0; i < newJobs; i++)
            {
                latencies.Record(watch.Elapsed);
            }
        }

        Bench.Verify(latencies.Count == expectedJobs, "each schedule fires once");
        var seconds = new Sample(watch.Elapsed.TotalSeconds).With(latencies);
        return usage.AddTo(seconds, expectedJobs);
    }
}
