namespace Tandem.LoadTests;

/// <summary>The run's private PostgreSQL cluster, with durable commits.</summary>
internal sealed class Databases : IDisposable
{
    public const int Usual = 1;
    public const int Large = 10;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tandem-bench");
    private readonly HashSet<int> _templates = [];
    private readonly PrivateCluster _cluster;
    private readonly Database _server;
    private int _count;

    public Databases()
    {
        _cluster = new(_folder.FullName);
        _server = new(_cluster.Start);
    }

    /// <summary>An empty database, or with a scale one in which Tandem has a past.</summary>
    public async Task<string> CreateAsync(int? scale = null)
    {
        if (scale is { } times && _templates.Add(times))
        {
            Console.WriteLine($"   preparing data at scale {times}");
            await _server.ExecuteAsync($"CREATE DATABASE past{times}");
            await FillAsync(ConnectionStringOf($"past{times}"), times);
        }

        var name = $"bench{++_count}";
        await using var connection = await _server.Unpooled.OpenAsync();

        // From PostgreSQL 15 on, a copy would by default go through the log, and be flushed during a measurement.
        var strategy = connection.PostgreSqlVersion.Major >= 15 ? "STRATEGY FILE_COPY" : "";
        await Dapper.SqlMapper.ExecuteAsync(
            connection,
            $"CREATE DATABASE {name} TEMPLATE {(scale is null ? "template0" : $"past{scale}")} {strategy}",
            commandTimeout: 0
        );
        return ConnectionStringOf(name);
    }

    /// <summary>The same after dropping the ones before, whose vacuuming would disturb whoever comes next.</summary>
    public async Task<string> ReplaceAsync(int? scale = null)
    {
        await DropAsync();
        return await CreateAsync(scale);
    }

    public async Task DropAsync()
    {
        foreach (
            var old in _count == 0
                ? []
                : await _server.QueryAsync<string>("SELECT datname FROM pg_database WHERE datname LIKE 'bench%'")
        )
        {
            await _server.ExecuteAsync($"DROP DATABASE {old} WITH (FORCE)");
        }
    }

    public void Dispose()
    {
        _server.Dispose();
        _cluster.Dispose();
        _folder.Delete(recursive: true);
    }

    // For each unit of scale: 10,000 documents, 100,000 events, 20,000 finished jobs and 10,000 error events.
    private static async Task FillAsync(string connectionString, int scale)
    {
        await using var node = await TandemNode.StartAsync(connectionString);
        await node.Database.ExecuteAsync(
            """
            INSERT INTO tandem.state (key, version, value) SELECT 'past' || n, 1, '{"count":0}' FROM generate_series(1, @scale * 10000) AS n;
            INSERT INTO tandem.state_history SELECT key, version, updated_at, value FROM tandem.state;
            INSERT INTO tandem.log SELECT n, -n, now(), 'event', 'order:' || n % 50, '{"id":' || n || '}' FROM generate_series(1, @scale * 100000) AS n
            """,
            new { scale }
        );
        await node.PauseAsync("default");
        await node.EnqueueAsync(scale * 20_000);
        await node.DrainAsync(scale * 20_000);
        await node.PauseAsync("default", paused: false);
        await node.ReportErrorsAsync(scale * 10_000);
        await node.Database.ExecuteAsync("VACUUM (ANALYZE, FREEZE)");
    }

    private string ConnectionStringOf(string name) =>
        new Npgsql.NpgsqlConnectionStringBuilder(_cluster.Start())
        {
            Database = name,
            CommandTimeout = 300,
        }.ConnectionString;
}
