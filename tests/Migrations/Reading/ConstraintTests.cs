using FluentMigrator;
using FluentMigrator.Runner;
using FluentMigrator.Runner.Constraints;
using FluentMigrator.Runner.Initialization;
using Tandem.Migrations;

namespace Tandem.Tests;

public sealed class ConstraintTests
{
    private const string Ran = "SELECT coalesce(string_agg(name, ' ' ORDER BY id), '') FROM ran";
    private const string Recorded =
        """SELECT string_agg("Version"::text, ' ' ORDER BY "Version") FROM "VersionInfo" """;

    [Theory]
    [InlineData("eu")]
    [InlineData("us")]
    public async Task Each_run_applies_and_records_what_FluentMigrators_own_runner_does(string tag)
    {
        Type[] types =
        [
            typeof(First),
            typeof(NeverRuns),
            typeof(AfterFirst),
            typeof(InEurope),
            typeof(InheritsNever),
            typeof(HalfAllowed),
            typeof(TaggedUs),
            typeof(OnlySqlServer),
            typeof(Last),
        ];
        await using var ours = await StartAsync();
        await using var stock = await StartAsync();
        ours.Settings = ours.Settings with { Tags = [tag] };

        for (var run = 0; run < 2; run++)
        {
            await ours.UpAsync(types);
            await using var services = new ServiceCollection()
                .AddFluentMigratorCore()
                .ConfigureRunner(runner =>
                    runner.AddPostgres().WithGlobalConnectionString(stock.Database.Sql.DirectConnectionString)
                )
                .Configure<RunnerOptions>(options => options.Tags = [tag])
                .AddSingleton<IMigrationSourceItem>(new Chosen(types))
                .BuildServiceProvider();
            services.GetRequiredService<IMigrationRunner>().MigrateUp();

            Assert.Equal(await stock.Database.ScalarAsync<string>(Ran), await ours.Database.ScalarAsync<string>(Ran));
            Assert.Equal(
                await stock.Database.ScalarAsync<string>(Recorded),
                await ours.Database.ScalarAsync<string>(Recorded)
            );
        }

        Assert.EndsWith("Last AfterFirst", await ours.Database.ScalarAsync<string>(Ran));
    }

    [Fact]
    public async Task A_skipped_migration_is_neither_pending_nor_applied()
    {
        Type[] types = [typeof(First), typeof(NeverRuns)];
        await using var db = await StartAsync();
        var script = await db.RunAsync(types, migrator => migrator.ScriptAsync());
        Assert.Equal([1L], script.Select(one => one.Migration.Version));

        await db.UpAsync(types);
        Assert.Equal("1:Applied 2:Skipped", await db.StatusAsync(types));
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Database = db.Database,
                Settings = ["Migrations:OnStart=Verify"],
                Tandem = tandem => tandem.AddType(typeof(First)).AddType(typeof(NeverRuns)),
            }
        );
        Assert.Equal(1, Assert.Single(await db.DownAsync(types, allowDataLoss: true)).Version);

        await MigrationRoundTrip.VerifyAsync(db.Database.ConnectionString, types, null, new(), CancellationToken.None);
        Assert.DoesNotContain("Never", await db.Database.ScalarAsync<string>(Ran));
    }

    [Fact]
    public async Task A_constraint_sees_the_apps_runner_options_and_one_that_throws_stops_the_run()
    {
        await using var db = await StartAsync();
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Database = db.Database,
                Build = builder => builder.Services.Configure<RunnerOptions>(options => options.Profile = "Production"),
                Tandem = tandem => tandem.AddType(typeof(First)).AddType(typeof(OutsideProduction)),
            }
        );

        var failure = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(First), typeof(Undecided)]));
        Assert.Contains("Undecided was not run, because its constraint failed: No answer.", failure.Message);
        Assert.Equal("First", await db.Database.ScalarAsync<string>(Ran));
    }

    private static async Task<MigrationFixture> StartAsync()
    {
        var db = await MigrationFixture.StartAsync();
        await db.Database.Sql.ExecuteAsync("CREATE TABLE public.ran (id serial, name text)");
        return db;
    }

    public abstract class Noting : Migration, ISafelyReversible
    {
        public override void Up() => Insert.IntoTable("ran").Row(new { name = GetType().Name });

        public override void Down() => Delete.FromTable("ran").Row(new { name = GetType().Name });
    }

    [Never]
    public abstract class Excluded : Noting;

    [Migration(1)]
    public sealed class First : Noting;

    [Migration(2, BreakingChange = true), Never]
    public sealed class NeverRuns : Noting;

    [Migration(3), CurrentVersionMigrationConstraint(1)]
    public sealed class AfterFirst : Noting;

    [Migration(4), Europe]
    public sealed class InEurope : Noting;

    [Migration(5)]
    public sealed class InheritsNever : Excluded;

    [Migration(6), Europe, Never]
    public sealed class HalfAllowed : Noting;

    [Migration(7), FluentMigrator.Tags("us")]
    public sealed class TaggedUs : Noting;

    [Migration(8)]
    public sealed class OnlySqlServer : ForwardOnlyMigration
    {
        public override void Up() => IfDatabase("SqlServer").Execute.Sql("DELETE FROM ran");
    }

    [Migration(9)]
    public sealed class Last : Noting;

    [Migration(10), NotInProduction]
    public sealed class OutsideProduction : Noting;

    [Migration(11), Throwing]
    public sealed class Undecided : Noting;

    [AttributeUsage(AttributeTargets.Class)]
    private sealed class NeverAttribute() : MigrationConstraintAttribute(_ => false);

    [AttributeUsage(AttributeTargets.Class)]
    private sealed class EuropeAttribute()
        : MigrationConstraintAttribute(context => context.RunnerOptions.Tags.Contains("eu"));

    [AttributeUsage(AttributeTargets.Class)]
    private sealed class NotInProductionAttribute()
        : MigrationConstraintAttribute(context => context.RunnerOptions.Profile != "Production");

    [AttributeUsage(AttributeTargets.Class)]
    private sealed class ThrowingAttribute()
        : MigrationConstraintAttribute(_ => throw new InvalidOperationException("No answer."));

    private sealed record Chosen(IEnumerable<Type> MigrationTypeCandidates) : IMigrationSourceItem;
}
