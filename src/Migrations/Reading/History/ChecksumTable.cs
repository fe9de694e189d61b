using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Reads <c>tandem.migration_checksum</c>, which holds the checksums of applied migrations and the journals of
/// unfinished ones.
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
}
