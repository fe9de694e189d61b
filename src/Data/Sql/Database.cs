using Dapper;
using Npgsql;

namespace Tandem.Data;

/// <summary>A node's connections to PostgreSQL.</summary>
internal sealed class Database : ISqlSession, IDisposable
{
    /// <summary>How many connections a node holds at most, apart from those of <see cref="Shared"/>.</summary>
    public const int OwnConnections = 6;

    private readonly Lazy<NpgsqlConnectionStringBuilder> _settings;
    private readonly Lazy<string> _connectionString;
    private readonly AppDataSource? _appSource;

    public Database(Func<string> connectionString)
        : this(connectionString, appSource: null) { }

    /// <summary>Shares the app's pool, and opens its other connections with the same settings and credentials.</summary>
    public Database(NpgsqlDataSource source)
        : this(() => source.ConnectionString, new AppDataSource(source)) { }

    private Database(Func<string> connectionString, AppDataSource? appSource)
    {
        _appSource = appSource;
        _connectionString = new Lazy<string>(connectionString);
        _settings = new Lazy<NpgsqlConnectionStringBuilder>(() =>
            ConnectionStrings.Parse(_connectionString.Value, Origin)
        );
        Shared = appSource?.AsPool(Sessions) ?? CreatePool("shared", () => _settings.Value);
        Reserved = CreatePool("reserved", () => InternalPoolSettings(maxConnections: 3));
        Claims = CreatePool("claims", () => InternalPoolSettings(maxConnections: 1));
        Writes = CreatePool("writes", () => InternalPoolSettings(maxConnections: 1));
        Unpooled = CreatePool("unpooled", UnpooledSettings);
        Migrations = CreatePool("migrations", MigrationSettings);
        ForScopes = Shared;
    }

    public Sessions Sessions { get; } = new();

    /// <summary>For requests and handlers, sized by the connection string.</summary>
    public ConnectionPool Shared { get; }

    /// <summary>
    /// For the unit of work of a scope. It is <see cref="Shared"/>, unless a <c>DbContext</c> needs connections of its
    /// own kind, such as with mapped enums.
    /// </summary>
    public ConnectionPool ForScopes { get; set; }

    /// <summary>For leases and background loops, which go on however busy the app keeps <see cref="Shared"/>.</summary>
    public ConnectionPool Reserved { get; }

    /// <summary>
    /// One connection for the job dispatcher's claims. One backend that runs one statement over and over is faster
    /// than several that take turns.
    /// </summary>
    public ConnectionPool Claims { get; }

    /// <summary>One connection for the workers' batched state changes, for the same reason.</summary>
    public ConnectionPool Writes { get; }

    /// <summary>For connections that carry session state: the monitor, and advisory locks.</summary>
    public ConnectionPool Unpooled { get; }

    /// <summary>Like <see cref="Unpooled"/>, but a command has no time limit unless it sets one.</summary>
    public ConnectionPool Migrations { get; }

    /// <summary>Whether a pooler such as PgBouncer stands in between. Known after <see cref="CheckAsync"/>.</summary>
    public bool IsBehindPooler { get; private set; }

    public int PoolSize => _appSource?.MaxPoolSize ?? _settings.Value.MaxPoolSize;

    /// <summary>For a migration or a library that opens connections itself. It holds the password.</summary>
    public string DirectConnectionString =>
        new NpgsqlConnectionStringBuilder(_settings.Value.ConnectionString)
        {
            Password = _appSource?.ReadPassword() ?? _settings.Value.Password,
            Pooling = false,
            MaxAutoPrepare = 0,
            CommandTimeout = 0,
        }.ConnectionString;

    /// <summary>Where the connection string came from. Known once it has been read, as for <see cref="Address"/>.</summary>
    public string Origin { get; set; } = ConnectionStrings.DefaultOrigin;

    public string Address => ConnectionStrings.Describe(_settings.Value);

    private ConnectionPool[] Pools => [Shared, ForScopes, Reserved, Claims, Writes, Unpooled, Migrations];

    public ValueTask<BorrowedConnection> BorrowAsync() => Shared.BorrowAsync();

    public BorrowedConnection Borrow() => Shared.Borrow();

    /// <summary>Connects once, detects a pooler, and turns a failure into a message with its remedy.</summary>
    public async Task CheckAsync(bool needsWrites = false)
    {
        try
        {
            await using var connection = await Unpooled.OpenAsync();
            await InspectAsync(connection);
            if (needsWrites)
            {
                await ServerStore.RequireWritableAsync(Reserved);
            }
        }
        catch (NpgsqlException exception)
        {
            throw new TandemException(
                DatabaseErrors.CodeOf(exception),
                $"Cannot use PostgreSQL at {Address}: {DescribeFailure(exception)}.",
                exception
            );
        }
    }

    /// <summary>
    /// A closed connection from the pool that the app's own code gets for the same connection string. Npgsql joins two
    /// connections to a <c>TransactionScope</c> without a prepared transaction only if they come from one pool.
    /// </summary>
    public NpgsqlConnection CreateConnectionAsApp()
    {
        try
        {
            return _appSource is null
                ? new NpgsqlConnection(_connectionString.Value)
                : Shared.Source.CreateConnection();
        }
        catch (ArgumentException)
        {
            // Npgsql does not read this form, such as a URL, so the app cannot be using it.
            return Shared.Source.CreateConnection();
        }
    }

    /// <summary>Closes the idle connections, which are dead after PostgreSQL has restarted.</summary>
    public void ClearPools()
    {
        foreach (var pool in Pools)
        {
            pool.Clear();
        }
    }

    public void Dispose()
    {
        foreach (var pool in Pools)
        {
            pool.Dispose();
        }
    }

    private ConnectionPool CreatePool(string name, Func<NpgsqlConnectionStringBuilder> settings) =>
        new(name, Sessions, () =>
        {
            var builder = new NpgsqlDataSourceBuilder(settings().ConnectionString) { Name = name };
            _appSource?.LendCredentialsTo(builder);
            Sessions.SetUpSessionsOf(builder);
            return builder.Build();
        });

    private async Task InspectAsync(NpgsqlConnection connection)
    {
        IsBehindPooler = SessionSetup.IsPooled(
            connection,
            await connection.ExecuteScalarAsync<int>(SessionSetup.Inspect)
        );
        Sessions.HasUnsafeDefaults = await connection.ExecuteScalarAsync<bool>(SessionSetup.HasUnsafeDefaults);

        // Behind a pooler, a prepared statement may be missing from the next backend. The user's own setting is kept.
        if (IsBehindPooler && _settings.Value.MaxAutoPrepare == ConnectionStrings.DefaultMaxAutoPrepare)
        {
            _settings.Value.MaxAutoPrepare = 0;
        }
    }

    private string DescribeFailure(NpgsqlException exception) =>
        exception switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
                $"it refused the password of the user '{_settings.Value.Username}'",
            PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } =>
                "that database does not exist; create it with createdb",
            PostgresException refusal => refusal.MessageText,
            _ => exception.GetBaseException().Message.TrimEnd('.'),
        };

    private NpgsqlConnectionStringBuilder InternalPoolSettings(int maxConnections) =>
        new(_settings.Value.ConnectionString)
        {
            MinPoolSize = 0,
            MaxPoolSize = maxConnections,
            Multiplexing = false,
            Enlist = false,
        };

    private NpgsqlConnectionStringBuilder MigrationSettings() =>
        new(UnpooledSettings().ConnectionString) { CommandTimeout = 0 };

    private NpgsqlConnectionStringBuilder UnpooledSettings() =>
        new(_settings.Value.ConnectionString)
        {
            Pooling = false,
            Enlist = false,
            Multiplexing = false,
            KeepAlive = 10,
            MaxAutoPrepare = 0,
        };
}
