using System.Security.Cryptography;
using System.Text;
using FluentMigrator;
using FluentMigrator.Infrastructure;
using FluentMigrator.Runner;
using FluentMigrator.Runner.Conventions;
using FluentMigrator.Runner.Generators.Postgres;
using FluentMigrator.Runner.Infrastructure;
using FluentMigrator.Runner.VersionTableInfo;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Migrations that share a version table: Tandem's, or the app's. FluentMigrator turns them into SQL; running that is left to Tandem.</summary>
internal sealed class MigrationSet : IDisposable
{
    public const string Own = "tandem";
    public const string App = "app";

    private readonly ServiceProvider _migrator;
    private readonly IServiceProvider _services;
    private readonly RecordingProcessor _processor;

    /// <param name="scope"><see cref="Own"/> or <see cref="App"/>.</param>
    /// <param name="types">The migrations, and any version table and conventions of their own.</param>
    /// <param name="settings">Which tags apply, and how names are quoted.</param>
    /// <param name="appServices">For the migrations' constructors.</param>
    public MigrationSet(
        string scope,
        IReadOnlyList<Type> types,
        MigrationSettings settings,
        IServiceProvider? appServices = null
    )
    {
        var services = new ServiceCollection()
            .AddFluentMigratorCore()
            .ConfigureRunner(runner =>
                runner
                    .AddPostgres()
                    .WithGlobalConnectionString("Host=unused")
                    .ConfigureGlobalProcessorOptions(options =>
                        options.ProviderSwitches = $"Force Quote={settings.ForceQuote}"
                    )
                    .ScanIn([.. types.Select(type => type.Assembly).Distinct()])
                    .For.EmbeddedResources()
            );
        AddOwn<IConventionSet>(typeof(DefaultConventionSet));
        AddOwn<IVersionTableMetaData>(typeof(DefaultVersionTableMetaData));
        _migrator = services.BuildServiceProvider();
        _services = new Combined(_migrator, appServices);
        _processor = ActivatorUtilities.CreateInstance<RecordingProcessor>(_migrator);

        var known = types
            .Distinct()
            .Where(type =>
                DefaultMigrationRunnerConventions.Instance.HasRequestedTags(
                    type,
                    [.. settings.Tags],
                    includeUntagged: true
                )
            )
            .Select(KnownMigration.Of)
            .OfType<KnownMigration>()
            .OrderBy(migration => migration.Version)
            .ThenBy(migration => migration.Name, StringComparer.Ordinal)
            .ToList();
        Scope = scope;
        Migrations = known.FindAll(migration => migration.Version is not null);
        Maintenance = known.FindAll(migration => migration.Version is null);
        Constraints = new MigrationConstraints(settings, appServices);
        Table = new(scope, _migrator.GetRequiredService<IVersionTableMetaData>(), Quoter);
        if (Migrations.GroupBy(migration => migration.Version).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"{string.Join(" and ", twins.Select(twin => twin.Name))} have the same version, {twins.Key}. Give one of them another."
            );
        }

        void AddOwn<TContract>(Type usual) =>
            services.AddSingleton(typeof(TContract), provider =>
                ActivatorUtilities.CreateInstance(
                    new Combined(provider, appServices),
                    types.FirstOrDefault(Implements<TContract>) ?? usual
                )
            );
    }

    public string Scope { get; }

    /// <summary>Oldest first.</summary>
    public List<KnownMigration> Migrations { get; }

    public List<KnownMigration> Maintenance { get; }

    public VersionTable Table { get; }

    public MigrationConstraints Constraints { get; }

    public PostgresQuoter Quoter => _migrator.GetRequiredService<PostgresQuoter>();

    public static bool Concerns(Type type) =>
        KnownMigration.Of(type) is not null
        || Implements<IVersionTableMetaData>(type)
        || Implements<IConventionSet>(type);

    /// <summary>What a migration does to the database as it is now.</summary>
    public List<Step> StepsOf(
        KnownMigration migration,
        NpgsqlConnection connection,
        string connectionString,
        bool isDown = false
    )
    {
        _processor.AnswerFrom(connection);
        return Record(migration, connectionString, isDown);
    }

    /// <summary>What it does to a database that has all, or none, of what it asks about.</summary>
    public List<Step> StepsOf(KnownMigration migration, bool everythingExists)
    {
        _processor.AnswerAllWith(everythingExists);
        return Record(migration, null, isDown: false);
    }

    /// <summary>
    /// A hash of the SQL, so neither comments nor a rebuild change it. What differs from one call to the next is left out.
    /// Null for a migration that cannot be read without a database.
    /// </summary>
    public string? ChecksumOf(KnownMigration migration)
    {
        try
        {
            var stable = Statements().Zip(Statements(), (first, second) => first == second ? first : "?");
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', stable))), 0, 16);
        }
        catch (Exception)
        {
            return null;
        }

        List<string> Statements() =>
            [
                .. StepsOf(migration, false)
                    .Concat(StepsOf(migration, true))
                    .Select(step =>
                        step.Sql is null ? "callback" : SqlText.WithoutInstantsAndGuids(SqlText.Normalize(step.Sql))
                    ),
            ];
    }

    public void Dispose() => _migrator.Dispose();

    private static bool Implements<TContract>(Type type) => !type.IsAbstract && type.IsAssignableTo(typeof(TContract));

    private List<Step> Record(KnownMigration known, string? connectionString, bool isDown)
    {
        var migration = (IMigration)ActivatorUtilities.CreateInstance(_services, known.Type);
        var context = new MigrationContext(_processor, _migrator, connectionString);
        if (isDown)
        {
            migration.GetDownExpressions(context);
        }
        else
        {
            migration.GetUpExpressions(context);
        }

        _migrator
            .GetRequiredService<MigrationValidator>()
            .ApplyConventionsToAndValidateExpressions(migration, context.Expressions);
        return [.. context.Expressions.SelectMany(_processor.StepsOf)];
    }

    // The app's services come first: FluentMigrator's container would answer for any options or logger with empty ones.
    private sealed class Combined(IServiceProvider migrator, IServiceProvider? app)
        : IServiceProvider,
            IServiceProviderIsService
    {
        public object? GetService(Type serviceType) =>
            serviceType == typeof(IServiceProviderIsService)
                ? this
                : app?.GetService(serviceType) ?? migrator.GetService(serviceType);

        public bool IsService(Type serviceType) =>
            new[] { app, migrator }.Any(provider =>
                provider?.GetService<IServiceProviderIsService>()?.IsService(serviceType) == true
            );
    }
}
