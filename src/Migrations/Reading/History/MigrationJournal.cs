using System.Text.Json;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// What an unfinished migration has committed. It is stored as JSON in the checksum table, under a scope of its own,
/// and deleted when the migration finishes. Maintenance migrations have none, since they are meant to run every time.
/// </summary>
/// <param name="Finished">The steps that have committed.</param>
/// <param name="InDoubt">The fingerprint of a step that was begun, and may have committed part of its work.</param>
internal sealed record MigrationJournal(List<MigrationJournal.Entry> Finished, string? InDoubt)
{
    /// <summary>Stands in <see cref="InDoubt"/> for all steps of a migration that has ended its transaction.</summary>
    public const string AllSteps = "*";

    public static string ScopeOf(string scope, bool isDown) => isDown ? $"{scope}:down" : $"{scope}:up";

    /// <summary>Holds the ids of the indexes that were invalid before an unfinished migration first ran.</summary>
    public static string ScopeOfInvalidIndexes(string scope) => $"{scope}:indexes";

    /// <summary>The journals of a scope, by version.</summary>
    public static async Task<Dictionary<long, MigrationJournal>> ReadAsync(
        NpgsqlConnection connection,
        string scope,
        bool isDown
    )
    {
        var rows = await ChecksumTable.ReadAsync(connection, ScopeOf(scope, isDown));
        return rows.ToDictionary(row => row.Key, row => JsonSerializer.Deserialize<MigrationJournal>(row.Value)!);
    }

    public Task WriteAsync(NpgsqlConnection connection, string scope, bool isDown, long version) =>
        ChecksumTable.WriteAsync(connection, ScopeOf(scope, isDown), version, JsonSerializer.Serialize(this));

    /// <summary>A step that has committed.</summary>
    /// <param name="Fingerprint">See <see cref="Step.Fingerprint"/>.</param>
    /// <param name="MayChangeData">See <see cref="Step.MayChangeData"/>.</param>
    internal sealed record Entry(string Fingerprint, bool MayChangeData);
}
