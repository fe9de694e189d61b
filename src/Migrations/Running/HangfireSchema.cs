using Dapper;
using Hangfire.PostgreSql;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Hangfire's own tables. Its installer takes no lock, so it is called under the runner's.</summary>
internal static class HangfireSchema
{
    // The version of Hangfire.PostgreSql's schema that Tandem's own statements are written against.
    public const int Version = 23;

    public static async Task<bool> IsInstalledAsync(NpgsqlConnection connection) =>
        await connection.ExecuteScalarAsync<bool>("SELECT to_regclass('hangfire.schema') IS NOT NULL")
        && await connection.ExecuteScalarAsync<int?>("SELECT max(version) FROM hangfire.schema") >= Version;

    public static async Task InstallAsync(NpgsqlConnection connection)
    {
        // The installer only logs a failure, so a missing right is found out here, and the result is checked.
        await connection.ExecuteAsync(
            "DO $$ BEGIN IF to_regnamespace('hangfire') IS NULL THEN CREATE SCHEMA hangfire; END IF; END $$"
        );
        PostgreSqlObjectsInstaller.Install(connection);
        await connection.ExecuteAsync("RESET search_path");
        if (!await IsInstalledAsync(connection))
        {
            throw new TandemException(
                ErrorCodes.MigrationFailed,
                "Hangfire's schema could not be installed; PostgreSQL's log has the cause."
            );
        }
    }
}
