using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Npgsql;

namespace Tandem.LoadTests;

/// <summary>Hangfire.PostgreSql as it ships, on a database of its own.</summary>
public sealed class StockHangfire : IDisposable
{
    private const int EnqueueThreads = 4;

    // For each job, the time from the start of the first job until its own success.
    private const string LatenciesSql = """
        SELECT createdat - (SELECT min(createdat) FROM hangfire.state WHERE name = 'Processing')
        FROM hangfire.state
        WHERE name = 'Succeeded'
        """;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private StockHangfire(string connectionString)
    {
        var options = new PostgreSqlStorageOptions();
        Storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(connectionString, options), options);
        Database = new Database(() => connectionString);
    }

    internal JobStorage Storage { get; }

    internal Database Database { get; }

    /// <summary>The job. Hangfire runs only public methods.</summary>
    public static void Noop() { }

    public void Dispose()
    {
        Database.Dispose();
        NpgsqlConnection.ClearAllPools();
    }

    internal static async Task<StockHangfire> CreateAsync(Bench bench) => new(await bench.Databases.ReplaceAsync());

    /// <summary>Enqueues jobs, then starts a server, and returns the jobs it runs per second.</summary>
    internal static async Task<Sample> DrainAsync(Bench bench, int jobs)
    {
        using var stock = await CreateAsync(bench);
        var client = new BackgroundJobClient(stock.Storage);
        var parallelism = new ParallelOptions { MaxDegreeOfParallelism = EnqueueThreads };
        Parallel.For(0, jobs, parallelism, _ => client.Enqueue(() => Noop()));
        await stock.Database.ExecuteAsync("ANALYZE");

        var usage = UsageMeter.ForThisProcess();
        var serverOptions = new BackgroundJobServerOptions { Activator = new JobActivator() };
        using (new BackgroundJobServer(serverOptions, stock.Storage))
        {
            var allSucceededSql = $"SELECT count(*) = {jobs} FROM hangfire.job WHERE statename = 'Succeeded'";
            await Bench.WaitUntilAsync(stock.Database, allSucceededSql, PollInterval);
        }

        var latencies = await Latencies.ReadAsync(stock.Database, LatenciesSql);
        var elapsedMs = latencies.PercentileMs(100);
        var rate = new Sample(jobs * 1000 / elapsedMs).With(latencies);
        return usage.AddTo(rate, jobs);
    }
}
