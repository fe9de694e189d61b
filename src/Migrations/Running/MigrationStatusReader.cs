using Npgsql;

namespace Tandem.Migrations;

/// <summary>Compares a set's migrations with what the database has recorded.</summary>
internal static class MigrationStatusReader
{
    /// <summary>Oldest first, including applied migrations that this build does not have.</summary>
    public static async Task<List<MigrationStatus>> ReadAsync(MigrationSet set, NpgsqlConnection connection)
    {
        await set.FollowHistoryAsync(connection);
        var adoption = await Adoption.ReadAsync(set, connection);
        var rows = await set.Table.ReadAsync(connection);
        var unmatchedRows = rows.ToDictionary(row => row.Version);
        var appliedVersions = rows.ConvertAll(row => row.Version);
        var upJournals = await MigrationJournal.ReadAsync(connection, set.Scope, isDown: false);
        var downJournals = await MigrationJournal.ReadAsync(connection, set.Scope, isDown: true);

        List<MigrationStatus> statuses = [];
        foreach (var migration in set.Migrations)
        {
            var version = migration.Version!.Value;
            var checksum = set.ChecksumOf(migration);
            unmatchedRows.Remove(version, out var row);

            var state = row is null
                ? StateOfUnapplied(set, migration, appliedVersions, adoption)
                : StateOfApplied(set, migration, row, checksum);
            var journals = row is null ? upJournals : downJournals;
            statuses.Add(
                new MigrationStatus(set.Scope, version, migration.Name, state, migration.IsReversible, row?.AppliedOn)
                {
                    Definition = migration,
                    Checksum = checksum,
                    LacksChecksum = row is not null && row.Checksum is null && checksum is not null,
                    Unfinished = journals.ContainsKey(version),
                }
            );
        }

        statuses.AddRange(unmatchedRows.Values.Select(row => StatusOfUnknown(set, row)));
        return [.. statuses.OrderBy(status => status.Version)];
    }

    private static MigrationStatus StatusOfUnknown(MigrationSet set, AppliedMigration row) =>
        new(set.Scope, row.Version, row.Description ?? "", MigrationState.Unknown, Reversible: false, row.AppliedOn);

    private static MigrationState StateOfApplied(
        MigrationSet set,
        MigrationDefinition migration,
        AppliedMigration row,
        string? checksum
    )
    {
        var isEdited =
            row.Checksum is not null
            && checksum is not null
            && row.Checksum != checksum
            && !set.HasPlainChecksum(migration, row.Checksum);
        return isEdited ? MigrationState.Edited : MigrationState.Applied;
    }

    private static MigrationState StateOfUnapplied(
        MigrationSet set,
        MigrationDefinition migration,
        List<long> appliedVersions,
        Adoption adoption
    )
    {
        if (adoption.Holds(migration))
        {
            return MigrationState.Internal;
        }

        // A constraint lets later migrations pass by design, so a migration that has one is never out of order.
        if (!MigrationConstraints.HasAny(migration))
        {
            var isOvertaken = appliedVersions.Exists(version => version > migration.Version);
            return isOvertaken ? MigrationState.OutOfOrder : MigrationState.Pending;
        }

        try
        {
            var isAllowed = set.Constraints.Allow(migration, appliedVersions, allowBreaking: false);
            return isAllowed ? MigrationState.Pending : MigrationState.Skipped;
        }
        catch (TandemException)
        {
            // It may need what an earlier migration creates. A run asks again in its turn, and reports a failure.
            return MigrationState.Pending;
        }
    }
}
