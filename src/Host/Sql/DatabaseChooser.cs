namespace Tandem.Host;

/// <summary>Decides which database the node uses, and can say why.</summary>
/// <remarks>The cluster is a parameter so that it is created before the pools, and therefore disposed after them.</remarks>
internal sealed partial class DatabaseChooser(
    PrivateCluster cluster,
    IConfiguration configuration,
    IServiceProvider services,
    ILogger<DatabaseChooser> logger
)
{
    public const string Section = "ConnectionStrings";
    public const string DefaultName = "Postgres";

    /// <summary>Where a warning goes instead of the log. A command keeps its standard output for its result.</summary>
    public TextWriter? Warnings { get; set; }

    private Database Chosen => services.GetRequiredService<Database>();

    /// <summary>Nothing is read or started until the database is first used.</summary>
    public Database Choose()
    {
        var registration = services.GetService<DatabaseRegistration>();
        if (registration?.FindDataSource is { } findDataSource)
        {
            return new Database(findDataSource(services)) { Origin = "the app's data source" };
        }

        return new Database(() => registration?.ConnectionString is { } name ? Require(name) : FindDefault());
    }

    /// <summary>False if the first use would create a private cluster, or fail for want of a connection string.</summary>
    public bool HasDatabase()
    {
        var registration = services.GetService<DatabaseRegistration>();
        if (registration?.ConnectionString is { } nameOrString)
        {
            return IsConnectionString(nameOrString) || Find(nameOrString) is not null;
        }

        return registration?.FindDataSource is not null
            || Find(DefaultName) is not null
            || services.GetRequiredService<HangfireSetup>().AppStorage is not null
            || Directory.Exists(cluster.Directory);
    }

    private static bool IsConnectionString(string text) =>
        text.Contains('=') || text.Contains("://", StringComparison.Ordinal);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Warning}")]
    private static partial void LogWarning(ILogger logger, string warning);

    private string Require(string nameOrString)
    {
        if (IsConnectionString(nameOrString))
        {
            Chosen.Origin = "UseConnectionString";
            return nameOrString;
        }

        if (Find(nameOrString) is { } connectionString)
        {
            return connectionString;
        }

        var others = configuration
            .GetSection(Section)
            .GetChildren()
            .Where(other => !string.IsNullOrWhiteSpace(other.Value));
        var suggestions = Spelling.Suggest(nameOrString, others.Select(other => other.Key));
        throw new TandemException(
            ErrorCodes.InvalidSettings,
            $"{Section}:{nameOrString}, which UseConnectionString names, is missing or empty.{Spelling.DidYouMean(suggestions)}"
        );
    }

    private string? Find(string name)
    {
        Chosen.Origin = $"{Section}:{name}";
        var connectionString = SecretFiles.Resolve(configuration, Section)[name];
        return string.IsNullOrWhiteSpace(connectionString) ? null : connectionString;
    }

    private string FindDefault()
    {
        if (Find(DefaultName) is { } connectionString)
        {
            return connectionString;
        }

        if (services.GetRequiredService<HangfireSetup>().AppStorage?.ReadConnectionString() is { } ofHangfire)
        {
            Chosen.Origin = "UsePostgreSqlStorage";
            return ofHangfire;
        }

        Chosen.Origin = $"a private cluster in {cluster.Directory}";
        var signs = DatabaseSigns.Find(configuration, services);
        if (signs.Count > 0)
        {
            Warn(
                $"Tandem keeps its jobs and state in {Chosen.Origin}, although {string.Join(", and ", signs)}. "
                    + $"To use a database of yours, set {Section}:{DefaultName}, "
                    + "or call UseConnectionString or UseDataSource inside AddTandem."
            );
        }

        return cluster.Start();
    }

    private void Warn(string warning)
    {
        if (Warnings is null)
        {
            LogWarning(logger, warning);
            return;
        }

        Warnings.WriteLine($"warning: {warning}");
    }
}
