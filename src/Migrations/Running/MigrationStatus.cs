using System.Text.Json.Serialization;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>A migration as this build and the database know it.</summary>
internal sealed record MigrationStatus(
    string Scope,
    long Version,
    string Name,
    MigrationState State,
    bool Reversible,
    DateTime? AppliedAt
)
{
    [JsonIgnore]
    public KnownMigration? Known { get; init; }

    [JsonIgnore]
    public string? Checksum { get; init; }

    /// <summary>It was applied by a runner that keeps no checksums.</summary>
    [JsonIgnore]
    public bool LacksChecksum { get; init; }

    [JsonIgnore]
    public bool IsPending => State is MigrationState.Pending or MigrationState.OutOfOrder;

    [JsonIgnore]
    public bool IsApplied => State is MigrationState.Applied or MigrationState.Edited or MigrationState.Unknown;

    /// <summary>A run of it has stopped, and part of it may have been kept.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Unfinished { get; init; }

    /// <summary>Oldest first.</summary>
    public static async Task<List<MigrationStatus>> OfAsync(MigrationSet set, NpgsqlConnection connection)
    {
        var applied = (await set.Table.ReadAsync(connection)).ToDictionary(row => row.Version);
        var versions = applied.Keys.ToList();
        var upJournals = await MigrationJournal.ReadAsync(connection, set.Scope, isDown: false);
        var downJournals = await MigrationJournal.ReadAsync(connection, set.Scope, isDown: true);
        var known = set.Migrations.ConvertAll(migration =>
        {
            var version = migration.Version!.Value;
            var checksum = set.ChecksumOf(migration);
            applied.Remove(version, out var row);
            var state = row is null ? StateOfUnapplied(set, migration, versions) : StateOfApplied(row, checksum);
            var journals = row is null ? upJournals : downJournals;
            return new MigrationStatus(
                set.Scope,
                version,
                migration.Name,
                state,
                migration.IsReversible,
                row?.AppliedOn
            )
            {
                Known = migration,
                Checksum = checksum,
                LacksChecksum = row is { Checksum: null } && checksum is not null,
                Unfinished = journals.ContainsKey(version),
            };
        });
        var unknown = applied.Values.Select(row => new MigrationStatus(
            set.Scope,
            row.Version,
            row.Description ?? "",
            MigrationState.Unknown,
            Reversible: false,
            row.AppliedOn
        ));
        return [.. known.Concat(unknown).OrderBy(status => status.Version)];
    }

    public override string ToString() => $"{Numbers.Text(Version)} {Name}";

    private static MigrationState StateOfApplied(AppliedMigration row, string? checksum)
    {
        var isEdited = row.Checksum is not null && checksum is not null && row.Checksum != checksum;
        return isEdited ? MigrationState.Edited : MigrationState.Applied;
    }

    private static MigrationState StateOfUnapplied(MigrationSet set, KnownMigration migration, List<long> applied)
    {
        // A constraint lets later migrations pass by design, so a migration that has one is never out of order.
        if (!MigrationConstraints.Exist(migration))
        {
            var isPassed = applied.Exists(version => version > migration.Version);
            return isPassed ? MigrationState.OutOfOrder : MigrationState.Pending;
        }

        try
        {
            var isAllowed = set.Constraints.Allow(migration, applied, allowBreaking: false);
            return isAllowed ? MigrationState.Pending : MigrationState.Skipped;
        }
        catch (TandemException)
        {
            // It may need what an earlier migration creates. A run asks again in its turn, and reports a failure.
            return MigrationState.Pending;
        }
    }
}
