using System.Security.Cryptography;
using System.Text;
using FluentMigrator;
using FluentMigrator.Infrastructure;
using FluentMigrator.Runner;
using FluentMigrator.Runner.Conventions;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.Processors.Postgres;
using FluentMigrator.Runner.VersionTableInfo;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Has FluentMigrator turn migrations into SQL, under one set of conventions. It runs none of that SQL.</summary>
internal sealed class StepReader : IDisposable
{
    private const int ChecksumBytes = 16;

    private readonly ServiceProvider _fluentMigrator;
    private readonly MigrationServices _migrationServices;
    private readonly RecordingProcessor _processor;

    /// <param name="scope">Whose migrations it reads.</param>
    /// <param name="types">The migrations, and any version table and conventions of their own.</param>
    /// <param name="settings">How names are quoted.</param>
    /// <param name="app">Its conventions, version table and generator come before those.</param>
    /// <param name="appServices">For the migrations' constructors.</param>
    public StepReader(
        string scope,
        IReadOnlyList<Type> types,
        MigrationSettings settings,
        AppRunner app,
        IServiceProvider? appServices
    )
    {
        _fluentMigrator = BuildFluentMigrator(types, settings.ForceQuote && app.ForceQuote, app, appServices);
        _migrationServices = new MigrationServices(_fluentMigrator, appServices);

        // The app's generator has its own quoting, which Tandem's setting must be able to switch off.
        var generator = (settings.ForceQuote ? app.Generator : null)
            ?? _fluentMigrator.GetRequiredService<Postgres15_0Generator>();
        _processor = ActivatorUtilities.CreateInstance<RecordingProcessor>(_fluentMigrator, generator);
        _processor.PoseAs(app.Processor ?? _fluentMigrator.GetRequiredService<Postgres15_0Processor>());

        var layout = _fluentMigrator.GetRequiredService<IVersionTableMetaData>();
        Table = new VersionTable(scope, layout, _fluentMigrator.GetRequiredService<PostgresQuoter>());
    }

    public VersionTable Table { get; }

    /// <summary>What a migration does to the database as it is now.</summary>
    public List<Step> StepsOf(
        MigrationDefinition migration,
        NpgsqlConnection connection,
        string connectionString,
        bool isDown = false
    )
    {
        _processor.AnswerFrom(connection);
        return RecordSteps(migration, connectionString, isDown);
    }

    /// <summary>
    /// What a migration may do, read without a database. It can ask whether tables and columns exist, so these are its
    /// steps if nothing does, followed by its steps if everything does.
    /// </summary>
    public List<Step> PossibleStepsOf(MigrationDefinition migration, bool isDown = false)
    {
        _processor.AnswerAllWith(exists: false);
        var ifNothingExists = RecordSteps(migration, connectionString: null, isDown);

        _processor.AnswerAllWith(exists: true);
        var ifEverythingExists = RecordSteps(migration, connectionString: null, isDown);

        return [.. ifNothingExists, .. ifEverythingExists];
    }

    /// <summary>
    /// A hash of the SQL, so neither comments nor a rebuild change it. Null for a migration that cannot be read without
    /// a database, or is environment-specific. It is stored, so the way it is computed must never change.
    /// </summary>
    public string? ChecksumOf(MigrationDefinition migration)
    {
        if (migration.IsEnvironmentSpecific)
        {
            return null;
        }

        try
        {
            // A statement that differs between two readings, as one with a random value does, is left out.
            var firstReading = StatementsToHash(migration);
            var secondReading = StatementsToHash(migration);
            var stable = firstReading.Zip(secondReading, (first, second) => first == second ? first : "?");

            var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', stable)));
            return Convert.ToHexStringLower(hash, 0, ChecksumBytes);
        }
        catch (Exception)
        {
            return null;
        }
    }

    public void Dispose() => _fluentMigrator.Dispose();

    private static ServiceProvider BuildFluentMigrator(
        IReadOnlyList<Type> types,
        bool forceQuote,
        AppRunner app,
        IServiceProvider? appServices
    )
    {
        var assemblies = types.Select(type => type.Assembly).Distinct().ToArray();
        var services = new ServiceCollection().AddFluentMigratorCore();
        services.ConfigureRunner(runner =>
        {
            runner.AddPostgres();
            runner.WithGlobalConnectionString("Host=unused");
            runner.ConfigureGlobalProcessorOptions(options => options.ProviderSwitches = $"Force Quote={forceQuote}");
            runner.ScanIn(assemblies).For.EmbeddedResources();
        });
        foreach (var resources in app.Resources)
        {
            services.AddSingleton(resources);
        }

        // FluentMigrator registers default conventions by itself. Those must not hide a class among the migrations.
        var included = types.Where(app.Includes).ToList();
        var conventionsType = included.Find(Implements<IConventionSet>);
        var hasOwnConventions = app.Conventions is not DefaultConventionSet || app.DefaultSchema is not null;
        var conventions = hasOwnConventions || conventionsType is null ? app.Conventions : null;
        services.AddSingleton(provider =>
            conventions ?? Create<IConventionSet>(conventionsType ?? typeof(DefaultConventionSet), provider)
        );

        var layoutType = included.Find(Implements<IVersionTableMetaData>);
        services.AddSingleton(provider => app.VersionTable ?? CreateLayout(provider));
        return services.BuildServiceProvider();

        T Create<T>(Type type, IServiceProvider provider) =>
            (T)ActivatorUtilities.CreateInstance(new MigrationServices(provider, appServices), type);

        IVersionTableMetaData CreateLayout(IServiceProvider provider) =>
            layoutType is null
                ? ActivatorUtilities.CreateInstance<DefaultVersionTableMetaData>(provider)
                : Create<IVersionTableMetaData>(layoutType, provider);
    }

    private static bool Implements<TContract>(Type type) => !type.IsAbstract && type.IsAssignableTo(typeof(TContract));

    private List<string> StatementsToHash(MigrationDefinition migration) =>
        PossibleStepsOf(migration).ConvertAll(step => step.StableSql ?? "callback");

    private List<Step> RecordSteps(MigrationDefinition definition, string? connectionString, bool isDown)
    {
        var migration = (IMigration)ActivatorUtilities.CreateInstance(_migrationServices, definition.Type);
        var context = new MigrationContext(_processor, _fluentMigrator, connectionString);
        if (isDown)
        {
            migration.GetDownExpressions(context);
        }
        else
        {
            migration.GetUpExpressions(context);
        }

        var validator = _fluentMigrator.GetRequiredService<MigrationValidator>();
        validator.ApplyConventionsToAndValidateExpressions(migration, context.Expressions);
        return [.. context.Expressions.SelectMany(_processor.StepsOf)];
    }
}
