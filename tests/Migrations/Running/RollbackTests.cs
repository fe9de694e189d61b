using Tandem.Migrations;
using Tandem.Tests.Samples;

namespace Tandem.Tests;

public sealed class RollbackTests
{
    [Theory]
    [InlineData(
        typeof(Ordinary),
        3,
        "",
        "15 Ordinary cannot be rolled back: it is forward-only(?s:.*)migrate new RevertOrdinary"
    )]
    [InlineData(
        typeof(RenamePets),
        2,
        "INSERT INTO animals (age) VALUES (1), (2), (NULL)",
        "20 AddAge .* \"age\" .* with 2 values"
    )]
    [InlineData(
        typeof(IndexNames),
        3,
        "INSERT INTO pets (name) VALUES ('a')",
        "10 CreatePets .* table .*pets.* with 1 row"
    )]
    [InlineData(typeof(SeedAndWiden), 1, "INSERT INTO pets (age) VALUES (1.5)", "convert .* 1 value")]
    [InlineData(typeof(Raw), 4, "", "only 3")]
    public async Task A_refusal_names_its_reason_and_changes_nothing(Type last, int steps, string data, string reason)
    {
        Type[] all = [typeof(CreatePets), typeof(AddAge), last];
        await using var db = await MigrationFixture.StartAsync(all);
        await db.Database.Sql.ExecuteAsync($"SELECT 1; {data}");
        const string Shape =
            "SELECT string_agg(attrelid::regclass || attname || atttypid, ' ' ORDER BY attrelid, attnum) FROM pg_attribute JOIN pg_class ON oid = attrelid WHERE relnamespace = 'public'::regnamespace";
        var before = await db.Database.ScalarAsync<string>(Shape);

        Assert.Matches(reason, (await Assert.ThrowsAsync<TandemException>(() => db.DownAsync(all, steps))).Message);
        Assert.Equal(
            (before, 3),
            (await db.Database.ScalarAsync<string>(Shape), await db.Database.CountAsync("\"VersionInfo\""))
        );
    }

    [Theory]
    [InlineData(typeof(IndexNames), false)]
    [InlineData(typeof(Raw), true)]
    public async Task Empty_tables_go_by_themselves_and_the_flag_allows_the_rest(Type last, bool allowDataLoss)
    {
        Type[] all = [typeof(CreatePets), typeof(AddAge), last];
        await using var db = await MigrationFixture.StartAsync(all);
        await db.Database.Sql.ExecuteAsync(
            "INSERT INTO pets (age) SELECT 1 WHERE @allowDataLoss",
            new { allowDataLoss }
        );
        Assert.Equal(3, (await db.DownAsync(all, 3, allowDataLoss)).Count);
        Assert.Equal(
            ["VersionInfo"],
            await db.Database.Sql.QueryAsync<string>("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        );
        Assert.Equal(3, (await db.UpAsync(all)).Count);
    }

    [Fact]
    public async Task A_write_that_commits_after_the_first_count_is_not_dropped()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        db.Settings = new() { LockTimeout = TestTimeout };
        await using var writer = await db.HoldAsync("INSERT INTO pets (name) VALUES ('late')");
        var rollback = db.DownAsync([typeof(CreatePets)]);
        await Eventually(
            () => db.Database.CountAsync("pg_locks WHERE NOT granted AND relation = 'pets'::regclass"),
            waiting => waiting == 1
        );
        await writer.CommitAsync();
        Assert.Contains("1 row", (await Assert.ThrowsAsync<TandemException>(() => rollback)).Message);
    }

    [Fact]
    public async Task The_round_trip_passes_the_samples_migrations_and_shows_what_a_bad_one_leaves()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        var failure = await Assert.ThrowsAsync<TandemException>(() =>
            MigrationRoundTrip.VerifyAsync(
                database.ConnectionString,
                [typeof(CreatePets), typeof(Forgetful)],
                null,
                new(),
                default
            )
        );
        Assert.Matches("80 Forgetful does not restore the schema:\\s+extra: column pets.b integer$", failure.Message);

        await MigrationRoundTrip.VerifyAsync(database.ConnectionString, System.Reflection.Assembly.Load("Showcase"));
        Assert.Equal(1, await database.CountAsync("pg_indexes WHERE indexname = 'idx_orders_customer'"));
    }
}
