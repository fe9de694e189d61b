using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>What a rehearsal needs to know about the database that the migrations are meant for.</summary>
/// <param name="SearchPath">With the user's name in place of <c>$user</c>, since the copy has another user.</param>
/// <param name="TimeZone">It decides whether a change to <c>timestamptz</c> rewrites a table.</param>
/// <param name="Tables">Its tables and views.</param>
/// <param name="Dump">The SQL that creates its schema, or null if pg_dump could not be used.</param>
internal sealed record RealDatabase(string SearchPath, string TimeZone, List<RealDatabase.Table> Tables, string? Dump)
{
    private const int LargeTableRows = 10_000;
    private const string LockWaitTimeout = "5s";

    private const string ListTables = """
        SELECT nspname::text AS schema, relname::text AS name, reltuples >= @LargeTableRows AS isLarge,
            has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT') AS isReadable
        FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE relkind IN ('r', 'p', 'f', 'v', 'm') AND nspname !~ '^pg_' AND nspname <> 'information_schema'
        """;

    // These would tie the copy to the real server's roles and disks, or to other servers.
    private static readonly string[] DumpOptions =
    [
        "--schema-only",
        "--no-owner",
        "--no-privileges",
        "--no-tablespaces",
        "--no-publications",
        "--no-subscriptions",
        "--no-security-labels",
        "--no-comments",
        "--no-password",
        "--encoding=UTF8",
        $"--lock-wait-timeout={LockWaitTimeout}",
    ];

    /// <param name="database">It is only read.</param>
    /// <param name="report">Is told why there is no dump.</param>
    public static async Task<RealDatabase> ReadAsync(Database database, Action<string> report)
    {
        await using var connection = await database.Unpooled.OpenAsync();
        var searchPath = await connection.QuerySingleAsync<string>(
            """SELECT replace(current_setting('search_path'), '"$user"', quote_ident(current_user))"""
        );
        var tables = (await connection.QueryAsync<Table>(ListTables, new { LargeTableRows })).AsList();
        var (dump, failure) = TryDump(
            connection,
            new NpgsqlConnectionStringBuilder(database.DirectConnectionString),
            tables
        );
        if (failure is not null)
        {
            report($"The schema is rebuilt from the applied migrations, because {failure}");
        }

        return new RealDatabase(searchPath, connection.Timezone, tables, dump);
    }

    private static (string? Dump, string? Failure) TryDump(
        NpgsqlConnection connection,
        NpgsqlConnectionStringBuilder settings,
        List<Table> tables
    )
    {
        var version = connection.PostgreSqlVersion.Major;
        if (PostgresInstallation.FindDump(version) is not { } program)
        {
            return (null, $"no pg_dump of version {version} or later is on the PATH or in a usual folder.");
        }

        // Hangfire's schema without Tandem's is left out, so that the copy can have both installed from the start.
        var excluded = tables
            .Where(table => !table.IsReadable)
            .Select(table => $"--exclude-table={table.Sql}")
            .ToList();
        if (!tables.Exists(table => table is { Schema: "tandem", Name: "schema_version" }))
        {
            excluded.Add("--exclude-schema=hangfire");
        }

        var folder = Directory.CreateTempSubdirectory("tandem-dump");
        try
        {
            var file = Path.Combine(folder.FullName, "schema.sql");
            var (exitCode, output) = ChildProcess.Run(
                program,
                [.. DumpOptions, .. excluded, $"--file={file}"],
                Environment.CurrentDirectory,
                VariablesFor(connection, settings)
            );
            return exitCode == 0
                ? (File.ReadAllText(file), null)
                : (null, $"pg_dump failed: {Redactor.Redact(output.Split('\n')[0])}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Other users of the machine can read a process's arguments, but not its environment.
    private static Dictionary<string, string?> VariablesFor(
        NpgsqlConnection connection,
        NpgsqlConnectionStringBuilder settings
    )
    {
        var variables = new Dictionary<string, string?>
        {
            ["PGHOST"] = connection.Host,
            ["PGPORT"] = Numbers.Format(connection.Port),
            ["PGDATABASE"] = connection.Database,
            ["PGUSER"] = connection.UserName,
            ["PGPASSWORD"] = settings.Password,
            ["PGPASSFILE"] = settings.Passfile,
            ["PGOPTIONS"] = settings.Options,
            ["PGCONNECT_TIMEOUT"] = Numbers.Format(settings.Timeout),
            ["PGSSLROOTCERT"] = settings.RootCertificate,
            ["PGSSLCERT"] = settings.SslCertificate,
            ["PGSSLKEY"] = settings.SslKey,
            ["PGSSLMODE"] = $"{settings.SslMode}"
                .ToLowerInvariant()
                .Replace("verify", "verify-", StringComparison.Ordinal),
        };
        return variables.ToDictionary(
            variable => variable.Key,
            variable => variable.Value ?? Environment.GetEnvironmentVariable(variable.Key)
        );
    }

    /// <summary>A table or a view. It is large from 10,000 rows on, by PostgreSQL's estimate.</summary>
    internal sealed record Table(string Schema, string Name, bool IsLarge, bool IsReadable)
    {
        public string Sql => $"{Relation.Quote(Schema)}.{Relation.Quote(Name)}";
    }
}
