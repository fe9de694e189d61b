using Npgsql;

namespace Tandem.Migrations;

/// <summary>Sends a migration's SQL as its author wrote it.</summary>
internal static class SqlRunner
{
    /// <param name="connection">Where it runs.</param>
    /// <param name="sql">One statement or several.</param>
    /// <param name="timeout">Null for none.</param>
    /// <param name="cancellationToken">Cancels the statement.</param>
    public static async Task RunAsync(
        NpgsqlConnection connection,
        string sql,
        TimeSpan? timeout,
        CancellationToken cancellationToken
    )
    {
        var seconds = (int)Math.Ceiling(timeout?.TotalSeconds ?? 0);
        if (!SqlScript.HasAtomicBody(sql))
        {
            await using var command = new NpgsqlCommand(SqlScript.WithoutPsqlGuards(sql), connection)
            {
                CommandTimeout = seconds,
            };
            await command.ExecuteNonQueryAsync(cancellationToken);
            return;
        }

        // Npgsql would cut a command at the semicolons inside such a body. It leaves the commands of a batch whole.
        await using var batch = new NpgsqlBatch(connection) { Timeout = seconds };
        foreach (var statement in SqlScript.Statements(sql))
        {
            batch.BatchCommands.Add(new NpgsqlBatchCommand(statement));
        }

        await batch.ExecuteNonQueryAsync(cancellationToken);
    }
}
