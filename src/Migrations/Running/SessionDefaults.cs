using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>The settings and the role that each migration starts with, whatever the one before it has set.</summary>
internal sealed record SessionDefaults(string[] Names, string[] Values)
{
    // The role comes last, since it may lack the right to change the others. The settings that are left out belong to
    // one transaction. Behind a pooler, the session's settings are other clients', but for those that the pooler sets.
    private const string ReadSettings = """
        SELECT name, setting
        FROM pg_settings
        WHERE source = 'session'
          AND name NOT IN ('transaction_isolation', 'transaction_read_only', 'transaction_deferrable',
                           'lock_timeout', 'client_connection_check_interval')
          AND (NOT @isBehindPooler OR name IN ('client_encoding', 'DateStyle', 'TimeZone', 'application_name'))
        UNION ALL
        SELECT 'role', current_setting('role') WHERE NOT @isBehindPooler
        """;

    /// <summary>Takes the session as it is now.</summary>
    public static async Task<SessionDefaults> ReadAsync(NpgsqlConnection connection, bool isBehindPooler)
    {
        var settings = (
            await connection.QueryAsync<(string Name, string Value)>(ReadSettings, new { isBehindPooler })
        ).AsList();
        return new SessionDefaults(
            settings.SelectArray(setting => setting.Name),
            settings.SelectArray(setting => setting.Value)
        );
    }

    public async Task RestoreAsync(NpgsqlConnection connection) =>
        await connection.ExecuteAsync(
            """
            RESET SESSION AUTHORIZATION;
            RESET ROLE;
            RESET ALL;
            SELECT set_config(name, value, false) FROM unnest(@Names, @Values) AS setting (name, value)
            """,
            new { Names, Values }
        );
}
