using System.Text.Json;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Whether Tandem has taken the app's history over from FluentMigrator's runner. That runner never saw the classes that
/// are not public, so those that existed then must not begin to run by themselves. It is stored as JSON.
/// </summary>
/// <param name="IsAdopted">False for a history that Tandem began.</param>
/// <param name="HeldVersions">The internal migrations that were unapplied at the adoption.</param>
internal sealed record Adoption(bool IsAdopted, List<long> HeldVersions)
{
    public static readonly Adoption None = new(IsAdopted: false, HeldVersions: []);

    private const string Scope = "adoption";
    private const long OnlyRow = 0;

    /// <summary>What is stored, or else what the history shows now.</summary>
    public static async Task<Adoption> ReadAsync(MigrationSet set, NpgsqlConnection connection)
    {
        if (set.Scope != MigrationSet.AppScope)
        {
            return None;
        }

        var stored = await ChecksumTable.ReadAsync(connection, Scope);
        if (stored.TryGetValue(OnlyRow, out var json))
        {
            return JsonSerializer.Deserialize<Adoption>(json)!;
        }

        var applied = await set.Table.ReadAsync(connection);
        var internalVersions = set
            .Migrations.Where(migration => migration.IsInternal)
            .Select(migration => migration.Version!.Value)
            .ToList();
        var isTandems =
            applied.Count == 0
            || applied.Exists(row => row.Checksum is not null || internalVersions.Contains(row.Version));
        return isTandems ? None : new Adoption(IsAdopted: true, internalVersions);
    }

    /// <summary>Whether the migration, if it is unapplied, is left out.</summary>
    public bool Holds(MigrationDefinition migration) =>
        IsAdopted && migration.IsInternal && (migration.Version is not { } version || HeldVersions.Contains(version));

    public Task WriteAsync(NpgsqlConnection connection) =>
        ChecksumTable.WriteAsync(connection, Scope, OnlyRow, JsonSerializer.Serialize(this));
}
