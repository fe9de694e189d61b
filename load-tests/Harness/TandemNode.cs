namespace Tandem.LoadTests;

/// <summary>A node with default settings, inside this process.</summary>
internal sealed class TandemNode(WebApplication app) : IAsyncDisposable
{
    public const string AdminKey = "the-admin-key-of-the-benchmarks";

    private static readonly string[] Allowances = ["Outbound:Allow=127.0.0.1", "Limits:MountsPerDay=1000000"];

    public string Url => app.Urls.First();

    public IServiceProvider Services => app.Services;

    public Database Database => Services.GetRequiredService<Database>();

    public static async Task<TandemNode> StartAsync(string connectionString, params string[] settings)
    {
        var builder = BareApi.CreateBuilder([
            $"--ConnectionStrings:Postgres={connectionString}",
            $"--Tandem:Auth:AdminKey={AdminKey}",
            .. Allowances.Concat(settings).Select(setting => $"--Tandem:{setting}"),
        ]);
        builder.Services.AddSingleton<Starts>();
        var app = builder.AddTandem().Build();
        app.MapTandem();
        await app.StartAsync();
        return new(app);
    }

    public async Task CommitAsync<TService>(Func<TService, Task> write)
        where TService : notnull
    {
        await using var scope = Services.CreateAsyncScope();
        await write(scope.ServiceProvider.GetRequiredService<TService>());
        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CommitAsync();
    }

    public Task PauseAsync(string queue, bool paused = true) =>
        CommitAsync((IJobs jobs) => jobs.SetQueuePausedAsync(queue, paused));

    /// <summary>Enqueues 10,000 to a commit, and returns jobs per second.</summary>
    public async Task<Sample> EnqueueAsync(int count, JobOptions? options = null)
    {
        var watch = Stopwatch.StartNew();
        var usage = Usage.OfThisProcess();
        var commits = new Latencies();
        foreach (var chunk in Enumerable.Repeat(new BenchJob(), count).Chunk(10_000))
        {
            var began = Stopwatch.GetTimestamp();
            await CommitAsync((IJobs jobs) => jobs.EnqueueBatchAsync(chunk, options: options));
            commits.RecordSince(began);
        }

        return usage.AddTo(new Sample(count / watch.Elapsed.TotalSeconds).With(commits), count);
    }

    /// <summary>Stores events of 500 patterns, and waits until they are counted.</summary>
    public async Task ReportErrorsAsync(int count)
    {
        var report = new ErrorReport
        {
            Id = default,
            OccurredAt = default,
            Type = "",
            Code = "",
            Severity = ErrorSeverity.Error,
            Service = "shop",
            Message = "It failed",
        };
        foreach (var chunk in Enumerable.Range(0, count).Chunk(50_000))
        {
            await ErrorStore
                .Insert(
                    chunk.SelectArray(n =>
                        report with
                        {
                            Id = Guid.CreateVersion7(),
                            OccurredAt = DateTimeOffset.UtcNow.AddHours(-(n % 23)),
                            Type = $"E{n % 500}",
                        }
                    )
                )
                .ExecuteAsync(Database);
            Services.GetRequiredService<Wakeups>().Raise(WakeupTopics.Errors);
            await Bench.UntilAsync(
                Database,
                "SELECT NOT EXISTS (SELECT FROM tandem.error_event WHERE pattern_id IS NULL)",
                TimeSpan.FromMilliseconds(100)
            );
        }
    }

    /// <summary>Resumes the paused default queue until this many successes are committed, and returns jobs per second. A job's latency runs from the start.</summary>
    public async Task<Sample> DrainAsync(int count)
    {
        const string Succeeded = "SELECT count(*) FROM hangfire.job WHERE statename = 'Succeeded'";
        await Database.ExecuteAsync("ANALYZE; CHECKPOINT");
        var before = await Database.FirstOrDefaultAsync<long>(Succeeded);
        var done = 0;
        var finished = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        var waits = new Latencies();
        var usage = Usage.OfThisProcess();
        var began = Stopwatch.GetTimestamp();
        void Count(AttemptEvent attempt)
        {
            waits.RecordSince(began);
            _ =
                attempt.Outcome == AttemptOutcome.Succeeded
                && Interlocked.Increment(ref done) == count
                && finished.TrySetResult(Stopwatch.GetTimestamp());
        }
        var retries = Services.GetRequiredService<Retries>();
        retries.Attempted += Count;
        await PauseAsync("default", paused: false);
        var elapsed = Stopwatch.GetElapsedTime(began, await finished.Task.WaitAsync(Bench.Deadline));
        var sample = usage.AddTo(new Sample(count / elapsed.TotalSeconds).With(waits), count);
        await PauseAsync("default");
        retries.Attempted -= Count;
        Bench.Verify(
            await Database.FirstOrDefaultAsync<long>(Succeeded) - before >= count,
            "every counted job is stored as succeeded"
        );
        return sample;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    internal sealed class Starts
    {
        public TaskCompletionSource<long>? Next { get; set; }
    }
}
