using Microsoft.AspNetCore.DataProtection;
using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>Everything that must hold before a node serves: valid settings, a database, its schema, and keys.</summary>
internal sealed partial class TandemStartup(IServiceProvider services, ILogger<TandemStartup> logger)
    : IHostedLifecycleService
{
    private Task? _prepared;

    /// <summary>Runs once, whether the command runner or the host asks first.</summary>
    public Task StartingAsync(CancellationToken cancellationToken) => _prepared ??= PrepareAsync(cancellationToken);

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // The routes are known only once the server has started.
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        BoundaryFilter.CheckNames(
            services.GetRequiredService<EndpointDataSource>(),
            services.GetRequiredService<Boundaries>()
        );
        return services.GetRequiredService<EventBus>().RaiseAsync(new ApplicationStarted());
    }

    // The node is unready by now and its streams have ended. The server stops listening after this.
    public async Task StoppingAsync(CancellationToken cancellationToken) =>
        await Task.Delay(services.GetRequiredService<TandemSettings>().Http.ShutdownDelay, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Connects, and applies or verifies the schema as <c>Tandem:Migrations:OnStart</c> says.</summary>
    /// <param name="isServing">False for a command, whose output the log must not get into.</param>
    /// <param name="cancellationToken">Stops a migration.</param>
    public async Task PrepareDatabaseAsync(bool isServing, CancellationToken cancellationToken)
    {
        await using var scope = services.CreateAsyncScope();
        using var migrator = services.GetRequiredService<Migrators>().Create(scope.ServiceProvider);
        await services.GetRequiredService<Database>().CheckAsync();

        // With nothing to apply, no lock is taken: a node starts while a newer build's long migration is running, and on the schema that it leaves.
        var all = await migrator.StatusAsync();
        var pending = all.FindAll(status => status.IsPending);
        if (
            pending.Count > 0
            && services.GetRequiredService<TandemSettings>().Migrations.OnStart == MigrationsOnStart.Verify
        )
        {
            throw new TandemException(
                ErrorCodes.MigrationFailed,
                $"Tandem:Migrations:OnStart is 'verify', and the database lacks: {string.Join("; ", pending)}."
            );
        }

        if (pending.Count > 0)
        {
            migrator.Report = line => LogMigration(logger, isServing ? LogLevel.Information : LogLevel.Debug, line);
            await migrator.UpAsync(new(), cancellationToken);
        }

        foreach (
            var edited in all.Where(status => status.State == MigrationState.Edited)
                .Select(status => $"{status} has been edited since it was applied.")
        )
        {
            LogMigration(logger, isServing ? LogLevel.Warning : LogLevel.Debug, edited);
        }
    }

    [LoggerMessage(Message = "{Line}")]
    private static partial void LogMigration(ILogger logger, LogLevel level, string line);

    private async Task PrepareAsync(CancellationToken cancellationToken)
    {
        services.GetRequiredService<TandemSettings>();
        services.GetRequiredService<JobKinds>();
        services.GetRequiredService<ErrorCatalog>();
        services.GetRequiredService<EventBus>();
        services.GetRequiredService<StateRules>();
        services.GetRequiredService<DeclaredPolls>();
        services.GetRequiredService<Boundaries>();
        services.GetRequiredService<Gauges>();
        await PrepareDatabaseAsync(isServing: true, cancellationToken);

        // Nodes that each made a first key at once would not learn of each other's for a day.
        await using (
            await AdvisoryLocks.HoldAsync(
                services.GetRequiredService<Database>(),
                AdvisoryLock.FirstKeys,
                cancellationToken
            )
        )
        {
            services.GetRequiredService<IDataProtectionProvider>().CreateProtector(nameof(TandemStartup)).Protect("");
            await services.GetRequiredService<ApiKeys>().EnsureAdminKeyAsync();
        }

        await using var scope = services.CreateWorkScope(WorkOwner.Creator);
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        await services
            .GetRequiredService<DeclaredSchedules>()
            .SaveAllAsync(scope.ServiceProvider.GetRequiredService<ScheduleClient>());
        await services
            .GetRequiredService<DeclaredPolls>()
            .SaveAllAsync(work, services.GetRequiredService<SecretVault>());
        await work.CommitAsync();
    }
}
