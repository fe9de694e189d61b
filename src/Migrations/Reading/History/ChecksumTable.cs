using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Reads and writes <c>tandem.migration_checksum</c>. It holds the checksums of applied migrations, and under scopes of their
/// own the journals of unfinished ones and the <see cref="Adoption"/>.
/// </summary>
internal static class ChecksumTable
{
    /// <summary>A scope's checksums or journals, by version. Empty if the table does not exist yet.</summary>
    public static async Task<Dictionary<long, string>> ReadAsync(NpgsqlConnection connection, string scope)
    {
        if (!await connection.ExecuteScalarAsync<bool>("SELECT to_regclass('tandem.migration_checksum') IS NOT NULL"))
        {
            return [];
        }

        var rows = await connection.QueryAsync<(long Version, string Checksum)>(
            "SELECT version, checksum FROM tandem.migration_checksum WHERE scope = @scope",
            new { scope }
        );
        return rows.ToDictionary(row => row.Version, row => row.Checksum);
    }

    // A step may have switched to a role that cannot write here, so the role is reset until this transaction ends.
    public static async Task WriteAsync(NpgsqlConnection connection, string scope, long version, string text) =>
        await connection.ExecuteAsync(
            """
            SELECT set_config('role', NULL, true);
            INSERT INTO tandem.migration_checksum (scope, version, checksum) VALUES (@scope, @version, @text)
            ON CONFLICT (scope, version) DO UPDATE SET checksum = excluded.checksum
            """,
            new
            {
                scope,
                version,
                text,
            }
        );
}
