using Npgsql;

namespace Tandem.Data;

/// <summary>A node's connections to PostgreSQL.</summary>
internal sealed class Database : ISqlSession, IDisposable
{
    private readonly Lazy<NpgsqlConnectionStringBuilder> _settings;

    public Database(Func<string> connectionString)
    {
        _settings = new(() => ConnectionStrings.Parse(connectionString()));
        Shared = new("shared", () => _settings.Value);
        Reserved = new("reserved", () => Private(connections: 3));
        Claims = new("claims", () => Private(connections: 1));
        Writes = new("writes", () => Private(connections: 1));
        Unpooled = new("unpooled", () => new(_settings.Value.ConnectionString)
            {
                Pooling = false,
                Enlist = false,
                KeepAlive = 10,
                MaxAutoPrepare = 0,
            });
    }

    /// <summary>For requests and handlers, sized by the connection string.</summary>
    public ConnectionPool Shared { get; }

    /// <summary>For leases and background loops, which go on however busy the app keeps <see cref="Shared"/>.</summary>
    public ConnectionPool Reserved { get; }

    /// <summary>For the dispatcher alone. One backend that runs one statement over and over is faster than several that take turns.</summary>
    public ConnectionPool Claims { get; }

    /// <summary>The same for the workers' merged state changes.</summary>
    public ConnectionPool Writes { get; }

    /// <summary>For connections that carry session state: the listener and the migration lock.</summary>
    public ConnectionPool Unpooled { get; }

    /// <summary>Whether a pooler such as PgBouncer stands in between. Known after <see cref="CheckAsync"/>.</summary>
    public bool IsBehindPooler { get; private set; }

    public int PoolSize => _settings.Value.MaxPoolSize;

    /// <summary>For a library that opens connections itself. It holds the password.</summary>
    public string DirectConnectionString =>
        new NpgsqlConnectionStringBuilder(_settings.Value.ConnectionString)
        {
            Pooling = false,
            MaxAutoPrepare = 0,
        }.ConnectionString;

    public string Address => ConnectionStrings.Describe(_settings.Value);

    private ConnectionPool[] Pools => [Shared, Reserved, Claims, Writes, Unpooled];

    public ValueTask<BorrowedConnection> BorrowAsync() => Shared.BorrowAsync();

    public BorrowedConnection Borrow() => Shared.Borrow();

    /// <summary>Connects once, and turns a failure into a message with its remedy.</summary>
    public async Task CheckAsync()
    {
        try
        {
            // A pooler makes up the process id that it greets a client with. A statement that was prepared through one may be missing from the next backend.
            await using var connection = await Unpooled.OpenAsync();
            IsBehindPooler =
                await Dapper.SqlMapper.ExecuteScalarAsync<int>(connection, "SELECT pg_backend_pid()")
                != connection.ProcessID;
            if (IsBehindPooler && _settings.Value.MaxAutoPrepare == ConnectionStrings.UsualPrepared)
            {
                _settings.Value.MaxAutoPrepare = 0;
            }
        }
        catch (NpgsqlException exception)
        {
            var user = _settings.Value.Username;
            var reason = exception switch
            {
                PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
                    $"it refused the password of the user '{user}'",
                PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } =>
                    "that database does not exist; create it with createdb",
                PostgresException refusal => refusal.MessageText,
                _ => exception.GetBaseException().Message.TrimEnd('.'),
            };
            throw new TandemException(
                DatabaseErrors.CodeOf(exception),
                $"Cannot use PostgreSQL at {Address}: {reason}.",
                exception
            );
        }
    }

    public Task PingAsync() => Reserved.ExecuteAsync("SELECT 1");

    /// <summary>Closes the idle connections, which are dead after PostgreSQL has restarted.</summary>
    public void ClearPools() => Array.ForEach(Pools, pool => pool.Clear());

    public void Dispose() => Array.ForEach(Pools, pool => pool.Dispose());

    private NpgsqlConnectionStringBuilder Private(int connections) =>
        new(_settings.Value.ConnectionString)
        {
            MinPoolSize = 0,
            MaxPoolSize = connections,
            Enlist = false,
        };
}
