using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Migrates Hangfire's schema, Tandem's and the app's. Neither FluentMigrator nor Hangfire takes a lock, so this holds
/// one around every change.
/// </summary>
internal sealed class Migrator : IDisposable
{
    private readonly Database _database;
    private readonly MigrationSettings _settings;
    private readonly MigrationSet[] _sets;
    private readonly List<string> _unseenAssemblies;
    private bool _hasWarned;

    public Migrator(
        Database database,
        MigrationSettings settings,
        IReadOnlyList<Type> appTypes,
        IServiceProvider? appServices = null
    )
    {
        _database = database;
        _settings = settings;

        // The app's tags and quoting do not apply to Tandem's own migrations.
        var tandemTypes = typeof(Migrator).Assembly.GetTypes().Where(MigrationSet.IsMigrationType).ToList();
        TandemSet = new MigrationSet(MigrationSet.TandemScope, tandemTypes, new MigrationSettings());
        AppSet = appTypes.Count == 0 ? null : new MigrationSet(MigrationSet.AppScope, appTypes, settings, appServices);
        _sets = AppSet is null ? [TandemSet] : [TandemSet, AppSet];

        using var app = new AppRunner(appServices);
        _unseenAssemblies = [.. app.FindOtherAssemblies(appTypes).Select(assembly => assembly.GetName().Name!)];
    }

    public MigrationSet TandemSet { get; }

    /// <summary>Null if the app has no migrations, in which case its version table is not even created.</summary>
    public MigrationSet? AppSet { get; }

    /// <summary>Gets a line for each thing that is done or waited for.</summary>
    public Action<string> Report { get; set; } = _ => { };

    /// <summary>Gets a line, once, for each part of the app's FluentMigrator set-up that is left out.</summary>
    public Action<string> Warn { get; set; } = _ => { };

    public Task<List<MigrationStatus>> StatusAsync() => StatusAsync(_database.Unpooled);

    public async Task<List<MigrationStatus>> StatusAsync(ConnectionPool pool)
    {
        await using var connection = await pool.OpenAsync();
        return await StatusAsync(connection);
    }

    /// <summary>Applies the pending migrations, and returns them.</summary>
    /// <param name="allowed">What would otherwise be refused.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <param name="through">The last of the app's versions to apply. Null applies all.</param>
    public Task<List<MigrationStatus>> UpAsync(
        Allowances allowed,
        CancellationToken cancellationToken,
        long? through = null
    )
    {
        return WithSchemaLockAsync(ApplyPendingAsync, cancellationToken);

        async Task<List<MigrationStatus>> ApplyPendingAsync(DdlSession session)
        {
            var statuses = await StatusAsync(session.Connection);
            return await new Upgrade(session, _sets, allowed, through).RunAsync(statuses);
        }
    }

    /// <summary>Rolls back a set's last migrations, and returns them.</summary>
    public async Task<List<MigrationStatus>> DownAsync(
        MigrationSet set,
        int steps,
        bool allowDataLoss,
        CancellationToken cancellationToken,
        UnfinishedChoice? unfinished = null
    )
    {
        var rolledBack = await WithSchemaLockAsync(
            session => new Rollback(session, set, allowDataLoss, unfinished).RunAsync(steps),
            cancellationToken
        );
        foreach (var status in rolledBack)
        {
            Report($"Rolled back {status}");
        }

        return rolledBack;
    }

    /// <summary>The SQL of the pending migrations. It changes nothing.</summary>
    public async Task<List<MigrationScript>> ScriptAsync()
    {
        await using var connection = await _database.Unpooled.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("SET TRANSACTION READ ONLY");

        var statuses = await StatusAsync(connection);
        return await new ScriptWriter(_database, connection, _sets).WriteAsync(statuses);
    }

    public void Dispose()
    {
        foreach (var set in _sets)
        {
            set.Dispose();
        }
    }

    /// <summary>Installs Hangfire's schema if it is missing or old, and applies nothing else.</summary>
    public static async Task InstallHangfireSchemaAsync(Database database, Action<string> report)
    {
        await using var connection = await database.Unpooled.OpenAsync();
        if (!await HangfireSchema.IsInstalledAsync(connection))
        {
            await using var schemaLock = await AdvisoryLocks.HoldAsync(
                database,
                AdvisoryLock.Schema,
                CancellationToken.None
            );
            await HangfireSchema.InstallAsync(connection, report);
        }
    }

    private async Task<List<MigrationStatus>> StatusAsync(NpgsqlConnection connection)
    {
        List<MigrationStatus> statuses = [];
        if (!await HangfireSchema.IsInstalledAsync(connection))
        {
            statuses.Add(HangfireSchema.PendingStatus);
        }

        foreach (var set in _sets)
        {
            statuses.AddRange(await MigrationStatusReader.ReadAsync(set, connection));
        }

        WarnOnce(statuses, connection.Database);
        return statuses;
    }

    private void WarnOnce(List<MigrationStatus> statuses, string databaseName)
    {
        if (_hasWarned)
        {
            return;
        }

        _hasWarned = true;
        foreach (var name in _unseenAssemblies)
        {
            Warn(
                $"FluentMigrator's runner finds migrations in {name} that Tandem does not run. "
                    + "To run them, call AddAssembly inside AddTandem."
            );
        }

        foreach (var warning in AppSet is null ? [] : UnsupportedSettings.ListWarnings(AppSet, statuses, databaseName))
        {
            Warn(warning);
        }
    }

    // The work must read the status itself, under the lock, so that it sees what the runner before has done.
    private async Task<T> WithSchemaLockAsync<T>(Func<DdlSession, Task<T>> work, CancellationToken cancellationToken)
    {
        await using var schemaLock = await AdvisoryLocks.HoldAsync(
            _database,
            AdvisoryLock.Schema,
            cancellationToken,
            () => Report("Waiting for another runner to finish.")
        );
        await using var connection = await _database.Migrations.OpenAsync(cancellationToken);
        var defaults = await SessionDefaults.ReadAsync(connection, _database.IsBehindPooler);
        return await work(new DdlSession(_database, connection, _settings, defaults, Report, cancellationToken));
    }
}
