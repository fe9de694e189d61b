using System.Text.Json;
using Dapper;

namespace Tandem.Migrations;

/// <summary>
/// Keeps a migration without a transaction from being recorded while an index that it built is invalid. A concurrent
/// build that fails leaves such an index, and to <c>IF NOT EXISTS</c> or <c>Exists()</c> it looks like a good one.
/// </summary>
internal sealed class InvalidIndexGuard(
    DdlSession session,
    MigrationSet set,
    MigrationDefinition migration,
    bool isDown
)
{
    // An index on a partitioned table is invalid by design until its partitions have theirs, and so is one that another
    // session is building.
    private const string ListInvalidIndexes = """
        SELECT indexrelid::bigint, indexrelid::regclass::text, relname::text
        FROM pg_index JOIN pg_class ON oid = indexrelid
        WHERE NOT indisvalid AND relkind = 'i'
          AND indrelid NOT IN (SELECT relid FROM pg_stat_progress_create_index WHERE relid IS NOT NULL)
        """;

    private long[] _invalidBefore = [];

    /// <summary>Drops the invalid indexes that the migration builds by name. Call it before its steps are read.</summary>
    public async Task DropLeftoversAsync()
    {
        foreach (var index in FindNamedIndexes())
        {
            await LeftoverIndex.DropIfInvalidAsync(session, index);
        }
    }

    /// <summary>Notes which indexes are invalid before the migration's first run, and refuses a later run that finds more.</summary>
    public async Task BeginAsync()
    {
        var invalid = await ListAsync();
        _invalidBefore = invalid.SelectArray(index => index.Id);
        if (migration.Version is not { } version)
        {
            return;
        }

        var scope = MigrationJournal.ScopeOfInvalidIndexes(set.Scope);
        var stored = await ChecksumTable.ReadAsync(session.Connection, scope);
        if (!stored.TryGetValue(version, out var json))
        {
            await ChecksumTable.WriteAsync(
                session.Connection,
                scope,
                version,
                JsonSerializer.Serialize(_invalidBefore)
            );
            return;
        }

        // A step that names its index builds it again by itself, once its script has set the search path.
        _invalidBefore = JsonSerializer.Deserialize<long[]>(json)!;
        var named = FindNamedIndexes()
            .Select(index => index.Name.Trim('"'))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        ThrowIfAnyIsNew(invalid.FindAll(index => !named.Contains(index.Name)));
    }

    public async Task EndAsync() => ThrowIfAnyIsNew(await ListAsync());

    private List<ConcurrentIndex> FindNamedIndexes()
    {
        try
        {
            var parts = set.PossibleStepsOf(migration, isDown).SelectMany(step => step.SplitAtCommits());
            return [.. parts.Select(part => part.FindConcurrentIndex()).OfType<ConcurrentIndex>().Distinct()];
        }
        catch (Exception)
        {
            // It cannot be read without a database. If it is broken, the run says so.
            return [];
        }
    }

    private async Task<List<(long Id, string QualifiedName, string Name)>> ListAsync() =>
        [.. await session.Connection.QueryAsync<(long, string, string)>(ListInvalidIndexes)];

    private void ThrowIfAnyIsNew(List<(long Id, string QualifiedName, string Name)> invalid)
    {
        var name = invalid.Find(index => !_invalidBefore.Contains(index.Id)).QualifiedName;
        if (name is not null)
        {
            throw new TandemException(
                ErrorCodes.MigrationBroke,
                $"{migration} is not recorded, because a failed build has left the index {name} invalid. "
                    + $"Mend it with `REINDEX INDEX CONCURRENTLY {name}`, or drop it if a step that has not finished builds it."
            );
        }
    }
}
