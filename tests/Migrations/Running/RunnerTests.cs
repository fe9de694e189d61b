using FluentMigrator.Runner;
using Tandem.Migrations;
using Tandem.Tests.Samples;

namespace Tandem.Tests;

public sealed class RunnerTests
{
    private static readonly Type[] Pets = [typeof(CreatePets), typeof(AddAge)];

    [Fact]
    public async Task Status_tells_edited_out_of_order_and_unknown_and_up_names_the_way_past_them()
    {
        await using var db = await MigrationFixture.StartAsync([.. Pets, typeof(Raw)]);
        Type[] later = [typeof(CreatePetsEdited), typeof(Ordinary), typeof(RawReformatted), typeof(IndexNames)];
        Assert.Equal("10:Edited 15:OutOfOrder 20:Unknown 40:Applied 50:Pending", await db.StatusAsync(later));

        var refusal = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(later));
        Assert.Matches(
            "(?s)10 CreatePetsEdited .*--accept-edited.*15 Ordinary .*--allow-out-of-order",
            refusal.Message
        );
        await db.UpAsync(later, new(Edited: true, OutOfOrder: true));
        Assert.Equal("10:Applied 15:Applied 20:Unknown 40:Applied 50:Applied", await db.StatusAsync(later));

        // An older build starts on that schema.
        await using var node = await Node.StartAsync(
            new NodeOptions { Database = db.Database, Tandem = tandem => tandem.AddType(typeof(CreatePets)) }
        );
        Assert.Contains(node.Log, line => line.Contains("CreatePets has been edited", StringComparison.Ordinal));
    }

    [Fact]
    public void A_checksum_stays_what_released_databases_have()
    {
        using var set = new MigrationSet(MigrationSet.AppScope, [.. Pets, typeof(Ordinary), typeof(IndexNames)], new());
        Assert.Equal(
            "32a3bf41ba8a0fb340af40fe6a0e0f5f 36bfa7d8fa72e69853ae90130480a639 83d1c51366fe1de100f33fe55cfe5ad1 9f9dbfe8e7da2433121193fb59fb62ba",
            string.Join(' ', set.Migrations.Select(set.ChecksumOf))
        );
    }

    [Fact]
    public async Task What_FluentMigrators_own_runner_has_applied_is_adopted_and_the_other_way_round()
    {
        await using var db = await MigrationFixture.StartAsync();
        Assert.Null(await db.Database.ScalarAsync<string>("SELECT to_regclass('\"VersionInfo\"')::text"));
        RunStock(typeof(CreatePets), typeof(Ordinary));
        Assert.Equal([20L], (await db.UpAsync([.. Pets, typeof(Ordinary)])).Select(applied => applied.Version));
        Assert.Equal("10:Edited 15:Unknown 20:Unknown", await db.StatusAsync(typeof(CreatePetsEdited)));
        RunStock([.. Pets, typeof(Ordinary), typeof(IndexNames)]);
        Assert.Equal((1, 4), (await db.Database.CountAsync("owners"), await db.Database.CountAsync("\"VersionInfo\"")));

        void RunStock(params Type[] types)
        {
            using var services = new ServiceCollection()
                .AddFluentMigratorCore()
                .ConfigureRunner(runner =>
                    runner.AddPostgres().WithGlobalConnectionString(db.Database.Sql.DirectConnectionString)
                )
                .AddSingleton<FluentMigrator.Runner.Initialization.IMigrationSourceItem>(new Chosen(types))
                .BuildServiceProvider();
            services.GetRequiredService<IMigrationRunner>().MigrateUp();
        }
    }

    [Fact]
    public async Task Concurrent_runners_apply_each_migration_once_with_a_concurrent_index_among_them()
    {
        await using var db = new MigrationFixture(await TestCluster.CreateDatabaseAsync(migrated: false));
        var runs = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => Task.Run(() => db.UpAsync([.. Pets, typeof(Ordinary), typeof(IndexNames)])))
        );
        Assert.Equal(
            [10, 15, 20, 50],
            runs.SelectMany(applied => applied)
                .Where(status => status.Scope == MigrationSet.AppScope)
                .Select(status => status.Version)
        );
        Assert.Equal(1, await db.Database.CountAsync("owners"));
    }

    [Fact]
    public async Task A_blocked_migration_lets_reads_pass_names_its_blocker_and_goes_on_when_that_ends()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        await using var blocker = await db.HoldAsync("SELECT FROM pets");
        var process = $"process {await blocker.FirstOrDefaultAsync<int>("SELECT pg_backend_pid()")} ";
        var running = db.UpAsync(Pets);
        await Eventually(() => db.Lines.Any(line => line.Contains(process, StringComparison.Ordinal)));
        await Eventually(
            () => db.Database.CountAsync("pg_locks WHERE NOT granted AND relation = 'pets'::regclass"),
            waiting => waiting == 1
        );
        Assert.Equal(0, await db.Database.CountAsync("pets"));
        await Eventually(() => db.Lines.Any(line => line.Contains("is still running", StringComparison.Ordinal)));
        await blocker.CommitAsync();
        Assert.Single(await running);

        db.Settings = db.Settings with { LockPatience = TimeSpan.Zero };
        await blocker.ExecuteAsync("SELECT FROM pets");
        Assert.Contains("LockPatience", (await Assert.ThrowsAsync<TandemException>(() => db.DownAsync(Pets))).Message);
    }

    [Fact]
    public async Task An_invalid_index_from_a_failed_build_is_rebuilt_and_a_backfill_commits_in_portions()
    {
        await using var db = await MigrationFixture.StartAsync(Pets);
        await db.Database.Sql.ExecuteAsync(
            "INSERT INTO pets (name) SELECT least(n, 249)::text FROM generate_series(1, 250) AS n"
        );
        Type[] all = [.. Pets, typeof(IndexNames), typeof(FillAges)];
        Assert.Contains("23505", (await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(all))).Message);
        Assert.Equal(1, await db.Database.CountAsync("pg_index WHERE NOT indisvalid"));

        await db.Database.Sql.ExecuteAsync("DELETE FROM pets WHERE id = 250");
        await db.UpAsync(all);
        Assert.Equal(
            1,
            await db.Database.CountAsync("pg_index WHERE indisvalid AND indexrelid = 'uk_pets_name'::regclass")
        );
        Assert.Equal(
            [100, 100, 49],
            await db.Database.Sql.QueryAsync<long>("SELECT count(age) FROM pets GROUP BY age ORDER BY age")
        );
    }

    [Fact]
    public async Task A_backfill_repeats_a_portion_whose_commit_fails()
    {
        await using var db = await MigrationFixture.StartAsync(Pets);
        await db.Database.Sql.ExecuteAsync(
            """
            INSERT INTO pets (name) SELECT n::text FROM generate_series(1, 250) AS n;
            CREATE SEQUENCE commits;
            CREATE FUNCTION fail_once() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF nextval('commits') = 1 THEN RAISE lock_not_available; END IF; RETURN NULL; END $$;
            CREATE CONSTRAINT TRIGGER fail_once AFTER UPDATE ON pets INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION fail_once()
            """
        );
        await db.UpAsync([.. Pets, typeof(FillAges)]);
        Assert.Equal(0, await db.Database.CountAsync("pets WHERE age IS NULL"));
    }

    [Fact]
    public async Task An_index_that_exists_already_is_kept_only_if_it_is_the_one_wanted()
    {
        await using var db = await MigrationFixture.StartAsync(Pets);
        Type[] all = [.. Pets, typeof(IndexNames)];
        await db.Database.Sql.ExecuteAsync("CREATE UNIQUE INDEX uk_pets_name ON pets (name) WHERE id > 5");
        Assert.Contains(
            "another index has that name",
            (await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(all))).Message
        );

        await db.Database.Sql.ExecuteAsync(
            "DROP INDEX uk_pets_name; CREATE UNIQUE INDEX uk_pets_name ON pets USING btree (name ASC)"
        );
        var built = await db.Database.ScalarAsync<long>("SELECT 'uk_pets_name'::regclass::bigint");
        await db.UpAsync(all);
        Assert.Equal(built, await db.Database.ScalarAsync<long>("SELECT 'uk_pets_name'::regclass::bigint"));
    }

    [Fact]
    public async Task A_failed_migration_leaves_nothing_and_the_script_of_the_pending_ones_changes_nothing_but_works()
    {
        await using var db = await MigrationFixture.StartAsync();
        var script = await db.RunAsync([.. Pets, typeof(Raw)], migrator => migrator.ScriptAsync());
        Assert.Equal(0, await db.Database.CountAsync("pg_tables WHERE schemaname = 'public'"));
        await db.Database.Sql.Unpooled.ExecuteAsync(string.Concat(script.Select(one => one.Sql)));

        Type[] all = [.. Pets, typeof(Raw), typeof(HalfBroken)];
        Assert.Matches(
            "70 HalfBroken failed .* division by zero",
            (await Assert.ThrowsAsync<TandemException>(() => db.UpAsync(all))).Message
        );
        Assert.Equal(
            ("10:Applied 20:Applied 40:Applied 70:Pending", 0),
            (await db.StatusAsync(all), await db.Database.CountAsync("pg_tables WHERE tablename = 'halves'"))
        );
    }

    [Fact]
    public async Task A_killed_runner_leaves_nothing_half_applied()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(CreatePets));
        await db.Database.Sql.ExecuteAsync("DROP TABLE pets; DELETE FROM \"VersionInfo\"");

        // The version row is a migration's last write.
        await using var blocker = await db.HoldAsync("LOCK \"VersionInfo\" IN SHARE MODE");
        string[] arguments =
        [
            "migrate",
            "up",
            $"--ConnectionStrings:Postgres={db.Database.ConnectionString}",
            "--Tandem:Migrations:LockTimeout=1m",
        ];
        await using (var runner = new AppProcess("Showcase", AppContext.BaseDirectory, arguments))
        {
            await Eventually(
                () =>
                    db.Database.CountAsync(
                        "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
                    ),
                waiting => waiting == 1
            );
        }

        await blocker.RollbackAsync();
        Assert.Equal(0, await db.Database.CountAsync("pg_tables WHERE tablename LIKE 'order%'"));
        Assert.Equal(0, (await AppProcess.RunAsync("Showcase", AppContext.BaseDirectory, arguments)).ExitCode);
        Assert.Equal(3, await db.Database.CountAsync("\"VersionInfo\""));
    }

    private sealed record Chosen(IEnumerable<Type> MigrationTypeCandidates)
        : FluentMigrator.Runner.Initialization.IMigrationSourceItem;
}
