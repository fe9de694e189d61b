using System.Text;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// Writes the SQL of the pending migrations without running it. A migration that asks about the schema is told about
/// the current one, not the one that the migrations before it will leave.
/// </summary>
internal sealed class ScriptWriter(Database database, NpgsqlConnection connection, MigrationSet[] sets)
{
    private const string HangfireNote = "-- Hangfire's own installer creates this. Only `migrate up` can run it.\n";
    private const string UnfinishedNote =
        "-- Part of this has committed, and must not run twice. Only `migrate up` can finish it.\n";

    private readonly HashSet<MigrationSet> _startedSets = [];

    public async Task<List<MigrationScript>> WriteAsync(List<MigrationStatus> statuses)
    {
        List<MigrationScript> scripts = [];
        foreach (var pending in statuses.Where(status => status.IsPending))
        {
            var title = StorableText.ToSingleLine($"{pending.Scope} {pending}");
            scripts.Add(new MigrationScript(pending, $"-- {title}\n{await WriteBodyAsync(pending)}"));

            // The later migrations may build on the one that is left out.
            if (pending.Unfinished)
            {
                break;
            }
        }

        return scripts;
    }

    private static string WriteStep(Step step)
    {
        if (step.IsCallback)
        {
            return "-- C# code runs here. Only `migrate up` can run it.";
        }

        var sql = step.Sql.Trim();
        if (SqlText.Normalize(step.Sql).EndsWith(';'))
        {
            return sql;
        }

        // Raw SQL may end in a comment, which would swallow a semicolon on the same line.
        return step.IsOpaque ? $"{sql}\n;" : $"{sql};";
    }

    private async Task<string> WriteBodyAsync(MigrationStatus pending)
    {
        if (pending == HangfireSchema.PendingStatus)
        {
            return HangfireNote;
        }

        if (pending.Unfinished)
        {
            return UnfinishedNote;
        }

        var set = sets.First(set => set.Scope == pending.Scope);
        var migration = pending.Definition!;
        var sql = new StringBuilder();

        var isFirstOfSet = _startedSets.Add(set);
        if (isFirstOfSet && !await set.Table.ExistsAsync(connection))
        {
            sql.Append(set.Table.CreateSql()).Append('\n');
        }

        if (migration.IsTransactional)
        {
            sql.Append("BEGIN;\n");
        }

        foreach (var step in set.StepsOf(migration, connection, database.DirectConnectionString))
        {
            if (step.IsBackfill)
            {
                sql.Append("-- `migrate up` does this in portions.\n");
            }

            sql.Append(WriteStep(step)).Append('\n');
        }

        sql.Append(set.Table.AddSql(migration, pending.Checksum)).Append('\n');
        if (migration.IsTransactional)
        {
            sql.Append("COMMIT;\n");
        }

        return sql.ToString();
    }
}
