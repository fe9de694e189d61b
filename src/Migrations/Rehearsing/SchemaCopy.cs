using Dapper;

namespace Tandem.Migrations;

/// <summary>Gives the scratch database the schema that pending migrations will meet, without any rows.</summary>
internal static class SchemaCopy
{
    /// <summary>Runs a dump. What the scratch role may not create, such as a foreign server, becomes a gap.</summary>
    public static async Task RestoreAsync(Stage stage, string dump)
    {
        foreach (var statement in SqlScript.Statements(dump))
        {
            var failure = await stage.TryAsync(() => stage.ExecuteAsync(statement));
            if (failure is not null && ScratchDatabase.IsLocalExtension(statement))
            {
                failure = await stage.TryAsync(() => stage.Scratch.RunAsAdminAsync(statement));
            }

            if (failure is not null)
            {
                stage.Gaps.Add(statement);
            }
        }

        // A dump without rows leaves materialized views unreadable.
        await stage.ExecuteAsync("RESET ALL");
        foreach (
            var view in await stage.Connection.QueryAsync<string>(
                "SELECT oid::regclass::text FROM pg_class WHERE relkind = 'm' ORDER BY oid"
            )
        )
        {
            await stage.TryAsync(() => stage.ExecuteAsync($"REFRESH MATERIALIZED VIEW {view}"));
        }
    }

    /// <summary>Installs Hangfire's and Tandem's schemas unless the dump had them, since a migration may refer to them.</summary>
    public static async Task InstallTandemAsync(Stage stage, CancellationToken cancellationToken)
    {
        if (await stage.Connection.ExecuteScalarAsync<bool>("SELECT to_regclass('tandem.schema_version') IS NULL"))
        {
            using var database = new Database(() => stage.Scratch.ConnectionString);
            using var migrator = new Migrator(database, new MigrationSettings(), appTypes: []);
            await migrator.UpAsync(new Allowances(), cancellationToken);
        }
    }

    /// <summary>Notes the real database's tables that the copy lacks.</summary>
    public static async Task NoteMissingTablesAsync(Stage stage, RealDatabase real)
    {
        var copied = (await Catalog.ReadAsync(stage.Connection))
            .Relations.Values.Select(relation => relation.Sql)
            .ToHashSet();
        foreach (var table in real.Tables.Where(table => !copied.Contains(table.Sql)))
        {
            stage.Gaps.Add(table.Sql);

            // What has made a table outside the migrations may have made types and functions too.
            if (real.Dump is null)
            {
                stage.Gaps.AddUnknown();
            }
        }
    }
}
