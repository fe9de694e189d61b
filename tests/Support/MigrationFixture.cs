using System.Collections.Concurrent;
using Tandem.Migrations;

namespace Tandem.Tests;

/// <summary>A database, and runs of chosen migrations on it.</summary>
internal sealed class MigrationFixture(TestDatabase database) : IAsyncDisposable
{
    public TestDatabase Database => database;

    public ConcurrentQueue<string> Lines { get; } = new();

    public MigrationSettings Settings { get; set; } = new() { LockTimeout = TimeSpan.FromMilliseconds(200) };

    /// <summary>The app's services.</summary>
    public IServiceProvider? Services { get; set; }

    public static async Task<MigrationFixture> StartAsync(params Type[] applied)
    {
        var migrating = new MigrationFixture(await TestCluster.CreateDatabaseAsync());
        await migrating.UpAsync(applied);
        return migrating;
    }

    public Task<List<MigrationStatus>> UpAsync(Type[] types, Allowances? allowed = null) =>
        RunAsync(types, migrator => migrator.UpAsync(allowed ?? new Allowances(), CancellationToken.None));

    public Task<List<MigrationStatus>> DownAsync(Type[] types, int steps = 1, bool allowDataLoss = false) =>
        RunAsync(types, migrator => migrator.DownAsync(migrator.AppSet!, steps, allowDataLoss, CancellationToken.None));

    /// <summary>The app's migrations, each as <c>version:state</c>, with spaces between them.</summary>
    public async Task<string> StatusAsync(params Type[] types)
    {
        var statuses = await RunAsync(types, migrator => migrator.StatusAsync());
        var appStatuses = statuses.Where(status => status.Scope == MigrationSet.AppScope);
        return string.Join(' ', appStatuses.Select(status => $"{status.Version}:{status.State}"));
    }

    public async Task<T> RunAsync<T>(Type[] types, Func<Migrator, Task<T>> run)
    {
        using var migrator = new Migrator(database.Sql, Settings, types, Services)
        {
            Report = Lines.Enqueue,
            Warn = Lines.Enqueue,
        };
        return await run(migrator);
    }

    /// <summary>Runs SQL in a transaction that stays open until the result is disposed or committed.</summary>
    public async Task<UnitOfWork> HoldAsync(string sql)
    {
        var work = new UnitOfWork(database.Sql.Shared, new(database.Sql), WorkOwner.Creator);
        await work.ExecuteAsync(sql);
        return work;
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
