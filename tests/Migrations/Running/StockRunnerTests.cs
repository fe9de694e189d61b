using System.Reflection;
using FluentMigrator;
using FluentMigrator.Runner;
using FluentMigrator.Runner.Conventions;
using FluentMigrator.Runner.Initialization;
using FluentMigrator.Runner.Processors;
using FluentMigrator.Runner.VersionTableInfo;
using Tandem.Migrations;
using Tandem.Tests.Stock;

namespace Tandem.Tests;

/// <summary>The same app goes through FluentMigrator's runner and through Tandem's, each in a database of its own.</summary>
public sealed class StockRunnerTests
{
    private static readonly Type[] Types =
    [
        .. typeof(Catalogue)
            .Assembly.GetTypes()
            .Where(type =>
                type.Namespace?.StartsWith(typeof(Catalogue).Namespace!, StringComparison.Ordinal) == true
                && MigrationSet.IsMigrationType(type)
            ),
    ];

    private static readonly Type[] PublicTypes = Array.FindAll(Types, type => type.IsVisible);

    private static readonly Dictionary<string, Action<IServiceCollection>> Apps = new()
    {
        ["defaults"] = _ => { },
        ["a default schema"] = services =>
            services.AddSingleton<IConventionSet>(new DefaultConventionSet("shop", null)),
        ["one namespace"] = services =>
            services.Configure<TypeFilterOptions>(filter => filter.NestedNamespaces = false),
        ["a profile"] = services => services.Configure<RunnerOptions>(options => options.Profile = "demo"),
        ["tags"] = services =>
            services.Configure<RunnerOptions>(options =>
            {
                options.Tags = ["eu"];
                options.IncludeUntaggedMaintenances = false;
            }),
        ["a version table"] = services => services.ConfigureRunner(runner => runner.WithVersionTable(new History())),
        ["no quotes"] = services =>
            services.Configure<ProcessorOptions>(options => options.ProviderSwitches = "Force Quote=false"),
        ["an old generator"] = services =>
            services
                .ConfigureRunner(runner => runner.AddPostgres92())
                .Configure<SelectingProcessorAccessorOptions>(options =>
                    options.ProcessorId = ProcessorIdConstants.Postgres92
                ),
    };

    public static TheoryData<string> AppNames { get; } = [.. Apps.Keys];

    [Theory]
    [MemberData(nameof(AppNames))]
    public async Task Both_runners_leave_the_same_schema_rows_and_version_table(string app)
    {
        await using var stock = await MigrationFixture.StartAsync();
        await using var ours = await MigrationFixture.StartAsync();

        RunStock(stock, Apps[app]);
        ours.Services = CreateApp(ours, Apps[app]);
        await ours.UpAsync(PublicTypes);

        var expected = await DescribeAsync(stock);
        Assert.Equal(expected, await DescribeAsync(ours));

        // Each takes over from the other, and finds nothing to do.
        stock.Services = CreateApp(stock, Apps[app]);
        Assert.Empty(await stock.UpAsync(PublicTypes));
        RunStock(ours, Apps[app]);
        Assert.Equal(await DescribeAsync(stock), await DescribeAsync(ours));
    }

    [Fact]
    public async Task With_one_transaction_for_the_session_a_failure_keeps_nothing()
    {
        await using var db = await MigrationFixture.StartAsync();
        db.Services = CreateApp(db, services =>
            services.Configure<RunnerOptions>(options => options.TransactionPerSession = true)
        );
        await db.Database.Sql.ExecuteAsync("CREATE TABLE \"Audit\" ()");

        var failure = await Assert.ThrowsAsync<TandemException>(() =>
            db.UpAsync([typeof(Catalogue), typeof(Stock.Extras.Audit)])
        );

        Assert.StartsWith("5 Audit failed", failure.Message);
        Assert.Equal("1:Pending", await db.StatusAsync(typeof(Catalogue)));
        Assert.DoesNotContain(db.Lines, line => line.StartsWith("Applied 1 ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task What_is_not_supported_is_refused_by_name()
    {
        await using var db = await MigrationFixture.StartAsync();
        db.Services = CreateApp(db, services =>
        {
            services.ConfigureRunner(runner => runner.AsGlobalPreview());
            services.AddScoped<IVersionLoader>(_ => throw new NotSupportedException());
            services.AddSingleton(ReplacedRunnerParts.FindIn(services));
        });

        var refusal = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(Catalogue)]));

        Assert.Contains("ProcessorOptions.PreviewOnly and IVersionLoader,", refusal.Message);
        Assert.Contains(db.Lines, line => line.Contains("finds migrations in Tandem.Tests", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_internal_class_that_the_stock_runner_never_saw_runs_only_on_request()
    {
        await using var db = await MigrationFixture.StartAsync();
        RunStock(db, _ => { });
        Type[] atAdoption = [.. Types.Except([typeof(WrittenLater)])];

        Assert.Empty(await db.UpAsync(atAdoption));
        Assert.Equal([9], (await db.UpAsync(Types)).Select(status => status.Version));
        Assert.Equal(2, await db.Database.CountAsync("\"Products\""));
        Assert.Contains("8:Internal", await db.StatusAsync(Types));
        Assert.Contains(db.Lines, line => line.Contains("--include-internal", StringComparison.Ordinal));

        await db.UpAsync(Types, new Allowances { Internal = true });
        Assert.Equal(0, await db.Database.CountAsync("\"Products\""));
        Assert.DoesNotContain("Internal", await db.StatusAsync(Types));
    }

    [Fact]
    public async Task In_a_new_database_an_internal_class_runs()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(Catalogue));
        Assert.Single(await db.UpAsync([typeof(Catalogue), typeof(Abandoned)]));
    }

    [Fact]
    public async Task A_history_that_was_written_without_the_apps_conventions_goes_on_where_it_is()
    {
        await using var db = await MigrationFixture.StartAsync(typeof(Catalogue));
        db.Services = CreateApp(db, Apps["a default schema"]);

        Assert.Equal([2], (await db.UpAsync([typeof(Catalogue), typeof(Seeds)])).Select(status => status.Version));

        Assert.Equal(2, await db.Database.CountAsync("public.\"Products\""));
        Assert.Contains(db.Lines, line => line.Contains("are ignored", StringComparison.Ordinal));
    }

    private static ServiceProvider CreateApp(MigrationFixture db, Action<IServiceCollection> configure)
    {
        var services = new ServiceCollection()
            .AddFluentMigratorCore()
            .ConfigureRunner(runner =>
                runner
                    .AddPostgres()
                    .WithGlobalConnectionString(db.Database.Sql.DirectConnectionString)
                    .ScanIn(Assembly.GetExecutingAssembly())
                    .For.All()
            )
            .Configure<TypeFilterOptions>(filter =>
            {
                filter.Namespace = typeof(Catalogue).Namespace;
                filter.NestedNamespaces = true;
            });
        configure(services);
        return services.BuildServiceProvider();
    }

    private static void RunStock(MigrationFixture db, Action<IServiceCollection> configure)
    {
        using var app = CreateApp(db, configure);
        using var scope = app.CreateScope();
        scope.ServiceProvider.GetRequiredService<IMigrationRunner>().MigrateUp();
    }

    // The schema, and each table's rows without the time at which a version was applied.
    private static async Task<string> DescribeAsync(MigrationFixture db)
    {
        var lines = (await SchemaSnapshot.TakeAsync(db.Database.Sql)).Lines;
        foreach (
            var table in await db.Database.Sql.QueryAsync<string>(
                "SELECT format('%I.%I', schemaname, tablename) FROM pg_tables WHERE schemaname IN ('public', 'shop', 'meta')"
            )
        )
        {
            lines.AddRange(
                await db.Database.Sql.QueryAsync<string>(
                    $"SELECT @table || (to_jsonb(stored) - '{{AppliedOn, appliedon}}'::text[])::text FROM {table} AS stored",
                    new { table }
                )
            );
        }

        return string.Join('\n', lines.Order(StringComparer.Ordinal));
    }

    private sealed class History : IVersionTableMetaData
    {
        public bool OwnsSchema => true;

        public string SchemaName => "meta";

        public string TableName => "history";

        public string ColumnName => "number";

        public string DescriptionColumnName => "what";

        public string UniqueIndexName => "one_number";

        public string AppliedOnColumnName => "AppliedOn";

        public bool CreateWithPrimaryKey => false;
    }
}
