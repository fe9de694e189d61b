using Microsoft.AspNetCore.DataProtection;
using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>Everything that must hold before a node serves: valid settings, a database, its schema, and keys.</summary>
internal sealed partial class TandemStartup(IServiceProvider services, ILogger<TandemStartup> logger)
    : IHostedLifecycleService
{
    private Task? _prepared;

    // Read at the start, because WebApplicationFactory may stop a host once more after disposing its services.
    private TimeSpan _shutdownDelay;

    /// <summary>Runs once, whether the command runner or the host asks first.</summary>
    public Task StartingAsync(CancellationToken cancellationToken) => _prepared ??= PrepareAsync(cancellationToken);

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // The routes are known only once the server has started.
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        var routes = services.GetRequiredService<EndpointDataSource>();
        BoundaryFilter.CheckNames(routes, services.GetRequiredService<Boundaries>());
        services.GetRequiredService<RouteCollisions>().Warn();
        return services.GetRequiredService<EventBus>().RaiseAsync(new ApplicationStarted());
    }

    // By now the node reports itself unready and its streams have ended. The delay gives a load balancer time to
    // notice, before the server stops listening.
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(_shutdownDelay, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Connects, and applies or verifies the schema as <c>Tandem:Migrations:OnStart</c> says.</summary>
    /// <param name="isServing">False for a command, which logs at debug level so that its output stays clean.</param>
    /// <param name="cancellationToken">Stops a migration.</param>
    public async Task PrepareDatabaseAsync(bool isServing, CancellationToken cancellationToken)
    {
        await using var scope = services.CreateAsyncScope();
        using var migrator = services.GetRequiredService<MigratorFactory>().Create(scope.ServiceProvider);
        var warningLevel = isServing ? LogLevel.Warning : LogLevel.Debug;
        migrator.Warn = warning => LogMigration(logger, warningLevel, warning);
        await services.GetRequiredService<Database>().CheckAsync(needsWrites: isServing);

        // With nothing to apply, no lock is taken. So a node can start while a newer build runs a long migration, and
        // on the schema that it leaves.
        var statuses = await migrator.StatusAsync();
        var pending = statuses.FindAll(status => status.IsPending);
        if (pending.Count > 0)
        {
            ThrowIfVerifyOnly(pending);
            migrator.Report = line => LogMigration(logger, isServing ? LogLevel.Information : LogLevel.Debug, line);
            await migrator.UpAsync(new Allowances(), cancellationToken);
        }

        foreach (var edited in statuses.Where(status => status.State == MigrationState.Edited))
        {
            migrator.Warn(
                $"{edited} has been edited since it was applied. If its SQL depends on configuration, mark it [EnvironmentSpecific]."
            );
        }
    }

    [LoggerMessage(Message = "{Line}")]
    private static partial void LogMigration(ILogger logger, LogLevel level, string line);

    [LoggerMessage(Level = LogLevel.Information, Message = "Using the database {Address} ({Origin})")]
    private static partial void LogDatabase(ILogger logger, string address, string origin);

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "{Limit} allows {Allowed} connections, but this node alone may need {Needed}. "
            + "Raise the limit, or lower Maximum Pool Size in the connection string."
    )]
    private static partial void LogLowConnectionLimit(ILogger logger, string limit, int allowed, int needed);

    private async Task PrepareAsync(CancellationToken cancellationToken)
    {
        CreateEagerServices();
        _shutdownDelay = services.GetRequiredService<HttpSettings>().ShutdownDelay;
        await PrepareDatabaseAsync(isServing: true, cancellationToken);
        services.GetRequiredService<TandemJobStorage>().MakeReady();

        var database = services.GetRequiredService<Database>();
        LogDatabase(logger, database.Address, database.Origin);
        await WarnOfLowConnectionLimitAsync(database);
        await EncodingCheck.WarnAsync(database, logger);

        await EnsureFirstKeysAsync(cancellationToken);
        await SaveDeclarationsAsync();
    }

    // Creating these checks the settings and the app's declarations, so that a mistake stops the start before the
    // schema is touched. Nothing else asks for the gauges, which register themselves when they are created.
    private void CreateEagerServices()
    {
        services.GetRequiredService<TandemSettings>();
        services.GetRequiredService<JobKinds>();
        services.GetRequiredService<ErrorCatalog>();
        services.GetRequiredService<ExceptionMappings>();
        services.GetRequiredService<EventBus>();
        services.GetRequiredService<StateRules>();
        services.GetRequiredService<DeclaredPolls>();
        services.GetRequiredService<Boundaries>();
        services.GetRequiredService<Gauges>();
    }

    // A pooler needs fewer connections to the server than it has clients.
    private async Task WarnOfLowConnectionLimitAsync(Database database)
    {
        var needed = database.PoolSize + Database.OwnConnections;
        var limit = await ServerStore.ReadConnectionLimitAsync(database.Reserved);
        if (!database.IsBehindPooler && limit.Connections < needed)
        {
            LogLowConnectionLimit(logger, limit.Name, limit.Connections, needed);
        }
    }

    private void ThrowIfVerifyOnly(List<MigrationStatus> pending)
    {
        if (services.GetRequiredService<TandemSettings>().Migrations.OnStart == MigrationsOnStart.Verify)
        {
            throw new TandemException(
                ErrorCodes.MigrationFailed,
                $"Tandem:Migrations:OnStart is 'verify', and the database lacks: {string.Join("; ", pending)}."
            );
        }
    }

    // Without the lock, nodes that start together would each make a first key, and not learn of the others' for a day.
    private async Task EnsureFirstKeysAsync(CancellationToken cancellationToken)
    {
        var database = services.GetRequiredService<Database>();
        await using var keysLock = await AdvisoryLocks.HoldAsync(database, AdvisoryLock.FirstKeys, cancellationToken);

        // Data Protection makes its first key when it first protects something.
        services.GetRequiredService<KeyRing>().CreateProtector(nameof(TandemStartup)).Protect("");
        await services.GetRequiredService<ApiKeys>().EnsureAdminKeyAsync();
    }

    private async Task SaveDeclarationsAsync()
    {
        await using var scope = services.CreateWorkScope(WorkOwner.Creator);
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();

        var schedules = services.GetRequiredService<DeclaredSchedules>();
        await schedules.SaveAllAsync(scope.ServiceProvider.GetRequiredService<ScheduleClient>());

        var polls = services.GetRequiredService<DeclaredPolls>();
        await polls.SaveAllAsync(work, services.GetRequiredService<SecretVault>());

        await work.CommitAsync();
    }
}
