using FluentMigrator.Runner;
using FluentMigrator.Runner.Conventions;
using FluentMigrator.Runner.Infrastructure;
using FluentMigrator.Runner.VersionTableInfo;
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

    private static readonly Type[] SettingContracts =
    [
        typeof(IVersionTableMetaData),
        typeof(IConventionSet),
        typeof(IMigrationRunnerConventions),
    ];

    private readonly StepReader _appReader;

    // Release 0.1.0 read migrations without what the app's services say, and what it has stored must stay valid.
    private readonly Lazy<StepReader> _plainReader;
    private StepReader _reader;

    /// <param name="scope"><see cref="TandemScope"/> or <see cref="AppScope"/>.</param>
    /// <param name="types">The migrations, and any version table and conventions of their own.</param>
    /// <param name="settings">Which tags apply, and how names are quoted.</param>
    /// <param name="appServices">For the migrations' constructors, and for the app's FluentMigrator options.</param>
    public MigrationSet(
        string scope,
        IReadOnlyList<Type> types,
        MigrationSettings settings,
        IServiceProvider? appServices = null
    )
    {
        Scope = scope;
        App = new AppRunner(appServices);
        _appReader = new StepReader(scope, types, settings, App, appServices);
        _plainReader = new Lazy<StepReader>(() => new StepReader(scope, types, settings, AppRunner.None, appServices));
        _reader = _appReader;

        string[] tags = settings.Tags.Count > 0 ? [.. settings.Tags] : App.Options.Tags ?? [];
        var definitions = types.Distinct().Select(MigrationDefinition.Of).OfType<MigrationDefinition>().ToList();
        Migrations = Choose(
            definitions.Where(migration => migration.Version is not null),
            tags,
            App.Options.IncludeUntaggedMigrations
        );
        Maintenance = Choose(
            definitions.Where(migration => migration.Stage is not null),
            tags,
            App.Options.IncludeUntaggedMaintenances
        );
        Profiles = definitions.FindAll(migration =>
            migration.Profile is { Length: > 0 } name && name == App.Options.Profile
        );
        Constraints = new MigrationConstraints(App.Options, tags);
        Unsupported = App.FindUnsupported(types);
        RequireUniqueVersions(Migrations);
    }

    /// <summary>Whose migrations these are. It is stored with their checksums.</summary>
    public string Scope { get; }

    public AppRunner App { get; }

    /// <summary>Oldest first.</summary>
    public List<MigrationDefinition> Migrations { get; }

    public List<MigrationDefinition> Maintenance { get; }

    /// <summary>Those of the profile that the app has chosen.</summary>
    public List<MigrationDefinition> Profiles { get; }

    public MigrationConstraints Constraints { get; }

    /// <summary>The app's FluentMigrator settings that Tandem cannot follow.</summary>
    public List<string> Unsupported { get; }

    public VersionTable Table => _reader.Table;

    /// <summary>The version table that the app's services ask for, if <see cref="FollowHistoryAsync"/> has kept another.</summary>
    public VersionTable? IgnoredTable => _reader == _appReader ? null : _appReader.Table;

    /// <summary>Whether the type belongs in a set: a migration, a version table's layout or a set of conventions.</summary>
    public static bool IsMigrationType(Type type) =>
        MigrationDefinition.Of(type) is not null
        || (!type.IsAbstract && Array.Exists(SettingContracts, type.IsAssignableTo));

    /// <inheritdoc cref="StepReader.StepsOf"/>
    public List<Step> StepsOf(
        MigrationDefinition migration,
        NpgsqlConnection connection,
        string connectionString,
        bool isDown = false
    ) => _reader.StepsOf(migration, connection, connectionString, isDown);

    /// <inheritdoc cref="StepReader.PossibleStepsOf"/>
    public List<Step> PossibleStepsOf(MigrationDefinition migration, bool isDown = false) =>
        _reader.PossibleStepsOf(migration, isDown);

    /// <inheritdoc cref="StepReader.ChecksumOf"/>
    public string? ChecksumOf(MigrationDefinition migration) => _reader.ChecksumOf(migration);

    /// <summary>Whether a stored checksum is the one that the migration has without the app's FluentMigrator services.</summary>
    public bool HasPlainChecksum(MigrationDefinition migration, string stored) =>
        _plainReader.Value.ChecksumOf(migration) == stored;

    /// <summary>
    /// Goes on without the app's FluentMigrator services if Tandem has migrated this database so before, and they name
    /// another version table. With that table, every migration would run a second time.
    /// </summary>
    public async Task FollowHistoryAsync(NpgsqlConnection connection)
    {
        if (Scope != AppScope || _plainReader.Value.Table.Name == _appReader.Table.Name)
        {
            return;
        }

        var checksums = await ChecksumTable.ReadAsync(connection, Scope);
        if (checksums.Count == 0 || !await HasVersionsAsync(_plainReader.Value.Table))
        {
            return;
        }

        // Both tables have them if FluentMigrator's runner has run too. Then the checksums tell which one Tandem used.
        if (!await HasVersionsAsync(_appReader.Table) || Migrations.Exists(WasReadPlainly))
        {
            _reader = _plainReader.Value;
        }

        async Task<bool> HasVersionsAsync(VersionTable table) =>
            (await table.ReadAsync(connection)).Count(row => row.Checksum is not null) == checksums.Count;

        bool WasReadPlainly(MigrationDefinition migration) =>
            checksums.TryGetValue(migration.Version!.Value, out var stored)
            && stored != _appReader.ChecksumOf(migration)
            && HasPlainChecksum(migration, stored);
    }

    public void Dispose()
    {
        _appReader.Dispose();
        if (_plainReader.IsValueCreated)
        {
            _plainReader.Value.Dispose();
        }

        App.Dispose();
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

    private List<MigrationDefinition> Choose(
        IEnumerable<MigrationDefinition> migrations,
        string[] tags,
        bool includeUntagged
    ) =>
        migrations
            .Where(migration => App.Includes(migration.Type))
            .Where(migration =>
                DefaultMigrationRunnerConventions.Instance.HasRequestedTags(migration.Type, tags, includeUntagged)
            )
            .OrderBy(migration => migration.Version)
            .ThenBy(migration => migration.Name, StringComparer.InvariantCulture)
            .ToList();
}
