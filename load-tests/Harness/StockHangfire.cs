using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;

namespace Tandem.LoadTests;

/// <summary>Hangfire.PostgreSql as it ships, on a database of its own.</summary>
public sealed class StockHangfire : IDisposable
{
    private StockHangfire(string connectionString)
    {
        var options = new PostgreSqlStorageOptions();
        Storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(connectionString, options), options);
        Database = new(() => connectionString);
    }

    internal JobStorage Storage { get; }

    internal Database Database { get; }

    public static void Noop() { }

    public void Dispose()
    {
        Database.Dispose();
        Npgsql.NpgsqlConnection.ClearAllPools();
    }

    internal static async Task<StockHangfire> CreateAsync(Bench bench) => new(await bench.Databases.ReplaceAsync());

    internal static async Task<Sample> DrainAsync(Bench bench, int jobs)
    {
        using var stock = await CreateAsync(bench);
        var client = new BackgroundJobClient(stock.Storage);
        Parallel.For(0, jobs, new() { MaxDegreeOfParallelism = 4 }, _ => client.Enqueue(() => Noop()));
        await stock.Database.ExecuteAsync("ANALYZE");
        var usage = Usage.OfThisProcess();
        using (new BackgroundJobServer(new BackgroundJobServerOptions { Activator = new() }, stock.Storage))
        {
            await Bench.UntilAsync(
                stock.Database,
                $"SELECT count(*) = {jobs} FROM hangfire.job WHERE statename = 'Succeeded'",
                TimeSpan.FromMilliseconds(250)
            );
        }

        var waits = await Latencies.ReadAsync(
            stock.Database,
            "SELECT createdat - (SELECT min(createdat) FROM hangfire.state WHERE name = 'Processing') FROM hangfire.state WHERE name = 'Succeeded'"
        );
        return usage.AddTo(new Sample(jobs * 1000 / waits.Percentile(100)).With(waits), jobs);
    }
}
