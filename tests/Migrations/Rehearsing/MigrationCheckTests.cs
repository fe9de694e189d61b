using Dapper;
using FluentMigrator;
using Npgsql;
using Tandem.Migrations;
using Tandem.Tests.Samples;
using static Tandem.Tests.ScriptedMigration;

namespace Tandem.Tests;

public sealed class MigrationCheckTests
{
    private static readonly Type[] Pending = [typeof(CreatePets), typeof(InTransaction)];

    [Fact]
    public async Task The_copy_has_tables_that_no_migration_made_and_the_real_database_is_left_as_it_was()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        await db.Database.Sql.ExecuteAsync(
            """
            CREATE EXTENSION dblink;
            CREATE EXTENSION citext;
            CREATE TABLE legacy AS SELECT n AS id, 'a'::citext AS name FROM generate_series(1, 20000) AS n;
            ANALYZE legacy
            """
        );
        await using var writer = await db.HoldAsync("INSERT INTO legacy VALUES (0)");
        db.Services = Services(
            Sql("UPDATE legacy SET name = 'hunter2' WHERE id > 7; CREATE INDEX by_name ON legacy (name)")
        );

        var report = await CheckAsync(db, Pending);

        Assert.Equal(
            [SafetyRule.UnbatchedWrite, SafetyRule.BlockingIndex],
            report.Findings.Select(finding => finding.Rule)
        );
        Assert.Equal("UPDATE legacy SET name = '...' WHERE id > 7", report.Findings[0].Statement);
        Assert.Equal("Building by_name blocks the writes to legacy. The lock is SHARE.", report.Findings[1].Problem);
        Assert.Equal((1, 0), (report.Checked, report.Unchecked.Count));
        Assert.DoesNotContain(db.Lines, line => line.Contains("because", StringComparison.Ordinal));
        Assert.Equal(0, await db.Database.CountAsync("pg_indexes WHERE indexname = 'by_name'"));
        Assert.Equal("10:Applied 35:Pending", await db.StatusAsync(Pending));
    }

    [Theory]
    [InlineData("UTC", true)]
    [InlineData("Europe/Berlin", false)]
    public async Task The_copy_has_the_databases_time_zone(string zone, bool passes)
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        var name = await db.Database.ScalarAsync<string>("SELECT current_database()::text");
        await db.Database.Sql.ExecuteAsync(
            $"ALTER TABLE pets ADD seen timestamp; ALTER DATABASE {name} SET timezone = '{zone}'"
        );
        db.Services = Services(Sql("ALTER TABLE pets ALTER seen TYPE timestamptz"));

        Assert.Equal(passes, (await CheckAsync(db, Pending)).Passed);
    }

    [Fact]
    public async Task A_table_of_an_earlier_pending_migration_is_new_unless_the_database_is_empty()
    {
        await using var db = await MigrationFixture.StartAsync();
        Type[] both = [typeof(CreatePets), typeof(RenamePets)];
        Assert.Equal(SafetyRule.RenameTable, Assert.Single((await CheckAsync(db, both)).Findings).Rule);

        await db.Database.Sql.ExecuteAsync("CREATE TABLE in_use ()");
        Assert.Empty((await CheckAsync(db, both)).Findings);
    }

    [Fact]
    public async Task Without_the_rights_it_rehearses_in_a_private_cluster_and_leaves_no_role_behind()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        var user = $"u{Guid.NewGuid():N}";
        await db.Database.Sql.ExecuteAsync(
            $"""
            CREATE ROLE {user} LOGIN CREATEROLE PASSWORD 'secret';
            GRANT USAGE ON SCHEMA tandem, hangfire TO {user};
            GRANT SELECT ON ALL TABLES IN SCHEMA public, tandem, hangfire TO {user};
            CREATE TABLE unreadable ()
            """
        );
        using var limited = new Database(() =>
            new NpgsqlConnectionStringBuilder(db.Database.ConnectionString)
            {
                Username = user,
                Password = "secret",
            }.ConnectionString
        );
        await using var services = Services(
            Sql($"GRANT SELECT ON pets TO {user}; ALTER TABLE unreadable ADD a integer; TRUNCATE pets")
        );
        using var migrator = new Migrator(limited, new(), Pending, services);

        var report = await new MigrationCheck(migrator.AppSet!, db.Lines.Enqueue, default).RunAsync(
            limited,
            await migrator.StatusAsync()
        );

        Assert.Equal(SafetyRule.Truncate, Assert.Single(report.Findings).Rule);
        Assert.Equal(["35 InTransaction"], report.Unchecked);
        Assert.Contains(db.Lines, line =>
            line.Contains("private cluster", StringComparison.Ordinal)
            && line.Contains("CREATEDB", StringComparison.Ordinal)
        );
        Assert.Equal(0, await db.Database.CountAsync($"pg_auth_members WHERE member = '{user}'::regrole"));
    }

    [Fact]
    public async Task A_callback_that_has_a_service_of_the_apps_is_listed_and_not_run()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        db.Services = new ServiceCollection().AddSingleton(db.Database.Sql.Shared.Source).BuildServiceProvider();

        var report = await CheckAsync(db, [typeof(CreatePets), typeof(ThroughAppsPool)]);

        Assert.Equal(["36 ThroughAppsPool"], report.Unchecked);
        Assert.Equal(0, await db.Database.CountAsync("pets"));
    }

    [Fact]
    public async Task Without_a_database_a_table_that_no_migration_makes_is_no_failure_and_its_fluent_calls_are_read()
    {
        List<string> lines = [];
        using var set = new MigrationSet(MigrationSet.AppScope, [typeof(AddAge), typeof(RenamePets)], new());

        var report = await new MigrationCheck(set, lines.Add, default).RunWithoutDatabaseAsync(since: 20);

        Assert.Equal(SafetyRule.RenameTable, Assert.Single(report.Findings).Rule);
        Assert.Equal(["30 RenamePets"], report.Unchecked);
        Assert.Contains("does not exist", Assert.Single(lines));
    }

    private static Task<SafetyReport> CheckAsync(MigrationFixture db, Type[] types) =>
        db.RunAsync(types, async migrator =>
            await new MigrationCheck(migrator.AppSet!, db.Lines.Enqueue, default).RunAsync(
                db.Database.Sql,
                await migrator.StatusAsync()
            )
        );

    [Migration(36)]
    private sealed class ThroughAppsPool(NpgsqlDataSource source) : ForwardOnlyMigration
    {
        public override void Up() =>
            Execute.WithConnection(
                (_, _) =>
                {
                    using var connection = source.OpenConnection();
                    connection.Execute("INSERT INTO pets DEFAULT VALUES");
                }
            );
    }
}
