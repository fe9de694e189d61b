using Dapper;

namespace Tandem.Migrations;

/// <summary>
/// Deals with the index that an earlier run of a concurrent build has left. A failed build leaves an invalid index, and
/// a crash just after the build leaves a good one.
/// </summary>
internal static class LeftoverIndex
{
    /// <summary>
    /// True if the step's index exists and is valid, so that the step is done. An invalid one is dropped, so that the
    /// step can build it again.
    /// </summary>
    public static async Task<bool> KeepOrDropAsync(
        DdlSession session,
        string subject,
        Step step,
        CancellationToken cancellationToken
    )
    {
        if (step.FindConcurrentIndex() is not { } index)
        {
            return false;
        }

        if (await DropIfInvalidAsync(session, index) is not { } name)
        {
            return false;
        }

        if (!await HasSameDefinitionAsync(session, name, step, index.Table, cancellationToken))
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                $"{subject} builds the index {name}, but another index has that name. "
                    + "Drop that one first, or name this one in SQL of your own."
            );
        }

        session.Report($"The index {name} exists already.");
        return true;
    }

    /// <summary>Returns the index's name if it exists and is valid.</summary>
    public static async Task<string?> DropIfInvalidAsync(DdlSession session, ConcurrentIndex index)
    {
        var (name, isValid) = await session.Connection.QueryFirstOrDefaultAsync<(string?, bool)>(
            """
            SELECT indexrelid::regclass::text, indisvalid
            FROM pg_index JOIN pg_class ON oid = indexrelid
            WHERE indrelid = to_regclass(@table) AND relname = (parse_ident(@index))[1]::name
            """,
            new { index = index.Name, table = index.Table }
        );
        if (name is null || isValid)
        {
            return name;
        }

        session.Report($"The index {name} is invalid, and is built again.");
        await session.ExecuteAsync($"DROP INDEX CONCURRENTLY {name}");
        return null;
    }

    // Only PostgreSQL can tell whether two spellings mean the same index. So the step's index is built on an empty copy
    // of the table, in a transaction that never commits.
    private static async Task<bool> HasSameDefinitionAsync(
        DdlSession session,
        string existingIndex,
        Step step,
        string table,
        CancellationToken cancellationToken
    )
    {
        await using var transaction = await session.Connection.BeginTransactionAsync(cancellationToken);
        await session.ExecuteAsync($"CREATE TEMPORARY TABLE tandem_likeness (LIKE {table})");
        await session.ExecuteAsync(step.SqlForSameIndexOn("pg_temp.tandem_likeness"));
        return await session.Connection.ExecuteScalarAsync<bool>(
            """
            SELECT count(DISTINCT (indisunique, substring(pg_get_indexdef(indexrelid) FROM ' USING .*'))) = 1
            FROM pg_index
            WHERE indexrelid = @existingIndex::regclass OR indrelid = 'pg_temp.tandem_likeness'::regclass
            """,
            new { existingIndex }
        );
    }
}
