using System.Text.Json;
using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// What an unfinished migration has committed. It is a row of the checksum table under a scope of its own, which the
/// version row replaces in the end. Maintenance migrations have none, since they are meant to run again and again.
/// </summary>
/// <param name="Finished">The steps that have committed.</param>
/// <param name="InDoubt">The fingerprint of a step that was begun, and that can commit by itself.</param>
internal sealed record MigrationJournal(List<MigrationJournal.Entry> Finished, string? InDoubt)
{
    /// <summary>Stands in <see cref="InDoubt"/> for all steps of a migration that has ended its transaction.</summary>
    public const string AllSteps = "*";

    public static string ScopeOf(string scope, bool isDown) => isDown ? $"{scope}:down" : $"{scope}:up";

    /// <summary>The journals of a scope, by version. It creates nothing.</summary>
    public static async Task<Dictionary<long, MigrationJournal>> ReadAsync(
        NpgsqlConnection connection,
        string scope,
        bool isDown
    )
    {
        if (!await connection.ExecuteScalarAsync<bool>($"SELECT to_regclass('{VersionTable.Checksums}') IS NOT NULL"))
        {
            return [];
        }

        var rows = await connection.QueryAsync<(long Version, string Json)>(
            $"SELECT version, checksum FROM {VersionTable.Checksums} WHERE scope = @scope",
            new { scope = ScopeOf(scope, isDown) }
        );
        return rows.ToDictionary(row => row.Version, row => JsonSerializer.Deserialize<MigrationJournal>(row.Json)!);
    }

    // A step may have switched to a role that cannot write here, so the role is reset until this transaction ends.
    public async Task WriteAsync(NpgsqlConnection connection, string scope, bool isDown, long version)
    {
        const string Upsert = $"""
            SELECT set_config('role', NULL, true);
            INSERT INTO {VersionTable.Checksums} (scope, version, checksum) VALUES (@scope, @version, @json)
            ON CONFLICT (scope, version) DO UPDATE SET checksum = excluded.checksum
            """;
        var json = JsonSerializer.Serialize(this);
        await connection.ExecuteAsync(
            Upsert,
            new
            {
                scope = ScopeOf(scope, isDown),
                version,
                json,
            }
        );
    }

    /// <param name="Fingerprint">See <see cref="Step.Fingerprint"/>.</param>
    /// <param name="MayChangeData">See <see cref="Step.MayChangeData"/>.</param>
    internal sealed record Entry(string Fingerprint, bool MayChangeData);
}
