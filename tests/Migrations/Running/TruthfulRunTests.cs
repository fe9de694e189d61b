using Dapper;
using FluentMigrator;
using Microsoft.Extensions.Options;
using Npgsql;
using Tandem.Migrations;
using Tandem.Tests.Samples;
using static Tandem.Tests.ScriptedMigration;

namespace Tandem.Tests;

/// <summary>What is recorded as applied has been applied, and one migration does not disturb the next.</summary>
public sealed class TruthfulRunTests
{
    private const string BuildIndex = "CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one_name ON pets (name)";
    private const string ValidIndexes =
        "pg_index WHERE indrelid = 'pets'::regclass AND NOT indisprimary AND indisvalid";

    private static readonly Type[] Outside = [typeof(CreatePets), typeof(WithoutTransaction)];

    [Fact]
    public async Task An_invalid_index_behind_an_existence_check_is_built_again()
    {
        await using var db = await FailOnDuplicateAsync(migration =>
        {
            if (!migration.Schema.Table("pets").Index("one_name").Exists())
            {
                migration.Execute.Sql(BuildIndex);
            }
        });

        await db.UpAsync(Outside);

        Assert.Equal(1, await db.Database.CountAsync(ValidIndexes));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_invalid_index_from_a_callback_or_without_a_name_stops_the_migration(bool isCallback)
    {
        await using var db = await FailOnDuplicateAsync(
            isCallback
                ? migration => migration.Execute.WithConnection((connection, _) => connection.Execute(BuildIndex))
                : Sql("CREATE UNIQUE INDEX CONCURRENTLY ON pets (name)")
        );
        var repeat = new Allowances { Unfinished = UnfinishedChoice.Repeat };

        var failure = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(Outside, repeat));
        Assert.Contains("invalid", failure.Message);
        Assert.Equal("10:Applied 35:Pending", await db.StatusAsync(Outside));

        await db.Database.Sql.ExecuteAsync("DROP INDEX IF EXISTS one_name, pets_name_idx");
        await db.UpAsync(Outside, repeat);
        Assert.Equal(1, await db.Database.CountAsync(ValidIndexes));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_a_dump_sets_ends_with_its_migration(bool inTransaction)
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        db.Services = Services(
            Sql(
                """
                \restrict a1B2
                SET statement_timeout = 0;
                SELECT pg_catalog.set_config('search_path', '', false);
                SET app.tenant = 'one';
                CREATE FUNCTION public.one() RETURNS integer LANGUAGE sql BEGIN ATOMIC SELECT 1; END;
                SET ROLE pg_monitor;
                \unrestrict a1B2
                """
            )
        );

        await db.UpAsync([typeof(CreatePets), Choose(inTransaction), typeof(NoteSettings)]);

        Assert.Equal("tandem  20 200ms", await db.Database.ScalarAsync<string>("SELECT name FROM pets"));
    }

    [Fact]
    public async Task What_a_maintenance_migration_sets_holds_for_the_run()
    {
        await using var db = await MigrationFixture.StartAsync();
        await db.Database.Sql.ExecuteAsync("CREATE SCHEMA shop");
        db.Services = Services(Sql("CREATE TABLE carts ()"));

        await db.UpAsync([typeof(ChooseSchema), typeof(CreatePets), typeof(InTransaction)]);

        Assert.Equal(0, await db.Database.CountAsync("shop.carts"));
    }

    [Fact]
    public async Task Outside_a_transaction_a_script_runs_statement_by_statement()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        db.Services = Services(
            Sql(
                """
                CREATE TYPE mood AS ENUM ('sad');
                CREATE INDEX CONCURRENTLY a ON pets (name);
                BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO pets DEFAULT VALUES; COMMIT;
                CREATE INDEX CONCURRENTLY b ON pets (name, id);
                ALTER TYPE mood ADD VALUE 'glad';
                UPDATE pets SET name = 'glad'::mood
                """
            )
        );

        await db.UpAsync(Outside);

        Assert.Equal(
            (2, 1),
            (await db.Database.CountAsync(ValidIndexes), await db.Database.CountAsync("pets WHERE name = 'glad'"))
        );
    }

    [Fact]
    public async Task A_callback_has_no_time_limit_from_the_connection_string()
    {
        await using var db = await MigrationFixture.StartAsync();
        using var impatient = new Database(() => $"{db.Database.ConnectionString};Command Timeout=1");
        await using var services = Services(migration =>
            migration.Execute.WithConnection((connection, _) => connection.Execute("SELECT pg_sleep(1.5)"))
        );
        using var migrator = new Migrator(impatient, new(), [typeof(InTransaction)], services);

        Assert.Single(await migrator.UpAsync(new(), default));
        Assert.Equal(0, new NpgsqlConnectionStringBuilder(impatient.DirectConnectionString).CommandTimeout);
    }

    [Fact]
    public async Task A_seed_from_configuration_is_told_how_to_declare_that()
    {
        await using var db = await MigrationFixture.StartAsync();
        db.Services = Services(Sql("SELECT 'staging'"));
        await db.UpAsync([typeof(InTransaction)]);
        db.Services = Services(Sql("SELECT 'production'"));

        var refusal = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(InTransaction)]));

        Assert.Contains("[EnvironmentSpecific]", refusal.Message);
        Assert.Equal("35:Applied", await db.StatusAsync(typeof(Seed)));
    }

    private static async Task<MigrationFixture> FailOnDuplicateAsync(Action<Migration> up)
    {
        var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        db.Services = Services(up);
        await db.Database.Sql.ExecuteAsync("INSERT INTO pets (name) VALUES ('a'), ('a')");
        Assert.Contains("23505", (await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(Outside))).Message);
        await db.Database.Sql.ExecuteAsync("DELETE FROM pets WHERE id = 2");
        return db;
    }

    [Migration(35)]
    [EnvironmentSpecific]
    private sealed class Seed(IOptions<Script> script) : ScriptedMigration(script);

    [Migration(36)]
    private sealed class NoteSettings : ForwardOnlyMigration
    {
        public override void Up() =>
            Execute.Sql(
                """
                INSERT INTO pets (name) VALUES (concat_ws(' ', current_user, current_setting('app.tenant'),
                    current_setting('tcp_keepalives_idle'), current_setting('lock_timeout')))
                """
            );
    }

    [Maintenance(MigrationStage.BeforeAll)]
    private sealed class ChooseSchema : ForwardOnlyMigration
    {
        public override void Up() => Execute.Sql("SET search_path = shop");
    }
}
