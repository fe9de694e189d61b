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

/// <summary>
/// Migrations that share a version table: Tandem's, or the app's. FluentMigrator only turns them into SQL, and Tandem
/// runs it.
/// </summary>
internal sealed class MigrationSet : IDisposable
{
    public const string TandemScope = "tandem";
    public const string AppScope = "app";

    private const int ChecksumBytes = 16;

    private readonly ServiceProvider _fluentMigrator;
    private readonly MigrationServices _migrationServices;
    private readonly RecordingProcessor _processor;

    /// <param name="scope"><see cref="TandemScope"/> or <see cref="AppScope"/>.</param>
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
        _fluentMigrator = BuildFluentMigrator(types, settings, appServices);
        _migrationServices = new MigrationServices(_fluentMigrator, appServices);
        _processor = ActivatorUtilities.CreateInstance<RecordingProcessor>(_fluentMigrator);

        var definitions = FindDefinitions(types, [.. settings.Tags]);
        Scope = scope;
        Migrations = definitions.FindAll(migration => migration.Version is not null);
        Maintenance = definitions.FindAll(migration => migration.Version is null);
        Constraints = new MigrationConstraints(settings, appServices);
        Table = new VersionTable(scope, _fluentMigrator.GetRequiredService<IVersionTableMetaData>(), Quoter);
        RequireUniqueVersions(Migrations);
    }

    /// <summary>Whose migrations these are. It is stored with their checksums.</summary>
    public string Scope { get; }

    /// <summary>Oldest first.</summary>
    public List<MigrationDefinition> Migrations { get; }

    public List<MigrationDefinition> Maintenance { get; }

    public VersionTable Table { get; }

    public MigrationConstraints Constraints { get; }

    public PostgresQuoter Quoter => _fluentMigrator.GetRequiredService<PostgresQuoter>();

    /// <summary>
    /// Whether the type belongs in a set: a migration, a version table's layout or a set of conventions.
    /// </summary>
    public static bool IsMigrationType(Type type) =>
        MigrationDefinition.Of(type) is not null
        || Implements<IVersionTableMetaData>(type)
        || Implements<IConventionSet>(type);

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
    public List<Step> PossibleStepsOf(MigrationDefinition migration)
    {
        _processor.AnswerAllWith(exists: false);
        var ifNothingExists = RecordSteps(migration, connectionString: null, isDown: false);

        _processor.AnswerAllWith(exists: true);
        var ifEverythingExists = RecordSteps(migration, connectionString: null, isDown: false);

        return [.. ifNothingExists, .. ifEverythingExists];
    }

    /// <summary>
    /// A hash of the SQL, so neither comments nor a rebuild change it. Null for a migration that cannot be read without
    /// a database. It is stored, so the way it is computed must never change.
    /// </summary>
    public string? ChecksumOf(MigrationDefinition migration)
    {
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
        MigrationSettings settings,
        IServiceProvider? appServices
    )
    {
        var assemblies = types.Select(type => type.Assembly).Distinct().ToArray();
        var services = new ServiceCollection().AddFluentMigratorCore();
        services.ConfigureRunner(runner =>
        {
            runner.AddPostgres();
            runner.WithGlobalConnectionString("Host=unused");
            runner.ConfigureGlobalProcessorOptions(options =>
                options.ProviderSwitches = $"Force Quote={settings.ForceQuote}"
            );
            runner.ScanIn(assemblies).For.EmbeddedResources();
        });
        AddCustomOrDefault<IConventionSet, DefaultConventionSet>(services, types, appServices);
        AddCustomOrDefault<IVersionTableMetaData, DefaultVersionTableMetaData>(services, types, appServices);
        return services.BuildServiceProvider();
    }

    private static void AddCustomOrDefault<TContract, TDefault>(
        IServiceCollection services,
        IReadOnlyList<Type> types,
        IServiceProvider? appServices
    )
    {
        var implementation = types.FirstOrDefault(Implements<TContract>) ?? typeof(TDefault);
        services.AddSingleton(typeof(TContract), provider =>
            ActivatorUtilities.CreateInstance(new MigrationServices(provider, appServices), implementation)
        );
    }

    private static bool Implements<TContract>(Type type) => !type.IsAbstract && type.IsAssignableTo(typeof(TContract));

    private static List<MigrationDefinition> FindDefinitions(IReadOnlyList<Type> types, string[] tags)
    {
        var conventions = DefaultMigrationRunnerConventions.Instance;
        return types
            .Distinct()
            .Where(type => conventions.HasRequestedTags(type, tags, includeUntagged: true))
            .Select(MigrationDefinition.Of)
            .OfType<MigrationDefinition>()
            .OrderBy(migration => migration.Version)
            .ThenBy(migration => migration.Name, StringComparer.Ordinal)
            .ToList();
    }

    private static void RequireUniqueVersions(List<MigrationDefinition> migrations)
    {
        var duplicates = migrations.GroupBy(migration => migration.Version).FirstOrDefault(group => group.Count() > 1);
        if (duplicates is null)
        {
            return;
        }

        var names = string.Join(" and ", duplicates.Select(migration => migration.Name));
        throw new TandemException(
            ErrorCodes.MigrationRefused,
            $"{names} have the same version, {duplicates.Key}. Give one of them another."
        );
    }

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
