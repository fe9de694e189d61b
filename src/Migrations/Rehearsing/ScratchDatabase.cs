using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>An empty database for one rehearsal, and a role of the same name that owns it and has no other rights.</summary>
/// <remarks>
/// Migrations sign in as that role. So it is PostgreSQL that keeps them from the rest of the server, whatever a block, a
/// function or a callback tries.
/// </remarks>
internal sealed partial class ScratchDatabase : IAsyncDisposable
{
    private const int PasswordLength = 48;
    private const int SuffixLength = 8;

    // Without sequential scans, a table is scanned only if no index can serve, even while it is empty.
    private const string SessionOptions =
        "-c enable_seqscan=off -c jit=off -c synchronous_commit=off -c statement_timeout=30s";

    // The name has the time of creation, so that a later check can remove what a killed one has left.
    private const string ListAbandoned = """
        SELECT rolname::text FROM pg_roles
        WHERE substring(rolname FROM '^tandem_check_(\d+)_[0-9a-f]+$')::numeric < extract(epoch FROM now() - interval '1 hour')
          AND pg_has_role(oid, 'MEMBER')
          AND NOT EXISTS (SELECT FROM pg_stat_activity WHERE datname = rolname)
        """;

    private readonly Database _server;
    private readonly string _name;
    private readonly Lazy<NpgsqlDataSource> _source;

    private ScratchDatabase(Database server, string name, string connectionString)
    {
        _server = server;
        _name = name;
        ConnectionString = connectionString;
        _source = new Lazy<NpgsqlDataSource>(() =>
            new NpgsqlDataSourceBuilder(connectionString).UseLoggerFactory(Commands).Build()
        );
    }

    public string ConnectionString { get; }

    /// <summary>Sees the commands of the connections that <see cref="OpenAsync"/> gives.</summary>
    public CommandRecorder Commands { get; } = new();

    /// <param name="server">Its user needs <c>CREATEDB</c> and <c>CREATEROLE</c>.</param>
    /// <param name="real">Its session's settings are copied. Null leaves the server's defaults.</param>
    public static async Task<ScratchDatabase> CreateAsync(Database server, RealDatabase? real)
    {
        await using var admin = await server.Migrations.OpenAsync();
        foreach (var abandoned in await admin.QueryAsync<string>(ListAbandoned))
        {
            await DropAsync(admin, abandoned);
        }

        var now = await admin.ExecuteScalarAsync<long>("SELECT extract(epoch FROM now())::bigint");
        var name =
            $"tandem_check_{Numbers.Format(now)}_{RandomNumberGenerator.GetHexString(SuffixLength, lowercase: true)}";
        var password = RandomNumberGenerator.GetHexString(PasswordLength);
        var settings = new NpgsqlConnectionStringBuilder(server.DirectConnectionString)
        {
            Database = name,
            Username = name,
            Password = password,
            Passfile = null,
            SearchPath = real?.SearchPath,
            Timezone = real?.TimeZone,
            Options = SessionOptions,
            Multiplexing = false,
            Enlist = false,
        };

        await admin.ExecuteAsync($"CREATE ROLE {name} LOGIN PASSWORD '{password}'; GRANT {name} TO CURRENT_USER");
        var scratch = new ScratchDatabase(server, name, settings.ConnectionString);
        try
        {
            await admin.ExecuteAsync($"CREATE DATABASE {name} OWNER {name} TEMPLATE template0");

            // A pooler or pg_hba.conf may not let the new role in.
            await using var connection = await scratch.OpenAsync();
            return scratch;
        }
        catch (Exception)
        {
            await scratch.DisposeAsync();
            throw;
        }
    }

    /// <summary>Whether the statement creates or updates an extension that cannot call other databases, servers or programs.</summary>
    public static bool IsLocalExtension(string statement)
    {
        var words = SqlText.Normalize(statement);
        return Extension().IsMatch(words) && !RemoteExtension().IsMatch(words);
    }

    public ValueTask<NpgsqlConnection> OpenAsync() => _source.Value.OpenConnectionAsync();

    /// <summary>Runs a statement that <see cref="IsLocalExtension"/> as the server's user, since many need more than an owner.</summary>
    public async Task RunAsAdminAsync(string statement)
    {
        var settings = new NpgsqlConnectionStringBuilder(_server.DirectConnectionString) { Database = _name };
        await using var admin = new NpgsqlConnection(settings.ConnectionString);
        await admin.OpenAsync();
        await admin.ExecuteAsync(statement);
    }

    public async ValueTask DisposeAsync()
    {
        if (_source.IsValueCreated)
        {
            await _source.Value.DisposeAsync();
        }

        await using var admin = await _server.Migrations.OpenAsync();
        await DropAsync(admin, _name);
    }

    private static async Task DropAsync(NpgsqlConnection admin, string name)
    {
        await admin.ExecuteAsync($"DROP DATABASE IF EXISTS {name} WITH (FORCE)");
        await admin.ExecuteAsync($"DROP ROLE IF EXISTS {name}");
    }

    [GeneratedRegex(
        @"^(?:CREATE|ALTER|DROP|COMMENT ON) EXTENSION\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Extension();

    [GeneratedRegex(
        @"\b(?:dblink|\w+_fdw|wrappers|http|pg_net|pg_cron|pg_background|pglogical|adminpack|plsh|pl\w+u|aws_\w+|azure_\w+|google_\w+)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RemoteExtension();
}
