using FluentMigrator;

namespace Tandem.Migrations;

/// <summary>Brings a scratch database to the schema before some migrations, and rehearses them in their order.</summary>
/// <param name="set">The app's migrations.</param>
/// <param name="stage">An empty scratch database.</param>
/// <param name="real">Null if there is no database to copy.</param>
/// <param name="cancellationToken">Stops it.</param>
internal sealed class Rehearsal(MigrationSet set, Stage stage, RealDatabase? real, CancellationToken cancellationToken)
{
    private SessionDefaults _defaults = new([], []);

    // Null if the app has no tables yet. Then each migration is judged as if those before it were in use.
    private Catalog? _live;

    /// <param name="applied">They are run unjudged if there is no dump.</param>
    public async Task SetUpAsync(List<MigrationDefinition> applied)
    {
        if (real?.Dump is { } dump)
        {
            await SchemaCopy.RestoreAsync(stage, dump);
        }

        await SchemaCopy.InstallTandemAsync(stage, cancellationToken);
        await stage.ExecuteAsync(set.Table.CreateSql());
        await RunMaintenanceAsync(MigrationStage.BeforeAll);
        foreach (var migration in real?.Dump is null ? applied : [])
        {
            await RunWithMaintenanceAsync(
                new MigrationRehearsal(stage, migration, live: null) { MayLackTables = true }
            );
        }

        if (real is not null)
        {
            await SchemaCopy.NoteMissingTablesAsync(stage, real);
        }

        var catalog = await Catalog.ReadAsync(stage.Connection);
        _live = HasAppTables(catalog) ? catalog : null;
    }

    public async Task<MigrationRehearsal> JudgeAsync(MigrationDefinition migration)
    {
        // An app whose first migration finds its tables there has made them in some other way.
        var live = _live ?? await Catalog.ReadAsync(stage.Connection);
        var rehearsal = new MigrationRehearsal(stage, migration, live)
        {
            MayLackTables = real is null && !HasAppTables(live),
        };
        await RunWithMaintenanceAsync(rehearsal);
        return rehearsal;
    }

    private bool HasAppTables(Catalog catalog) =>
        catalog.Relations.Values.Any(relation =>
            relation.IsTable
            && relation.Schema is not ("tandem" or "hangfire")
            && !set.Table.Is(relation.Schema, relation.Name)
        );

    private async Task RunWithMaintenanceAsync(MigrationRehearsal rehearsal)
    {
        await RunMaintenanceAsync(MigrationStage.BeforeEach);
        await rehearsal.RunAsync(set);
        await _defaults.RestoreAsync(stage.Connection);
        await RunMaintenanceAsync(MigrationStage.AfterEach);
    }

    private async Task RunMaintenanceAsync(MigrationStage when)
    {
        foreach (var migration in set.Maintenance.Where(migration => migration.Stage == when))
        {
            await new MigrationRehearsal(stage, migration, live: null).RunAsync(set);
            _defaults = await SessionDefaults.ReadAsync(stage.Connection, isBehindPooler: false);
        }
    }
}
